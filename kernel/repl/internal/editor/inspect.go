package editor

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
)

// Inspect describes the name at offset, and the function inside whose
// parentheses it stands. With full, it adds the source of a cell's function.
func Inspect(scope *check.Scope, code string, offset int, full bool) (text string, found bool) {
	d := describer{scope: scope, full: full}
	var obj types.Object
	if literal, ok := quoted(code[:offset]); !ok {
		obj, d.sketch = objectAt(scope, code, offset)
	} else if literal.token == token.STRING && inImport(code[:literal.start]) {
		return d.importPath(code[literal.start:])
	}
	if obj != nil {
		text = d.describe(obj)
	}
	switch obj.(type) {
	case *types.Func, *types.Builtin, *types.TypeName:
		return text, true
	}
	for _, end := range callees(code[:offset]) {
		if obj, d.sketch = objectAt(scope, code, end); obj != nil {
			return paragraphs(text, d.describe(obj)), true
		}
	}
	return text, text != ""
}

func (d describer) importPath(code string) (string, bool) {
	literal := scan(code)[0]
	quoted := code[:literal.end]
	if literal.open {
		quoted += code[:1]
	}
	path, _ := strconv.Unquote(quoted)
	pkg, err := d.scope.Importer().Import(path)
	if err != nil {
		return "", false
	}
	return d.describe(types.NewPkgName(token.NoPos, nil, pkg.Name(), pkg)), true
}

// objectAt returns what the name that touches offset means, or nil.
func objectAt(scope *check.Scope, code string, offset int) (obj types.Object, sketch *check.Sketch) {
	start, end := wordAt(code, offset)
	name := code[start:end]
	if !token.IsIdentifier(name) || name == "_" {
		return nil, nil
	}
	sites(scope, code, start, end, func(at site) bool {
		obj, sketch = at.object(name), at.Sketch
		return obj != nil
	})
	return obj, sketch
}

func (at site) object(name string) types.Object {
	if decl, ok := at.parents[0].(*ast.FuncDecl); ok && decl.Name == at.ident {
		for _, method := range at.newMethods() {
			if method.Pos() == at.ident.Pos() {
				return method
			}
		}
		return at.Lookup(name, at.ident.Pos())
	}
	if obj := at.Info.ObjectOf(at.ident); obj != nil && obj.Type() != nil {
		return obj
	}
	candidates := at.literalFields()
	x, selected := at.selector()
	if selected {
		candidates, _ = at.members(x)
	}
	if i := slices.IndexFunc(candidates, func(obj types.Object) bool { return obj.Name() == name }); i >= 0 {
		return candidates[i]
	}
	if selected {
		return nil
	}
	return at.meaning(at.ident)
}

// callees returns where the functions' names end, for the calls that are open at
// the end of code, innermost first. Failing those, it is the call that ends there.
func callees(code string) []int {
	var open []int // for each bracket, the end of the name before it, or -1
	last, closed := -1, -1
	for _, lex := range scan(code) {
		name := -1
		closed = -1
		switch lex.token {
		case token.IDENT:
			name = lex.end
		case token.LPAREN, token.LBRACK:
			open = append(open, last)
		case token.LBRACE:
			open = append(open, -1)
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if len(open) == 0 {
				break
			}
			if before := open[len(open)-1]; lex.token == token.RBRACK {
				name = before // as in f[int](
			} else if lex.end == len(code) {
				closed = before
			}
			open = open[:len(open)-1]
		}
		last = name
	}
	slices.Reverse(open)
	return slices.DeleteFunc(append(open, closed), func(end int) bool { return end < 0 })
}
