package formula

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// A System is what lines such as A*x ⊕ c ≤ B*x ⊕ d come to.
type System struct {
	tropical.System
	Objective tropical.Objective // the zero value, unless a line is such as "minimize: x⁻Ax"
	Reading   document.Document  // the lines as they were understood
	Notes     []string
}

// UsesMatrices reports whether text multiplies by a matrix of the notebook, or marks one.
func UsesMatrices(text string, notebook Notebook) bool {
	s, scope := newScanner(text), newScope(notebook)
	for t, next := s.next(), s.next(); t.Kind != lex.End; t, next = next, s.next() {
		if t.Kind != lex.Name {
			continue
		}
		name := t.Text
		if ways := scope.products(name); ways != nil && !scope.find(name).defined {
			name = ways[0][0]
		}
		operations := []lex.Kind{lex.Times, lex.Otimes, lex.Name, lex.Open, lex.Power, lex.Superscript}
		operatedOn := slices.Contains(operations, next.Kind)
		if (t.marked || operatedOn) && scope.find(name).isMatrix() {
			return true
		}
	}
	return false
}

// A linear is a side of a system: the coefficient of each unknown and, under "", the constant.
type linear map[string]value

// A linearizer turns statements into rows.
type linearizer struct {
	*evaluator
	parser   *parser
	goal     *statement     // the objective, if there is one
	unknowns []*node        // where each first occurs, in order
	sizes    map[string]int // of those whose size is known so far
	notes    []string
}

// A band is the rows that one relation gives, or one term of the objective.
type band struct {
	at       *node
	sides    [2]linear
	relation tropical.Relation
	height   int
	oneRow   bool // it is a term that is one number only if its height is 1
}

// ReadSystem reads a system of the notebook's matrices, in the given semifield or else in theirs.
// The unknowns are vectors, and several stand one above the other. Its error is an *Error.
func ReadSystem(ctx context.Context, text string, field *tropical.Semifield, notebook Notebook,
	options ...tropical.Option,
) (*System, error) {
	c, system := NewCell(text, field, notebook), new(System)
	c.parser.unknowns = true
	l := &linearizer{evaluator: c.evaluator(ctx, options), parser: &c.parser, sizes: map[string]int{}}
	err := l.try(func() {
		var statements []*statement
		var read []*node
		for c.More() {
			s := c.parser.statement()
			l.admit(s)
			statements, read = append(statements, s), append(read, s.read...)
			line := typesetChain(s.sides, s.relations)
			if s.verb != "" {
				line = document.F("$%v\u2003%v$", s.verb, line)
			}
			system.Reading = append(system.Reading, document.Value(line))
		}
		if l.goal != nil && !l.hasUnknown(l.goal.sides[0]) {
			fail(l.goal.sides[0].start, "the objective has no unknown, as each of its names is a variable of the "+
				"notebook: choose another name for the unknown")
		}
		if l.unknowns == nil {
			fail(len(text)-len(strings.TrimLeft(text, " \t\r\n")),
				"the system has no unknowns; to check a relation, use %%%%math")
		}
		c.infer(slices.DeleteFunc(read, l.isUnknown))
		l.field = c.field
		constraints, terms := l.bands(statements)
		var names []string
		if l.goal != nil {
			system.Objective, names = l.objective(l.goal, terms)
			l.noteFree(statements)
		}
		system.System = l.system(constraints, names)
	})
	if l.field.IsMin() && system.Relation != tropical.Eq && rows(system.A) > 0 {
		l.notes = append(l.notes, fmt.Sprintf(
			"between matrices, ≤ and ≥ are the order of %v, which is the reverse of the numeric one", l.field))
	}
	system.Notes = l.notes
	return system, err
}

// admit checks that a line is a constraint or the objective, and lists its unknowns.
func (l *linearizer) admit(s *statement) {
	switch {
	case s.verb == "" && s.relations == nil:
		fail(s.start, "this has no relation: expected <=, >= or = (a comment starts with #)")
	case s.verb == "":
		for _, side := range s.sides {
			l.findUnknowns(side, false)
		}
	case s.relations != nil:
		fail(s.sides[0].end, "an objective has no relation: give a constraint a line of its own")
	case l.goal != nil:
		fail(s.start, "this is a second objective, and a problem can have only one")
	default:
		l.goal = s
		l.findFreeNames(s.sides[0])
	}
}

func key(n *node) string { return lex.NameKey(n.text) }

func (l *linearizer) isUnknown(n *node) bool {
	same := func(u *node) bool { return key(u) == key(n) }
	return n.kind == name && !n.marked && slices.ContainsFunc(l.unknowns, same)
}

func (l *linearizer) hasUnknown(n *node) bool { return n.contains(l.isUnknown) }

func hasMatrix(n *node) bool {
	return n.contains(func(n *node) bool { return n.kind == grid || n.variable.isMatrix() })
}

