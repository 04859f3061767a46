package editor

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// selector returns the expression before the dot, if the site follows one.
func (at site) selector() (ast.Expr, bool) {
	s, ok := at.parents[0].(*ast.SelectorExpr)
	if !ok || s.Sel != at.ident {
		return nil, false
	}
	return s.X, true
}

// meaning returns what a name means at the site. One that means nothing yet may
// be a package that the user is about to import.
func (at site) meaning(id *ast.Ident) types.Object {
	if obj := at.Info.Uses[id]; obj != nil {
		return obj
	}
	if obj := at.Lookup(id.Name, id.Pos()); obj != nil {
		return obj
	}
	for _, path := range catalog.Named(id.Name) {
		if pkg, err := at.scope.Importer().Import(path); err == nil {
			return types.NewPkgName(token.NoPos, nil, id.Name, pkg)
		}
	}
	return nil
}

// members returns what can follow x and a dot, and whether it could tell.
func (at site) members(x ast.Expr) (members []types.Object, known bool) {
	typ, isType := at.Info.TypeOf(x), at.Info.Types[x].IsType()
	if id, ok := x.(*ast.Ident); ok {
		switch obj := at.meaning(id).(type) {
		case *types.PkgName:
			return exported(obj.Imported()), true
		case *types.TypeName:
			typ, isType = obj.Type(), true
		case types.Object:
			typ = obj.Type()
		}
	}
	if typ == nil || typ == types.Typ[types.Invalid] {
		return nil, false
	}
	for _, method := range at.newMethods() {
		if declared(method.Signature().Recv().Type()) == declared(typ) {
			members = append(members, method)
		}
	}
	for _, name := range memberNames(typ) {
		// Methods with pointer receivers are offered wherever they might be meant.
		obj, _, _ := types.LookupFieldOrMethod(typ, true, at.scope.Package(), name)
		if _, isMethod := obj.(*types.Func); isMethod || obj != nil && !isType {
			members = append(members, obj)
		}
	}
	return members, true
}

// newMethods returns the methods that the cell declares. The sketch has taken
// them off the types of earlier cells again, and has renamed them.
func (at site) newMethods() []*types.Func {
	var methods []*types.Func
	for id, obj := range at.Info.Defs {
		f, ok := obj.(*types.Func)
		if !ok || id.Name != "_" || f.Signature().Recv() == nil || declared(f.Signature().Recv().Type()) == nil {
			continue
		}
		start, end := wordAt(at.code, Clamp(at.code, int(id.Pos()-at.Pos(0))))
		methods = append(methods, types.NewFunc(f.Pos(), f.Pkg(), at.code[start:end], f.Signature()))
	}
	return methods
}

// declared returns the declaration of the type that typ is or points to, or nil.
func declared(typ types.Type) *types.TypeName {
	if named, ok := types.Unalias(pointee(typ)).(*types.Named); ok {
		return named.Obj()
	}
	return nil
}

func exported(pkg *types.Package) []types.Object {
	var objects []types.Object
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			objects = append(objects, pkg.Scope().Lookup(name))
		}
	}
	return objects
}

// memberNames returns the names of the fields and methods of typ and of what it
// embeds, sorted. Some may be hidden or ambiguous.
func memberNames(typ types.Type) []string {
	var names []string
	seen := map[types.Type]bool{}
	for queue := []types.Type{typ}; len(queue) > 0; queue = queue[1:] {
		t := types.Unalias(pointee(queue[0]))
		if named, ok := t.(*types.Named); ok {
			if seen[named.Origin()] {
				continue
			}
			seen[named.Origin()] = true
			for method := range named.Methods() {
				names = append(names, method.Name())
			}
		}
		switch t := t.Underlying().(type) {
		case *types.Interface:
			for method := range t.Methods() {
				names = append(names, method.Name())
			}
		case *types.Struct:
			for field := range t.Fields() {
				if names = append(names, field.Name()); field.Embedded() {
					queue = append(queue, field.Type())
				}
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// pointee returns what typ points to, or typ if it is no pointer.
func pointee(typ types.Type) types.Type {
	if pointer, ok := typ.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return typ
}

// literalFields returns the fields that the site could name, if it is where a
// key would be in a struct literal.
func (at site) literalFields() []types.Object {
	parents := at.parents
	if pair, ok := parents[0].(*ast.KeyValueExpr); ok && pair.Key == at.ident {
		parents = parents[1:]
	}
	literal, ok := parents[0].(*ast.CompositeLit)
	if !ok || literal.Type == at.ident || at.Info.TypeOf(literal) == nil {
		return nil
	}
	var fields []types.Object
	if structure, ok := pointee(at.Info.TypeOf(literal)).Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			if field.Exported() || field.Pkg() == at.scope.Package() {
				fields = append(fields, field)
			}
		}
	}
	return fields
}
