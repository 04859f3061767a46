package check

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
)

// A Sketch is what can be told of a cell that is still being typed.
type Sketch struct {
	// Files hold the cell's declarations and statements. Its statements are the
	// body of a function, and every function is named _.
	Files   []*ast.File
	Imports []*ast.ImportSpec
	Info    *types.Info
	Syntax  *split.Cell

	cell *Cell
}

// Sketch checks code as far as its errors allow, and changes nothing.
func (s *Scope) Sketch(code string) *Sketch {
	file := s.sources.Add("", split.Close(code))
	defer s.sources.Remove(file)
	syntax, _ := split.Parse(file)
	c := s.newCell(syntax)
	defer c.Discard()
	for _, pass := range c.passes() {
		c.survive(pass)
	}
	declarations := &ast.File{Name: ast.NewIdent("main")}
	for _, decl := range syntax.Decls {
		if _, ok := decl.(*ast.GenDecl); ok {
			declarations.Decls = append(declarations.Decls, decl)
		}
	}
	return &Sketch{Files: append(c.files, declarations), Imports: syntax.Imports, Info: c.Info, Syntax: syntax, cell: c}
}

// Faults returns what the checks found wrong, in the order of the code.
func (k *Sketch) Faults() []source.Error {
	return slices.SortedStableFunc(slices.Values(k.cell.faults), func(a, b source.Error) int { return int(a.Pos - b.Pos) })
}

// Cause returns the misspelling or redefinition that may be behind a fault, or "".
func (k *Sketch) Cause(fault source.Error) string {
	return cmp.Or(k.cell.spellingHint(fault.Message), k.cell.redefinitionHint(fault.Message))
}

// Pos returns the position of a byte offset in the code.
func (k *Sketch) Pos(offset int) token.Pos { return k.cell.syntax.Pos(offset) }

// Lookup returns what name means at pos, or nil.
func (k *Sketch) Lookup(name string, pos token.Pos) types.Object {
	if obj := k.locals(pos)[name]; obj != nil {
		return obj
	}
	if n := k.cell.lookup(name); n != nil {
		return n.Object
	}
	return types.Universe.Lookup(name)
}

// Declaration returns the text of a top-level object or method, whether the
// sketched cell or an earlier one declares it, or nil.
func (k *Sketch) Declaration(obj types.Object) *Name {
	c := k.cell
	for _, n := range append([]*Name{c.lookup(obj.Name()), c.scope.names[obj.Name()], c.scope.methods[obj.Pos()]}, c.methods...) {
		if n != nil && n.Object.Pos() == obj.Pos() && n.Object.Pkg() == obj.Pkg() {
			return n
		}
	}
	return nil
}

// Visible returns the objects in scope at pos, in order of name.
func (k *Sketch) Visible(pos token.Pos) []types.Object {
	visible := map[string]types.Object{}
	for _, name := range types.Universe.Names() {
		visible[name] = types.Universe.Lookup(name)
	}
	for _, pkg := range k.cell.dotted {
		for _, name := range pkg.Scope().Names() {
			if obj := pkg.Scope().Lookup(name); obj.Exported() {
				visible[name] = obj
			}
		}
	}
	for _, n := range slices.Concat(k.cell.scope.Names(), slices.Collect(maps.Values(k.cell.declared)), k.cell.defined) {
		visible[n.Object.Name()] = n.Object
	}
	maps.Copy(visible, k.locals(pos))
	return slices.SortedFunc(maps.Values(visible), func(a, b types.Object) int { return strings.Compare(a.Name(), b.Name()) })
}

// locals returns the objects declared before pos in the blocks around it.
func (k *Sketch) locals(pos token.Pos) map[string]types.Object {
	locals := map[string]types.Object{}
	for _, obj := range slices.AppendSeq(slices.Collect(maps.Values(k.Info.Defs)), maps.Values(k.Info.Implicits)) {
		if obj == nil || obj.Type() == nil || obj.Pos() > pos || obj.Parent() == nil || !obj.Parent().Contains(pos) {
			continue
		}
		if other := locals[obj.Name()]; other == nil || other.Pos() < obj.Pos() {
			locals[obj.Name()] = obj
		}
	}
	delete(locals, "_")
	return locals
}
