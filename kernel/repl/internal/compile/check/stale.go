package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
)

// A function follows a redefinition by itself only if that has the same type,
// and is not of a constant or a type. After any other it is stale, and has to
// be checked and lowered again.

// A dependent is a live function or method, with the top-level objects that it uses.
type dependent struct {
	object *types.Func
	file   source.File
	uses   map[string]types.Object // by label
}

// A Stale is a function or method that uses a definition since replaced.
type Stale struct {
	Name, Uses string
	dependent  *dependent
}

// label returns an object's name, after its type's if it is a method.
func label(obj types.Object) string {
	if method, ok := obj.(*types.Func); ok && Receiver(method) != nil {
		return Receiver(method).Obj().Name() + "." + obj.Name()
	}
	return obj.Name()
}

// track records what the cell's functions use.
func (c *Cell) track() {
	s := c.scope
	for _, f := range c.Funcs {
		d := &dependent{f.Object, c.syntax.File, map[string]types.Object{}}
		for _, obj := range Uses(c.Info, f.Decl) {
			switch used := obj.(type) {
			case *types.PkgName:
				continue
			case *types.Func: // A method's object is changed in place when it is redefined.
				obj = types.NewFunc(used.Pos(), used.Pkg(), used.Name(), used.Origin().Signature())
			}
			n := c.lookup(obj.Name())
			if name := label(obj); obj.Pkg() == s.pkg && (name != obj.Name() || n != nil && n.Object.Pos() == obj.Pos()) {
				d.uses[name] = obj
				if s.dependents[name] == nil {
					s.dependents[name] = map[string]*dependent{}
				}
				s.dependents[name][label(f.Object)] = d
			}
		}
	}
}

// replace makes a name live, and reports whether that may leave a function stale.
func (s *Scope) replace(n *Name) bool {
	old := s.names[n.Object.Name()]
	s.Define(n)
	return old != nil && !interchangeable(old.Object, n.Object)
}

// Redefine makes a name live, and returns the functions that this leaves stale.
func (s *Scope) Redefine(n *Name) []Stale {
	if !s.replace(n) {
		return nil
	}
	return s.outdatedBy([]*Name{n})
}

// outdatedBy returns the live functions that the new definitions leave stale.
func (s *Scope) outdatedBy(names []*Name) []Stale {
	var stale []Stale
	for _, n := range names {
		name := label(n.Object)
		for _, user := range slices.Sorted(maps.Keys(s.dependents[name])) {
			switch d := s.dependents[name][user]; {
			case !s.isLive(d.object):
				delete(s.dependents[name], user)
			case interchangeable(d.uses[name], n.Object):
			case !slices.ContainsFunc(stale, func(other Stale) bool { return other.dependent == d }):
				stale = append(stale, Stale{user, name, d})
			}
		}
	}
	return stale
}

func (s *Scope) isLive(function *types.Func) bool {
	owner := Receiver(function)
	if owner == nil {
		return s.names[function.Name()] != nil && s.names[function.Name()].Object == function
	}
	live := s.names[owner.Obj().Name()]
	return live != nil && live.Object == owner.Obj() && s.methods[function.Pos()] != nil && s.methods[function.Pos()].Object == function &&
		slices.ContainsFunc(slices.Collect(owner.Methods()), func(m *types.Func) bool { return m.Pos() == function.Pos() })
}

// interchangeable reports whether code that was made with old works with current.
func interchangeable(old, current types.Object) bool {
	switch old := old.(type) {
	case *types.Var:
		_, ok := current.(*types.Var)
		return ok && types.Identical(old.Type(), current.Type())
	case *types.Const:
		now, ok := current.(*types.Const)
		return ok && types.Identical(old.Type(), now.Type()) && constant.Compare(old.Val(), token.EQL, now.Val())
	case *types.Func:
		now, ok := current.(*types.Func)
		if ok && Receiver(old) != nil && Receiver(old) != Receiver(now) {
			return true // It is a method of another type.
		}
		return ok && outline(old) == outline(now) && (old.Signature().RecvTypeParams() != nil || types.Identical(old.Type(), now.Type()))
	}
	_, ok := current.(*types.TypeName)
	return ok && types.Identical(old.Type(), current.Type())
}

// outline spells what [types.Identical] cannot compare in a method: its
// receiver, and a signature that mentions the receiver's type parameters.
func outline(function *types.Func) string {
	signature := function.Signature()
	if signature.Recv() == nil {
		return ""
	}
	text := signature.Recv().Type().String()
	for _, v := range slices.AppendSeq(slices.Collect(signature.Params().Variables()), signature.Results().Variables()) {
		text += "," + v.Type().String()
	}
	return text
}

// Renew checks a stale function again, against the names that are live now. It
// returns nil if that fails or would change the function's type.
func (s *Scope) Renew(stale Stale) *Cell {
	old := stale.dependent.object
	syntax, _ := split.Parse(stale.dependent.file)
	decls := slices.DeleteFunc(syntax.Decls, func(decl ast.Decl) bool {
		function, ok := decl.(*ast.FuncDecl)
		return !ok || function.Name.Pos() != old.Pos()
	})
	c, err := s.Check(&split.Cell{File: syntax.File, Decls: decls})
	if err != nil {
		return nil
	}
	if c.Main = nil; len(c.Funcs) != 1 || !interchangeable(old, c.Funcs[0].Object) {
		c.Discard()
		return nil
	}
	return c
}
