package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
)

// goVersion is the language of cells, whichever toolchain built the kernel. A
// newer go/types would otherwise accept what the later stages do not know.
const goVersion = "go1.26"

// A Cell is a cell that has passed the checks. Follow it with either Commit or
// Discard before checking another.
type Cell struct {
	Info  *types.Info
	Funcs []Func // its functions and methods
	// Stmts are its top-level statements, in the order in which they run. The
	// first Prelude of them declare variables, and run before any func init.
	Stmts   []ast.Stmt
	Prelude int
	Result  ast.Expr             // the last expression, not among Stmts; or nil
	Vars    map[*types.Var]*Name // the variables that Stmts add to the session
	Main    *types.Func          // to be run after Stmts; or nil

	scope     *Scope
	syntax    *split.Cell
	mentioned []string
	declared  map[string]*Name // takes effect on Commit
	defined   []*Name          // by statements, in order
	methods   []*Name
	dotted    []*types.Package
	files     []*ast.File
	faults    source.Errors
	undo      []func()
}

// A Func is a function or method with its body.
type Func struct {
	Object *types.Func // as its callers see it
	Decl   *ast.FuncDecl
	// Signature holds the parameters and type parameters that the body refers to.
	Signature *types.Signature
	Info      *types.Info
}

// Check checks a cell. Its error is a [source.Errors], and then nothing has changed.
func (s *Scope) Check(syntax *split.Cell) (*Cell, error) {
	c := s.newCell(syntax)
	for _, pass := range c.passes() {
		if c.survive(pass); len(c.faults) > 0 {
			c.Discard()
			slices.SortStableFunc(c.faults, func(a, b source.Error) int { return int(a.Pos - b.Pos) })
			c.addHints()
			return nil, c.faults
		}
	}
	c.orderPrelude()
	return c, nil
}

func (s *Scope) newCell(syntax *split.Cell) *Cell {
	_, mentioned := split.Fingerprint(syntax.Text)
	slices.Sort(mentioned)
	return &Cell{
		Info: newInfo(), Stmts: slices.Clone(syntax.Stmts), Vars: map[*types.Var]*Name{},
		scope: s, syntax: syntax, mentioned: slices.Compact(mentioned),
		declared: map[string]*Name{}, dotted: slices.Clip(s.dotted),
	}
}

// survive runs a pass, and makes an error of any panic in go/types.
func (c *Cell) survive(pass func()) {
	defer func() {
		if r := recover(); r != nil {
			c.errorf(c.syntax.Pos(0), "internal error: cannot check this cell: %v", r)
		}
	}()
	pass()
}

func (c *Cell) passes() []func() {
	return []func(){c.checkImports, c.checkDeclarations, c.checkStatements, c.checkBodies}
}

