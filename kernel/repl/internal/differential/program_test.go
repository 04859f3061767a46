package differential

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// A program is a whole, well-typed Go program.
type program struct {
	name, source string
	file         *ast.File
	info         *types.Info
}

var (
	fset     = token.NewFileSet()
	importer = catalog.NewImporter(fset)
)

// newProgram completes text with a package clause, imports and func main.
func newProgram(name, text string) (*program, error) {
	if !strings.Contains(text, "func main()") {
		text = "func main() {\n" + text + "}\n"
	}
	draft, err := parser.ParseFile(fset, name, "package main;"+text, 0)
	if err != nil {
		return nil, err
	}
	p := &program{name: name, info: &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}}
	p.source = "package main\n" + missingImports(draft) + text
	if p.file, err = parser.ParseFile(fset, name, p.source, parser.SkipObjectResolution); err != nil {
		return nil, err
	}
	_, err = (&types.Config{Importer: importer}).Check("main", fset, []*ast.File{p.file}, p.info)
	return p, err
}

func missingImports(file *ast.File) string {
	var lines []string
	ast.Inspect(file, func(n ast.Node) bool {
		selector, ok := n.(*ast.SelectorExpr)
		if !ok {
			return true
		}
		if name, ok := selector.X.(*ast.Ident); ok && name.Obj == nil {
			paths := catalog.Named(name.Name)
			imported := slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool {
				return slices.Contains(paths, strings.Trim(spec.Path.Value, `"`))
			})
			if len(paths) > 0 && !imported {
				lines = append(lines, fmt.Sprintf("import %q\n", paths[0]))
			}
		}
		return true
	})
	slices.Sort(lines)
	return strings.Join(slices.Compact(lines), "")
}

func (p *program) text(first, last ast.Node) string {
	return p.source[fset.Position(first.Pos()).Offset:fset.Position(last.End()).Offset]
}

// cells splits the program as finely as keeps its meaning: the declarations
// wherever those so far are complete, and then the statements of main.
func (p *program) cells() []string {
	var cells, pending []string
	var main *ast.FuncDecl
	sofar := &ast.File{Name: p.file.Name}
	for _, decl := range p.file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.Name == "main" {
			main = f
			continue
		}
		pending = append(pending, p.text(decl, decl))
		if sofar.Decls = append(sofar.Decls, decl); isComplete(sofar) {
			cells, pending = append(cells, strings.Join(pending, "\n")), nil
		}
	}
	body := main.Body.List
	for i, stmt := range body {
		if spansCells(stmt) {
			return append(cells, p.text(stmt, body[len(body)-1])+"\n{}")
		}
		cells = append(cells, p.text(stmt, stmt))
		if p.endsInError(body[i]) {
			cells[len(cells)-1] += "\n{}" // as the last expression, it would fail the cell
		}
	}
	return cells
}

func isComplete(file *ast.File) bool {
	complete := true
	config := types.Config{Importer: importer, Error: func(err error) {
		complete = complete && strings.Contains(err.Error(), "not used")
	}}
	_, _ = config.Check("main", fset, []*ast.File{file}, nil) // the errors went to config.Error
	return complete
}

// spansCells reports whether stmt acts on the rest of its function.
func spansCells(stmt ast.Stmt) (spans bool) {
	ast.Inspect(stmt, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.DeferStmt, *ast.ReturnStmt:
			spans = true
		case *ast.BranchStmt:
			spans = spans || n.Tok == token.GOTO
		}
		return true
	})
	return spans
}

func (p *program) endsInError(stmt ast.Stmt) bool {
	call, ok := stmt.(*ast.ExprStmt)
	if !ok {
		return false
	}
	if selector, ok := ast.Unparen(call.X).(*ast.CallExpr); ok && strings.HasPrefix(types.ExprString(selector.Fun), "fmt.Print") {
		return false
	}
	last := p.info.TypeOf(call.X)
	if results, ok := last.(*types.Tuple); ok && results.Len() > 0 {
		last = results.At(results.Len() - 1).Type()
	}
	return types.Identical(last, types.Universe.Lookup("error").Type())
}
