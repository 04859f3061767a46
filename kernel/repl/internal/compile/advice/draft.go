package advice

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
)

// A draft is a cell on its way to being Go, with what is still wrong with it.
type draft struct {
	*check.Sketch
	scope  *check.Scope
	code   string
	masked string // code without the text of its strings and comments
	parsed bool
	faults []fault
}

type fault struct {
	source.Error
	offset int
}

func newDraft(scope *check.Scope, code string) *draft {
	d := &draft{Sketch: scope.Sketch(code), scope: scope, code: code, masked: mask(code), parsed: true}
	faults, start := d.Faults(), d.Pos(0)
	// A sketch forgives open brackets, so the syntax is judged apart.
	file := source.NewSet().Add("", code)
	_, err := split.Parse(file)
	if broken, ok := errors.AsType[source.Errors](err); ok {
		d.parsed, faults, start = false, broken, file.Pos(0)
	}
	for _, f := range faults {
		d.faults = append(d.faults, fault{f, min(max(int(f.Pos-start), 0), len(strings.TrimRight(code, " \t\n")))})
	}
	return d
}

// mask fills strings with zero bytes and comments with spaces, byte for byte, so that a
// pattern matches only code. Unlike Go's scanner it knows 'text', A' and #.
func mask(code string) string {
	masked := []byte(code)
	for i := 0; i < len(code); i++ {
		rest, skip, closer, filler := code[i:], 1, "", byte(0)
		before, _ := utf8.DecodeLastRuneInString(code[:i])
		switch c := code[i]; {
		case strings.HasPrefix(rest, "//"):
			skip, closer, filler = 0, "\n", ' '
		case strings.HasPrefix(rest, "/*"):
			skip, closer, filler = 0, "*/", ' '
		case c == '#':
			closer, filler = "\n", ' '
		case c == '"', c == '`', c == '\'' && !endsOperand(before):
			closer = rest[:1]
		default:
			continue
		}
		for i += skip; i < len(code) && !strings.HasPrefix(code[i:], closer); i++ {
			if code[i] == '\n' && (closer == `"` || closer == "'") {
				break
			}
			if masked[i] = filler; code[i] == '\\' && (closer == `"` || closer == "'") && i+1 < len(code) {
				i++
				masked[i] = filler
			}
		}
		if closer == "*/" && i < len(code) {
			masked[i], masked[i+1] = ' ', ' '
		}
	}
	return string(masked)
}

func endsOperand(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(")]'.", r)
}

// A mistake is one fault of a draft, as a rule sees it.
type mistake struct {
	*draft
	fault
	lineStart, lineEnd int
	path               []ast.Node // the nodes around the fault, innermost first
	match              []int      // the groups of the rule's pattern, as offsets
}

func (d *draft) mistake(f fault) *mistake {
	m := &mistake{draft: d, fault: f, lineStart: strings.LastIndexByte(d.code[:f.offset], '\n') + 1}
	m.lineEnd = d.endOfLine(f.offset)
	enter := func(node ast.Node) bool {
		inside := d.parsed && node != nil && node.Pos() <= f.Pos && f.Pos < node.End()
		if inside {
			m.path = append(m.path, node)
		}
		return inside
	}
	for _, stmt := range d.Syntax.Stmts {
		ast.Inspect(stmt, enter)
	}
	for _, decl := range d.Syntax.Decls {
		ast.Inspect(decl, enter)
	}
	slices.Reverse(m.path)
	return m
}

func (d *draft) endOfLine(offset int) int {
	line, _, _ := strings.Cut(d.code[offset:], "\n")
	return offset + len(line)
}

// group returns the text that a group of the rule's pattern matched, trimmed.
func (m *mistake) group(k int) string {
	if m.match[2*k] < 0 {
		return ""
	}
	return strings.TrimSpace(m.code[m.match[2*k]:m.match[2*k+1]])
}

// rewrite is a fix that replaces the text of a group, or for 0 of the whole match.
func (m *mistake) rewrite(k int, format string, args ...any) *fix {
	return &fix{edits: []edit{{m.match[2*k], m.match[2*k+1], fmt.Sprintf(format, args...)}}}
}

// replace is a fix that replaces a node.
func (d *draft) replace(node ast.Node, format string, args ...any) *fix {
	return &fix{edits: []edit{d.between(node.Pos(), node.End(), fmt.Sprintf(format, args...))}}
}

func (d *draft) between(from, to token.Pos, text string) edit {
	return edit{int(from - d.Pos(0)), int(to - d.Pos(0)), text}
}

func (f *fix) because(format string, args ...any) *fix {
	f.why = fmt.Sprintf(format, args...)
	return f
}

// say is a fix without an edit.
func say(format string, args ...any) *fix { return new(fix).because(format, args...) }

// around returns the innermost node of type N around the fault.
func around[N ast.Node](m *mistake) (found N, ok bool) {
	for _, node := range m.path {
		if found, ok = node.(N); ok {
			break
		}
	}
	return found, ok
}

// parent returns the node around one of the path, or nil.
func (m *mistake) parent(node ast.Node) ast.Node {
	if i := slices.Index(m.path, node); i >= 0 && i+1 < len(m.path) {
		return m.path[i+1]
	}
	return nil
}

// callOf returns the call whose function is an expression of the path, or nil.
func (m *mistake) callOf(function ast.Expr) *ast.CallExpr {
	if call, ok := m.parent(function).(*ast.CallExpr); ok && call.Fun == function {
		return call
	}
	return nil
}

// quoted returns the expression at the fault that its message speaks of, or nil.
func (m *mistake) quoted() (found ast.Expr) {
	for _, node := range m.path {
		if e, ok := node.(ast.Expr); ok && strings.Contains(m.Message, types.ExprString(e)+" (") &&
			e.Pos() == m.Error.Pos {
			found = e
		}
	}
	return found
}

func (d *draft) text(node ast.Node) string { return d.Syntax.Slice(node.Pos(), node.End()) }

// bare returns the text of an expression without parentheses around it.
func (d *draft) bare(e ast.Expr) string { return d.text(ast.Unparen(e)) }

// operand returns the text of an expression such that a dot may follow.
func (d *draft) operand(e ast.Expr) string {
	switch ast.Unparen(e).(type) {
	case *ast.BinaryExpr, *ast.UnaryExpr, *ast.StarExpr:
		return "(" + d.bare(e) + ")"
	}
	return d.bare(e)
}

// lookup returns what a name means at the fault, or nil.
func (m *mistake) lookup(name string) types.Object { return m.Lookup(name, m.Sketch.Pos(m.offset)) }

// typeOfName returns the type of a variable such as A or sol.S, or nil. It works
// in a draft that does not parse.
func (m *mistake) typeOfName(name string) types.Type {
	parts := strings.Split(name, ".")
	obj := m.lookup(parts[0])
	for _, field := range parts[1:] {
		if v, ok := obj.(*types.Var); ok && v.Type() != nil {
			obj, _, _ = types.LookupFieldOrMethod(v.Type(), true, m.scope.Package(), field)
		}
	}
	if v, ok := obj.(*types.Var); ok {
		return v.Type()
	}
	return nil
}

// unused returns name, with a number after it if the user has taken it.
func (m *mistake) unused(name string) string {
	candidate := name
	for k := 2; m.lookup(candidate) != nil; k++ {
		candidate = fmt.Sprint(name, k)
	}
	return candidate
}
