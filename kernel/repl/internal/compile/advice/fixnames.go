package advice

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/spell"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// inequality is for a system typed without %%solve: a relation between unknowns.
func inequality(m *mistake) *fix {
	name, undefined := strings.CutPrefix(m.Message, "undefined: ")
	if _, known := foreign[name+"/0"]; len(m.path) == 0 || !undefined || known {
		return nil
	}
	const why = "To solve for unknowns, start the cell with the line %%solve. " +
		"If these are variables of yours, run the cells above first."
	switch stmt := m.path[len(m.path)-1].(type) {
	case *ast.ExprStmt:
		if e, ok := stmt.X.(*ast.BinaryExpr); ok &&
			slices.Contains([]token.Token{token.LEQ, token.GEQ, token.EQL}, e.Op) {
			if !slices.ContainsFunc(m.path, m.isForeignCall) {
				return say("%s", why)
			}
		}
	case *ast.AssignStmt:
		_, sum := stmt.Lhs[0].(*ast.BinaryExpr)
		if left := m.text(stmt.Lhs[0]); sum || strings.HasPrefix(left, "max(") || strings.HasPrefix(left, "min(") {
			return say("%s", why)
		}
	}
	return nil
}

func (m *mistake) isForeignCall(node ast.Node) bool {
	call, ok := node.(*ast.CallExpr)
	return ok && m.text(call.Fun) != "max" && m.text(call.Fun) != "min"
}

// undeclared is for C = … where C is new.
func undeclared(m *mistake) *fix {
	id, ok := around[*ast.Ident](m)
	assign, _ := m.parent(id).(*ast.AssignStmt)
	if !ok || assign == nil || assign.Tok != token.ASSIGN || !slices.Contains(assign.Lhs, ast.Expr(id)) {
		return nil
	}
	for _, value := range assign.Rhs {
		for node := range ast.Preorder(value) {
			if used, ok := node.(*ast.Ident); ok && used.Name == id.Name && m.Info.Uses[used] == nil &&
				m.callsNothing(value, used) {
				return nil // As in n = n + 1, it should exist already.
			}
		}
	}
	return &fix{edits: []edit{m.between(assign.TokPos, assign.TokPos+1, ":=")}}
}

// callsNothing reports whether id stands in e as a value, and neither after a dot nor as a function.
func (m *mistake) callsNothing(e ast.Expr, id *ast.Ident) bool {
	return !strings.HasSuffix(m.Syntax.Slice(e.Pos(), id.Pos()), ".") &&
		!strings.HasPrefix(m.Syntax.Slice(id.End(), e.End()), "(")
}

func untypedParameter(m *mistake) *fix {
	field, ok := around[*ast.Field](m)
	list, _ := m.parent(field).(*ast.FieldList)
	if function, _ := m.parent(list).(*ast.FuncType); ok && function != nil && function.Params == list &&
		field.Names == nil {
		return &fix{last: true}
	}
	return nil
}

// libraryName is for Solve(A, B), Star(A) and math.Sqrt without its import.
func libraryName(m *mistake) *fix {
	id, ok := around[*ast.Ident](m)
	if !ok {
		return nil
	}
	_, qualifies := m.parent(id).(*ast.SelectorExpr)
	if paths := catalog.Named(id.Name); len(paths) > 0 && qualifies {
		line := fmt.Sprintf("import %q", paths[0])
		if m.Syntax.Program {
			return say("Add the line %s.", line)
		}
		return (&fix{edits: []edit{{0, 0, line + "\n"}}}).because("A package is imported before it is used.")
	}
	call := m.callOf(id)
	if call != nil && cmp.Or(foreign[fmt.Sprintf("%s/%d", id.Name, len(call.Args))], foreign[id.Name]).write != "" {
		return nil
	}
	if f := m.asMethod(call, id.Name); f != nil {
		return f
	}
	if full := m.qualified(id.Name, call != nil); full != "" && (call != nil ||
		len(id.Name) > 4 && token.IsExported(id.Name)) {
		return m.replace(id, "%s", full).because("%s is in a package, whose name comes first: %s.", id.Name, full)
	}
	return nil
}