// findUnknowns lists the names that are not the notebook's. A bare name that a
// matrix multiplies is one even if the notebook has a vector of that name,
// so that trying an x by hand does not change what A*x <= B*x means.
func (l *linearizer) findUnknowns(n *node, multiplied bool) {
	switch {
	case l.isUnknown(n):
	case n.kind == name && !n.marked:
		m, isMatrix := n.variable.content.(tropical.Matrix)
		if multiplied && (n.variable.isNumber() || isMatrix && cols(m) == 1) {
			l.notes = append(l.notes, fmt.Sprintf("%s is an unknown here; the notebook's %[1]s is written $%[1]s",
				n.text))
		} else if isMatrix || n.variable.isNumber() {
			return
		}
		l.checkWord(n)
		l.unknowns = append(l.unknowns, n)
	case n.kind == binary && n.infix.sign == "⊗":
		// Only the last factor of a product can be its unknown.
		left, right := n.operands[0], n.operands[1]
		l.findUndefined(left)
		l.findUnknowns(right, right.kind == name && hasMatrix(left))
	case n.kind == binary:
		l.findUnknowns(n.operands[0], false)
		l.findUnknowns(n.operands[1], false)
	case n.kind == part:
		l.findUnknowns(n.operands[0], false)
	default:
		l.findUndefined(n)
	}
}

// findUndefined refuses any name within n that is not the notebook's.
func (l *linearizer) findUndefined(n *node) {
	if n.kind == name && !n.variable.isMatrix() && !n.variable.isNumber() {
		fail(n.start,
			"%s is not a matrix or a number of the notebook, and an unknown must end its term, as x does in A*x",
			n.text)
	}
	for _, operand := range n.operands {
		l.findUndefined(operand)
	}
}

// checkWord refuses Ax as the name of an unknown, if A is a matrix.
func (l *linearizer) checkWord(n *node) {
	if matrix, rest := l.parser.scope.cutMatrix(n.text); matrix != "" {
		l.parser.ambiguous(n.start, n.end, "%s*%s for the product, or choose another name for the unknown", matrix,
			rest)
	}
}

func (l *linearizer) linear(n *node) linear {
	switch {
	case !l.hasUnknown(n):
		return linear{"": l.eval(n)}
	case n.kind == name:
		return linear{key(n): value{form: identity, x: l.field.One()}}
	case n.kind == part && l.isUnknown(n.operands[0]):
		unknown := key(n.operands[0])
		if l.at = n; l.sizes[unknown] == 0 || len(n.operands) > 2 {
			l.fail("%s takes one subscript, after a line that multiplies it by a matrix", n.operands[0].text)
		}
		picked := l.indices(n.operands[1], l.sizes[unknown], "row", n.operands[0].text)
		return linear{unknown: matrixValue(l.field.Identity(l.sizes[unknown]).Rows(picked...))}
	case n.kind == binary && n.infix.sign == "⊕":
		return l.sum(n)
	case n.kind == binary && n.infix.sign == "⊗" && !l.hasUnknown(n.operands[0]):
		factor, form := l.eval(n.operands[0]), l.linear(n.operands[1])
		l.at = n
		return l.times(factor, form)
	}
	l.at = n
	l.fail("%s is not linear: an unknown must end its term, as x does in A*x", l.source(n))
	return nil
}

// times multiplies a form from the left, in place.
func (l *linearizer) times(factor value, form linear) linear {
	for unknown, coefficient := range form {
		v := l.multiply(factor, coefficient)
		if unknown != "" && v.form == scalar { // a row times a column is still a coefficient
			v = matrixValue(l.matrix(v))
		}
		form[unknown] = v
		if unknown != "" && v.form == matrix {
			l.learnSize(unknown, cols(v.m))
		}
	}
	return form
}

func (l *linearizer) sum(n *node) linear {
	sum, other := l.linear(n.operands[0]), l.linear(n.operands[1])
	for k, side := range []linear{sum, other} {
		// In the rest of %%solve, + is the sum of school.
		if c, ok := side[""]; ok && len(side) == 1 && c.form == scalar && n.text == "+" {
			l.parser.ambiguous(n.start, n.end,
				"%s ⊗ %s to add the number to each entry, or %[2]s ⊕ %[1]s for the tropical sum",
				l.source(n.operands[k]), l.source(n.operands[1-k]))
		}
	}
	for unknown, v := range other {
		if old, ok := sum[unknown]; ok {
			l.at = n
			v = l.add(old, v)
		}
		sum[unknown] = v
	}
	return sum
}

func (l *linearizer) learnSize(unknown string, size int) {
	if known := l.sizes[unknown]; known != 0 && known != size {
		l.fail("%s needs %s to have %d entries, but elsewhere it has %d", l.source(l.at), unknown, size, known)
	}
	l.sizes[unknown] = size
}

var systemRelations = map[lex.Kind]tropical.Relation{lex.Leq: tropical.Leq, lex.Geq: tropical.Geq, lex.Eq: tropical.Eq}