func newInfo() *types.Info {
	return &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Instances:  map[*ast.Ident]types.Instance{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Implicits:  map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
}

// Commit makes the cell's imports and declarations live. It returns the earlier
// functions that they leave stale.
func (c *Cell) Commit() []Stale {
	s := c.scope
	c.track()
	for _, n := range c.defined {
		if _, ok := n.Object.(*types.Var); !ok {
			c.declared[n.Object.Name()] = n
		}
	}
	s.dotted = c.dotted
	changed := slices.Clone(c.methods)
	for _, name := range slices.Sorted(maps.Keys(c.declared)) {
		if s.replace(c.declared[name]) {
			changed = append(changed, c.declared[name])
		}
	}
	for _, n := range c.methods {
		s.methods[n.Object.Pos()] = n
	}
	return s.outdatedBy(changed)
}

// CommitVariable does the same for one of Vars, once its declaration has run.
func (c *Cell) CommitVariable(v *types.Var) []Stale {
	return slices.DeleteFunc(c.scope.Redefine(c.Vars[v]), func(stale Stale) bool {
		return stale.dependent.file == c.syntax.File // It means the cell's last variable of that name.
	})
}

// Constants returns the cell's declarations of constants.
func (c *Cell) Constants() []ast.Decl {
	return slices.DeleteFunc(slices.Clone(c.syntax.Decls), func(decl ast.Decl) bool {
		group, ok := decl.(*ast.GenDecl)
		return !ok || group.Tok != token.CONST
	})
}

// Discard takes back the methods that the cell gave to older types.
func (c *Cell) Discard() {
	for _, undo := range slices.Backward(c.undo) {
		undo()
	}
	c.undo = nil
}

func (c *Cell) errorf(pos token.Pos, format string, args ...any) {
	c.faults = append(c.faults, source.Errorf(pos, format, args...))
}

func (c *Cell) checkImports() {
	for _, spec := range c.syntax.Imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		imported, err := c.scope.importer.Import(path)
		if err != nil {
			c.errorf(spec.Path.Pos(), "%v", err)
			continue
		}
		name := imported.Name()
		if spec.Name != nil {
			name = spec.Name.Name
		}
		switch name {
		case "_":
		case ".":
			if !slices.Contains(c.dotted, imported) {
				c.dotted = append(c.dotted, imported)
			}
		default:
			c.declared[name] = &Name{
				Object: types.NewPkgName(spec.Pos(), c.scope.pkg, name, imported),
				Source: "import " + c.syntax.Slice(spec.Pos(), spec.End()),
			}
		}
	}
}

// lookup finds a top-level name as the passes so far have left it.
func (c *Cell) lookup(name string) *Name {
	for _, n := range slices.Backward(c.defined) {
		if n.Object.Name() == name {
			return n
		}
	}
	if n := c.declared[name]; n != nil {
		return n
	}
	if obj := lookupDotted(c.dotted[len(c.scope.dotted):], name); obj != nil {
		return &Name{Object: obj}
	}
	return c.scope.Lookup(name)
}

// run is one pass: it checks decls against the names so far, less the hidden ones.
func (c *Cell) run(decls []ast.Decl, hidden map[string]bool, bodies bool) {
	s := c.scope
	overwrite(s.pkg.Scope(), types.NewPackage("main", "main").Scope())
	refreshed := map[types.Type]bool{}
	for _, name := range c.mentioned {
		if n := c.lookup(name); n != nil && !hidden[name] {
			s.pkg.Scope().Insert(n.Object)
			if s.amended {
				s.refresh(n.Object.Type(), refreshed)
			}
		}
	}
	start, end := c.bounds()
	file := &ast.File{Package: start, Name: &ast.Ident{NamePos: start, Name: "main"}, Decls: decls, FileStart: start, FileEnd: end + 1}
	if bodies {
		c.files = append(c.files, file)
	}
	config := types.Config{GoVersion: goVersion, IgnoreFuncBodies: !bodies, Error: c.report}
	_ = types.NewChecker(&config, s.sources.Files, s.pkg, c.Info).Files([]*ast.File{file}) // c.report has the errors.
}

func (c *Cell) bounds() (start, end token.Pos) {
	return c.syntax.Pos(0), c.syntax.Pos(len(c.syntax.Text) + 1)
}

// blank returns a copy of a function that declares no name, which go/types
// checks without adding it to a scope or to a type.
func blank(decl *ast.FuncDecl) *ast.FuncDecl {
	unnamed := *decl
	unnamed.Name = &ast.Ident{NamePos: decl.Name.NamePos, Name: "_"}
	return &unnamed
}

func (c *Cell) checkBodies() {
	if len(c.Funcs) == 0 {
		return
	}
	decls := make([]ast.Decl, len(c.Funcs))
	for i, f := range c.Funcs {
		c.Funcs[i].Decl = blank(f.Decl)
		decls[i] = c.Funcs[i].Decl
	}
	c.run(decls, nil, true)
	for i, f := range c.Funcs {
		if obj, ok := c.Info.Defs[f.Decl.Name].(*types.Func); ok {
			c.Funcs[i].Signature = obj.Signature()
		}
	}
}