// asMethod writes Star(A) as A.Star().
func (m *mistake) asMethod(call *ast.CallExpr, name string) *fix {
	if call == nil || len(call.Args) == 0 || tropicalName(m.Info.TypeOf(call.Args[0])) == "" {
		return nil
	}
	names := members(m.Info.TypeOf(call.Args[0]))
	i := slices.IndexFunc(names, func(member string) bool { return strings.EqualFold(member, name) })
	if i < 0 {
		return nil
	}
	rest, receiver := "", m.operand(call.Args[0])
	if len(call.Args) > 1 {
		rest = m.Syntax.Slice(call.Args[1].Pos(), call.Rparen)
	}
	return m.replace(call, "%s.%s(%s)", receiver, names[i], rest).
		because("%s follows its operand, after a dot.", names[i])
}

// qualified finds a name, in any case, in the packages that need no import.
func (m *mistake) qualified(name string, called bool) string {
	homes := []string{"tropical", "tropical.MaxPlus"}
	if called {
		homes = slices.Concat(homes, slices.Sorted(maps.Keys(catalog.Preloaded())), []string{"math"})
	}
	for _, home := range homes {
		for _, member := range m.namesIn(home) {
			if strings.EqualFold(member, strings.ReplaceAll(name, "_", "")) {
				return home + "." + member
			}
		}
	}
	return ""
}

// namesIn lists what may follow the name of a package, or tropical.MaxPlus.
func (m *mistake) namesIn(home string) []string {
	path, value, _ := strings.Cut(home, ".")
	pkg, err := m.scope.Importer().Import(path)
	switch {
	case err != nil:
		return nil
	case value != "":
		return members(pkg.Scope().Lookup(value).Type())
	}
	return slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return !token.IsExported(name) })
}

// members lists the methods and fields of a type that a cell can name.
func members(t types.Type) (names []string) {
	add := func(obj types.Object) {
		if obj.Exported() || pathOf(obj) == "main" {
			names = append(names, obj.Name())
		}
	}
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		add(method.Obj())
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			add(field)
		}
	}
	return names
}

// foreignName is for the names of other languages, such as size(A) and True.
func foreignName(m *mistake) *fix {
	id, ok := around[*ast.Ident](m)
	if !ok {
		return nil
	}
	selector, _ := m.parent(id).(*ast.SelectorExpr)
	if selector != nil && slices.Contains([]string{"np", "numpy", "linalg"}, id.Name) {
		if name := selector.Sel.Name; name != "linalg" && m.translate(name, selector, nil) == nil {
			return say("%s", whyPackages)
		}
		return m.replace(selector, "%s", selector.Sel.Name)
	}
	f := m.translate(id.Name, id, nil)
	if f != nil && f.edits == nil && m.callOf(id) == nil && m.isFresh() {
		f.why = fmt.Sprintf("If %s is a name of yours, run the cells above first. %s", id.Name, f.why)
	}
	return f
}

// translate looks up a foreign name, which is the expression e or ends it. A
// receiver counts as the first argument.
func (m *mistake) translate(name string, e, receiver ast.Expr) *fix {
	var args []ast.Expr
	if receiver != nil {
		args = append(args, receiver)
	}
	_, qualifies := m.parent(e).(*ast.SelectorExpr)
	call := m.callOf(e)
	if call != nil {
		e, args = call, append(args, call.Args...)
	}
	word, ok := foreign[fmt.Sprintf("%s/%d", name, len(args))]
	if !ok {
		if word, ok = foreign[name]; !ok || call == nil && (!qualifies || word.write != "") {
			return nil
		}
	}
	if word.write == "" || word.ofMatrix && !isMatrix(m.Info.TypeOf(args[0])) {
		if word.why == "" {
			return nil
		}
		return say("%s", word.why)
	}
	var pairs, all []string
	for i, arg := range args {
		all = append(all, m.text(arg))
		pairs = append(pairs, fmt.Sprintf("$%d.", i+1), m.operand(arg)+".", fmt.Sprintf("$%d", i+1), m.text(arg))
	}
	text := strings.NewReplacer(append(pairs, "$*", strings.Join(all, ", "))...).Replace(word.write)
	if word.why != "" {
		return m.replace(e, "%s", text).because("%s", word.why)
	}
	return m.replace(e, "%s", text).because("Here %s is written %s.", m.text(e), text)
}