// bands returns the rows of the constraints and of the objective, with their sizes settled.
func (l *linearizer) bands(statements []*statement) (bands, terms []*band) {
	for _, s := range statements {
		if s.verb != "" {
			for _, term := range l.split(s.sides[0], "⊕") {
				terms = append(terms, l.quotient(term))
			}
		}
		for k, r := range s.relations {
			left, right := s.sides[k], s.sides[k+1]
			relation, ok := systemRelations[r.token]
			if !ok {
				fail(left.end, "a system has no finite set of generators with %s: write <=, >= or =", r.sign)
			}
			at := &node{start: left.start, end: right.end}
			bands = append(bands, &band{at: at, sides: [2]linear{l.linear(left), l.linear(right)}, relation: relation})
		}
	}
	// In x <= y either may tell the size of the other, and so on down the lines.
	for range len(l.unknowns) + 1 {
		for _, b := range slices.Concat(bands, terms) {
			l.measure(b)
		}
	}
	for _, unknown := range l.unknowns {
		if l.at = unknown; l.sizes[key(unknown)] == 0 {
			l.fail("nothing tells the size of the unknown %s; an entry of x is written x[1]", unknown.text)
		}
	}
	return bands, terms
}

// measure finds the height of a band, and the sizes of the unknowns that stand bare in it.
func (l *linearizer) measure(b *band) {
	l.at = b.at
	for _, side := range b.sides {
		for unknown, v := range side {
			height := l.sizes[unknown]
			if v.form == matrix {
				height = rows(v.m)
			}
			if height != 0 && b.height != 0 && height != b.height {
				l.fail("the terms of %s must have the same number of rows, but have %d and %d",
					l.source(b.at), min(height, b.height), max(height, b.height))
			}
			b.height = max(b.height, height)
		}
	}
	for _, side := range b.sides {
		for unknown, v := range side {
			if unknown != "" && v.form == identity && b.height != 0 {
				l.learnSize(unknown, b.height)
			}
		}
	}
}

// side returns the coefficients and the constants of one side of a band.
func (l *linearizer) side(b *band, k int) (coefficients, constants tropical.Matrix) {
	l.at = b.at
	height, zero := max(b.height, 1), scalarValue(l.field.Zero())
	for _, unknown := range l.unknowns {
		v, ok := b.sides[k][key(unknown)]
		if !ok {
			v = zero
		}
		block, _ := l.fit(v, height, l.sizes[key(unknown)])
		coefficients = glue(coefficients, block, tropical.Matrix.Join)
	}
	c, ok := b.sides[k][""]
	if !ok {
		c = zero
	}
	if c.form == scalar {
		return coefficients, l.field.Build(height, 1, func(_, _ int) tropical.Scalar { return c.x })
	}
	if c.form != matrix || cols(c.m) != 1 {
		l.fail("a term of %s has no unknown, so it must be a column, but it is %v", l.source(b.at), c)
	}
	return coefficients, c.m
}

// system stacks the bands. Its unknowns take the given names if its matrices have none.
func (l *linearizer) system(bands []*band, names []string) (s tropical.System) {
	if bands == nil {
		n := 0
		for _, unknown := range l.unknowns {
			n += l.sizes[key(unknown)]
		}
		s.A, s.B = l.field.Zeros(0, n), l.field.Zeros(0, n)
	} else {
		s.Relation = bands[0].relation
	}
	add := func(b *band, left int) {
		a, c := l.side(b, left)
		s.A, s.C = glue(s.A, a, tropical.Matrix.Stack), glue(s.C, c, tropical.Matrix.Stack)
		a, c = l.side(b, 1-left)
		s.B, s.D = glue(s.B, a, tropical.Matrix.Stack), glue(s.D, c, tropical.Matrix.Stack)
	}
	// A System has one relation, so a mixture of them is written with ≤.
	mixed := slices.ContainsFunc(bands, func(b *band) bool { return b.relation != s.Relation })
	for _, b := range bands {
		if !mixed || b.relation != tropical.Geq {
			add(b, 0)
		}
		if mixed && b.relation != tropical.Leq {
			add(b, 1)
		}
	}
	if mixed {
		s.Relation = tropical.Leq
	}
	if s.C.IsZero() && s.D.IsZero() {
		s.C, s.D = tropical.Matrix{}, tropical.Matrix{}
	}
	switch {
	case len(l.unknowns) > 1:
		names = l.entryNames()
	case s.Unknowns() != nil:
		names = nil // the matrices keep their own
	case names == nil && l.unknowns[0].text != "x":
		names = l.entryNames()
	}
	if names != nil {
		s.A, s.B = withColumns(s.A, names), withColumns(s.B, names)
	}
	if err := s.Validate(); err != nil {
		panic(err)
	}
	return s
}

// entryNames names the entries of the unknowns: x1, x2, y1 and so on.
func (l *linearizer) entryNames() (names []string) {
	for _, unknown := range l.unknowns {
		stem := unknown.text
		if strings.TrimRight(key(unknown), lex.Digits) != key(unknown) {
			stem += "_"
		}
		for k := range l.sizes[key(unknown)] {
			names = append(names, stem+strconv.Itoa(k+1))
		}
	}
	return names
}

func withColumns(m tropical.Matrix, names []string) tropical.Matrix {
	rowLabels, _ := m.Labels()
	return m.WithLabels(rowLabels, names)
}
