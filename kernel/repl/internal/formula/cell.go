// Package formula reads, works out and typesets the formulas of %%math, and the
// systems of matrices that %%solve and %%explain take.
//
// The notation is the paper's: H = G⁻(A ⊕ B), tr H³, AS ≤ BS. Print leaves much
// to the reader, so the package follows two rules. What could mean two things
// is refused, with a way to write each. What is accepted is shown again with
// every ⊗ written out, so that the user sees how it was understood.
//
// The signs and functions are the tables of operators.go. The parser, the
// evaluator, the typesetter and the help all read them, so a new one is a new row.
package formula

import (
	"context"
	"fmt"
	gotoken "go/token"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// An Error is a fault at a byte of the text.
type Error struct {
	Offset  int
	Syntax  bool // the line could not be read, as opposed to worked out
	Message string
}

func (e *Error) Error() string { return e.Message }

// A Cell is a text of formulas, to be run one line after another.
type Cell struct {
	// Copies holds the lines of the form G = B that have been run. The notebook keeps it
	// from cell to cell, so that such a line is still a definition when it is run again.
	Copies map[string]bool

	parser parser
	field  tropical.Semifield
	stated bool // the semifield is not to be taken from the variables
}

// NewCell returns a cell in the given semifield. If that is nil, each line is in the
// semifield of its first variable, or else of the line above, or else in max-plus.
func NewCell(text string, field *tropical.Semifield, notebook Notebook) *Cell {
	c := &Cell{Copies: map[string]bool{}, parser: parser{scanner: newScanner(text), scope: newScope(notebook)}}
	if field != nil {
		c.field, c.stated = *field, true
	}
	return c
}

// A Line is a statement that has been worked out.
type Line struct {
	Defined []Definition

	field tropical.Semifield
	shown document.Document
	dots  bool // it shows 𝟘 as a dot
	order bool // it compares by the semifield's order
}

// A Definition gives a Go name a new value.
type Definition struct {
	Name  string
	Value any // a tropical.Matrix or a tropical.Scalar
}

// More reports whether a line is left to run.
func (c *Cell) More() bool { return c.parser.more() }

// Next runs the next line. Later lines see what it defines. Its error is an *Error, and ends the cell.
func (c *Cell) Next(ctx context.Context, options ...tropical.Option) (line Line, err error) {
	e := c.evaluator(ctx, options)
	err = e.try(func() {
		s := c.parser.statement()
		c.infer(s.read)
		e.field, line.field = c.field, c.field
		c.run(e, s, &line)
	})
	if err != nil {
		return Line{}, err
	}
	for _, d := range line.Defined {
		c.parser.scope.known[d.Name] = variable{name: d.Name, defined: true, content: d.Value}
	}
	return line, nil
}

func (c *Cell) evaluator(ctx context.Context, options []tropical.Option) *evaluator {
	c.parser.evaluator = &evaluator{ctx: ctx, text: c.parser.Text, options: options}
	return c.parser.evaluator
}

// infer takes the semifield of the first variable that has one.
func (c *Cell) infer(variables []*node) {
	for _, n := range variables {
		if field, ok := fieldOf(n.variable.content); ok && !c.stated {
			c.field = field
			return
		}
	}
}

func (c *Cell) run(e *evaluator, s *statement, line *Line) {
	first := s.sides[0]
	if len(s.relations) > 0 {
		values := make([]value, len(s.sides))
		for k, side := range s.sides {
			values[k] = e.eval(side)
		}
		if s.targets != nil {
			c.define(e, s, line, values[0])
		}
		for k, r := range s.relations {
			e.compare(line, s.sides[k:k+2], r, values[k], values[k+1])
		}
		return
	}
	v := e.results(first)
	switch {
	case s.targets != nil:
		c.define(e, s, line, v)
	case v.form == several:
		for k, item := range v.items {
			line.show(document.F("$"+first.function.results[k]+"$"), item)
		}
	case v.form == identity:
		e.matrix(v) // fails, for want of an order
	case first.kind == grid && isLiteral(first):
		line.show(nil, v)
	default:
		line.show(typeset(first), v)
	}
}

// isLiteral reports whether n is written as its value is shown.
func isLiteral(n *node) bool {
	computed := func(n *node) bool { return !isLiteral(n) }
	return n.kind == number || (n.kind == grid || n.kind == row) && !slices.ContainsFunc(n.operands, computed)
}

func (c *Cell) define(e *evaluator, s *statement, line *Line, v value) {
	formula, values := s.sides[0], []value{v}
	if v.form == several {
		values = v.items
	}
	if e.at = formula; len(values) != len(s.targets) {
		if v.form == several {
			e.fail("%s has %d results: write A, B = %s", formula.function.name, len(values), e.source(formula))
		}
		e.fail("there are %d names, but %s is one value", len(s.targets), e.source(formula))
	}
	if len(values) > 1 {
		var t typesetter
		heading := document.F("$%v = %v$", t.list(s.targets, ", "), typeset(formula))
		line.shown = append(line.shown, document.Value(heading))
	}
	for k, target := range s.targets {
		v, left := values[k], typeset(target)
		switch {
		case target.kind == part:
			v, target = matrixValue(e.replacePart(target, v)), target.operands[0]
			left = document.F("$%v := %v, \u2003%v$", left, typeset(formula), typeset(target))
		case len(values) > 1, isLiteral(formula):
		case slices.ContainsFunc(s.read, func(n *node) bool { return n.variable.name == target.variable.name }):
			left = document.F("$%v := %v$", left, typeset(formula)) // since x = A ⊗ x would be untrue
		default:
			c.checkCopy(s, target, v)
			left = document.F("$%v = %v$", left, typeset(formula))
		}
		d := Definition{Name: c.goName(target), Value: v.x}
		if k > 0 && d.Name == line.Defined[0].Name {
			fail(target.start, "%s cannot hold both results", target.text)
		}
		if v.form != scalar {
			d.Value = e.matrix(v)
		}
		line.Defined = append(line.Defined, d)
		line.show(left, v)
	}
}

// checkCopy refuses A = B where it would overwrite an A that the user may want to compare with B.
func (c *Cell) checkCopy(s *statement, target *node, v value) {
	from := s.sides[0]
	if from.kind != name || s.explicit {
		return
	}
	key := fmt.Sprint(target.variable.name, " = ", from.text)
	old, isMatrix := target.variable.content.(tropical.Matrix)
	if isMatrix && v.form == matrix && !c.Copies[key] && matrixValue(old).String() == v.String() {
		c.parser.ambiguous(target.start, from.end, "%s := %s to replace %[1]s, or %[1]s == %[2]s to compare them",
			target.text, from.text)
	}
	c.Copies[key] = true
}

func (c *Cell) goName(target *node) string {
	name := target.variable.name
	if strings.Contains(target.text, ".") || !gotoken.IsIdentifier(name) || c.parser.scope.Reserved(name) {
		fail(target.start, "%s cannot be the name of a variable; choose another", target.text)
	}
	return name
}
