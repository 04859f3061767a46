package check

import (
	"go/types"
	"slices"
)

// Receiver returns the type that a method is declared on, or nil if the
// declaration is faulty.
func Receiver(method *types.Func) *types.Named {
	recv := method.Signature().Recv()
	if recv == nil {
		return nil
	}
	typ := types.Unalias(recv.Type())
	if pointer, ok := typ.(*types.Pointer); ok {
		typ = types.Unalias(pointer.Elem())
	}
	if named, ok := typ.(*types.Named); ok {
		return named.Origin()
	}
	return nil
}

// attach gives a method to a type of an earlier cell, or replaces one.
func (c *Cell) attach(method *types.Func) {
	owner := Receiver(method)
	if owner == nil || owner.Obj().Pkg() != c.scope.pkg {
		return // go/types has said so.
	}
	name := method.Name()
	if slices.ContainsFunc(c.Funcs, func(f Func) bool { return f.Object.Name() == name && Receiver(f.Object) == owner }) {
		c.errorf(method.Pos(), "method %s.%s already declared in this cell", owner.Obj().Name(), name)
		return
	}
	if fields, ok := owner.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Name() == name {
				c.errorf(method.Pos(), "field and method with the same name %s", name)
				return
			}
		}
	}
	if owner.TypeParams().Len() > 0 {
		c.scope.amended = true
	}
	for old := range owner.Methods() {
		if old.Name() == name {
			c.undo = append(c.undo, overwrite(old, method))
			return
		}
	}
	c.undo = append(c.undo, overwrite(owner, owner))
	owner.AddMethod(types.NewFunc(method.Pos(), method.Pkg(), name, method.Signature()))
}

// refresh makes each instance of a cell's generic type within typ forget the
// methods that it has cached.
func (s *Scope) refresh(typ types.Type, seen map[types.Type]bool) {
	typ = types.Unalias(typ)
	if typ == nil || seen[typ] {
		return
	}
	seen[typ] = true
	var parts []types.Type
	switch t := typ.(type) {
	case *types.Named:
		args := slices.Collect(t.TypeArgs().Types())
		switch {
		case len(args) > 0:
			parts = append(parts, t.Origin())
			parts = append(parts, args...)
			if t.Obj().Pkg() != s.pkg {
				break
			}
			if instance, err := types.Instantiate(nil, t.Origin(), args, false); err == nil {
				overwrite(t, instance.(*types.Named))
			}
		case t.Obj().Pkg() == s.pkg:
			parts = append(parts, t.Underlying())
			for method := range t.Methods() {
				parts = append(parts, method.Type())
			}
		}
	case *types.Map:
		parts = []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		parts = []types.Type{t.Elem()}
	case *types.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Type())
		}
	case *types.Signature:
		for _, v := range slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables()) {
			parts = append(parts, v.Type())
		}
	case *types.Interface:
		for method := range t.Methods() {
			parts = append(parts, method.Type())
		}
	}
	for _, part := range parts {
		s.refresh(part, seen)
	}
}