// runTogether is for AB and Ax, where each letter is a matrix.
func runTogether(m *mistake) *fix {
	id, ok := around[*ast.Ident](m)
	if !ok {
		return nil
	}
	letters := strings.Split(id.Name, "")
	if len(letters) < 2 || slices.ContainsFunc(letters, func(name string) bool {
		return !isMatrix(m.typeOfName(name))
	}) {
		return nil
	}
	if _, selected := m.parent(id).(*ast.SelectorExpr); selected {
		return m.replace(id, "(%s)", strings.Join(letters, "*"))
	}
	return m.replace(id, "%s", strings.Join(letters, "*"))
}

func unknownName(m *mistake) *fix {
	name := strings.TrimPrefix(m.Message, "undefined: ")
	for id, obj := range m.Info.Defs {
		if v, ok := obj.(*types.Var); ok && id.Name == name && !v.IsField() && v.Parent() != nil {
			return say("%s exists only from its := to the } of that block. Define it earlier, outside the braces.",
				name)
		}
	}
	if cause := m.Cause(m.Error); cause != "" {
		return say("%s If not, run the cells above first.", sentence(cause))
	}
	if m.isFresh() {
		return say("No cell has defined anything since the kernel started. Run the cells above first.")
	}
	return say("No cell run so far defines %[1]s. Run the cells above first, or define it: %[1]s := …", name)
}

// misplacedMember is for tropical.Parse, tropical.solve and tropical.Star(A).
func misplacedMember(m *mistake) *fix {
	selector, ok := around[*ast.SelectorExpr](m)
	if !ok {
		return nil
	}
	name := selector.Sel.Name
	if _, have, ok := strings.Cut(m.Message, "(but have "); ok {
		return m.replace(selector.Sel, "%s", strings.TrimSuffix(have, ")")).because("Capitals matter in names.")
	}
	if f := m.asMethod(m.callOf(selector), name); f != nil {
		return f
	}
	if full := m.qualified(name, true); full != "" && full != m.text(selector) {
		return m.replace(selector, "%s", full).because("Its whole name is %s.", full)
	}
	if m.Cause(m.Error) != "" {
		return nil
	}
	return say("Press Tab after %s. to see what it has.", m.text(selector.X))
}

// unknownMember is for A.shape, A.mul(B) and A.T.Mul(B).
func unknownMember(m *mistake) *fix {
	selector, ok := around[*ast.SelectorExpr](m)
	if !ok || m.Info.TypeOf(selector.X) == nil {
		return nil
	}
	typ, name, owner := m.Info.TypeOf(selector.X), selector.Sel.Name, m.text(selector.X)
	if f := m.call(selector.X); f != nil {
		return f
	}
	nearest := spell.Nearest(name, members(typ))
	_, known := foreign[name+"/1"] // A.tr is not A.Tr.
	if strings.EqualFold(nearest, name) && nearest != name && (!known || !isMatrix(typ)) {
		return m.replace(selector.Sel, "%s", nearest).because("Capitals matter in names.")
	}
	if f := m.translate(name, selector, selector.X); f != nil {
		return f
	}
	if full := "tropical." + name; isMatrix(typ) && strings.EqualFold(m.qualified(name, false), full) {
		if call := m.callOf(selector); call != nil {
			args := strings.TrimSuffix(owner+", "+m.Syntax.Slice(call.Lparen+1, call.Rparen), ", ")
			return m.replace(call, "%s(%s)", m.qualified(name, false), args).
				because("%s is a function of the package tropical.", name)
		}
	}
	if nearest != "" {
		return say("Did you mean %s.%s?", owner, nearest)
	}
	return m.listMembers(selector.X)
}

func (m *mistake) listMembers(e ast.Expr) *fix {
	const most = 12
	switch names := members(m.Info.TypeOf(e)); {
	case len(names) > most:
		return say("Press Tab after %s. to see what it has.", m.text(e))
	case len(names) > 0:
		return say("After %s. may come %s.", m.text(e), strings.Join(names, ", "))
	}
	return nil
}

// likelyCause passes on what the checker suspects: a misspelling, or a redefinition.
func likelyCause(m *mistake) *fix {
	if cause := m.Cause(m.Error); cause != "" {
		return say("%s", sentence(cause))
	}
	return nil
}

func sentence(phrase string) string {
	if rest, ok := strings.CutPrefix(phrase, "did you"); ok {
		return "Did you" + rest
	}
	return phrase + "."
}

// isFresh reports whether no cell has defined anything yet.
func (m *mistake) isFresh() bool {
	return !slices.ContainsFunc(m.scope.Names(), func(name *check.Name) bool { return !name.Preloaded })
}
