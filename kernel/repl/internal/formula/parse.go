package formula

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/breath"
	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

type nodeKind uint8

const (
	number   nodeKind = iota // text
	name                     // text, as written, and variable
	negation                 // of one operand
	binary                   // infix, between two operands
	raised                   // postfix, on one operand
	power                    // a base and an exponent
	call                     // function, of the operands
	part                     // a matrix and one or two subscripts
	span                     // a subscript from one operand to the other; with none, all of them
	last                     // "end" in a subscript
	grid                     // between square brackets; the operands are rows
	row                      // of a grid
)

// A node is a part of a formula, which stands at text[start:end].
type node struct {
	kind       nodeKind
	start, end int
	operands   []*node
	text       string
	variable   variable
	marked     bool // a name after $
	grouped    bool // it was written in parentheses
	infix      *infix
	postfix    *postfix
	function   *function
}

// contains reports whether n, or anything within it, is wanted.
func (n *node) contains(wanted func(*node) bool) bool {
	return wanted(n) || slices.ContainsFunc(n.operands, func(operand *node) bool { return operand.contains(wanted) })
}

// A statement is a chain such as G⁻G ≤ I ≤ GG⁻, whose first side may be given a name.
type statement struct {
	start     int
	verb      string  // "minimize" or "maximize", if the one side is the objective of a system
	targets   []*node // names, or one part of a matrix
	explicit  bool    // the targets are followed by :=
	sides     []*node
	relations []*relation
	read      []*node // the variables that are operands of tropical operations, in order
}

// A setting says how to read the signs at some place.
type setting struct {
	ordinary  bool // in an exponent or subscript, + − × / are those of school
	subscript bool // "end" is the last row or column
	entries   bool // between square brackets, a blank ends an entry
	nested    bool // between any brackets, a formula goes on over lines
}

// A parser reads one statement at a time, since what a word such as AS means
// depends on what the lines above have defined.
//
//	statement = [targets ("=" | ":=")] sum (relation sum)*
//	sum       = factor ([infix] factor)*
//	factor    = ["-"] atom ("^" exponent | superscript | "[" subscripts "]")*
//	atom      = number | name | name "(" sum ("," sum)* ")" | "(" sum ")" | "[" rows "]"
//
// It panics with an *Error.
type parser struct {
	scanner
	setting
	scope      *scope
	evaluator  *evaluator // tells whether two readings of a word have one value
	unknowns   bool       // a name need not be defined
	objective  bool       // the statement is one
	ahead      []token    // scanned, and not yet taken
	previous   token
	depth      int
	size       int // in tokens, of the statement so far
	operations int
	read       []*node
}

const (
	maxTokens = 1 << 20 // of one statement
	// These two bound the height of a tree, and so the stack that walks it.
	maxDepth      = 100
	maxOperations = min(20_000, 4*breath.MaxDepth)
)

func fail(offset int, format string, args ...any) {
	panic(&Error{Offset: offset, Syntax: true, Message: fmt.Sprintf(format, args...)})
}

// ambiguous refuses text[start:end], with how to write each of its two readings.
func (p *parser) ambiguous(start, end int, readings string, args ...any) {
	quoted := strings.ReplaceAll(wording.Quote(p.Text[start:end]), `\\`, `\`) // as in A\B
	fail(start, "%s is ambiguous: write %s", quoted, fmt.Sprintf(readings, args...))
}

// source returns a node as it was written, for a message.
func (p *parser) source(n *node) string { return excerpt(p.Text, n) }

func excerpt(text string, n *node) string {
	const most = 40
	written := []rune(strings.Join(strings.Fields(text[n.start:n.end]), " "))
	if len(written) > most {
		return string(written[:most]) + "…"
	}
	return string(written)
}

func (p *parser) peek(k int) token {
	for len(p.ahead) <= k {
		p.ahead = append(p.ahead, p.next())
	}
	return p.ahead[k]
}

// token returns the next token that counts.
func (p *parser) token() token {
	if p.nested && !p.entries {
		p.skipLines()
	}
	t := p.peek(0)
	if t.Kind == lex.Invalid {
		fail(t.Start, "%s", t.Text)
	}
	return t
}

func (p *parser) skipLines() {
	for p.peek(0).Kind == lex.Newline {
		p.ahead = p.ahead[1:]
	}
}

func (p *parser) take() token {
	p.previous, p.ahead = p.token(), p.ahead[1:]
	if p.size++; p.size > maxTokens {
		fail(p.previous.Start, "this formula has more than %s names, numbers and signs", wording.Thousands(maxTokens))
	}
	return p.previous
}

func (p *parser) accept(kind lex.Kind) bool {
	found := p.token().Kind == kind
	if found {
		p.take()
	}
	return found
}

// replace puts other tokens in the place of the next one.
func (p *parser) replace(tokens ...token) { p.ahead = append(tokens, p.ahead[1:]...) }

func (t token) is(kind lex.Kind, text string) bool { return t.Kind == kind && t.Text == text }

func (t token) startsOperand() bool {
	return slices.Contains([]lex.Kind{
		lex.Number, lex.Infinity, lex.Zero, lex.Name, lex.Open, lex.Frac, lex.Max, lex.Min,
	}, t.Kind)
}

func (t token) endsStatement() bool {
	return t.Kind == lex.End || t.Kind == lex.Newline || t.Kind == lex.Semicolon || t.Kind == lex.Comma
}

// more reports whether a statement is left.
func (p *parser) more() bool {
	for t := p.peek(0); t.endsStatement() && t.Kind != lex.End; t = p.peek(0) {
		p.ahead = p.ahead[1:]
	}
	return p.peek(0).Kind != lex.End
}

func (p *parser) statement() *statement {
	p.size, p.operations, p.read = 0, 0, nil
	s := &statement{start: p.token().Start}
	if p.unknowns {
		s.verb = p.verb()
		p.objective = s.verb != ""
	} else {
		p.targets(s)
	}
	s.sides = []*node{p.sum(0)}
	for {
		t := p.token()
		r := findRelation(t.Kind)
		if r == nil {
			break
		}
		p.take()
		p.skipLines()
		if !p.definesPart(s, t) {
			s.sides, s.relations = append(s.sides, p.sum(0)), append(s.relations, r)
		}
	}
	if !p.token().endsStatement() {
		p.unexpected()
	}
	s.read = p.read
	return s
}

// targets reads the names that a statement defines, if it starts with any.
func (p *parser) targets(s *statement) {
	n := 0
	for p.peek(n).Kind == lex.Name && p.peek(n+1).Kind == lex.Comma && n < 2*maxResults {
		n += 2
	}
	sign := p.peek(n + 1)
	if p.peek(n).Kind != lex.Name || sign.Kind != lex.Eq || sign.Text == "==" {
		return
	}
	s.explicit = sign.Text == defines
	if first := p.peek(0); n == 0 && !s.explicit && !first.marked {
		if ways := p.scope.products(first.Text); ways != nil && !p.spellsOut(2, first.Text) {
			p.ambiguous(first.Start, sign.End, "%s := … to define %[1]s, or %s = … to compare the product",
				first.Text, strings.Join(ways[0], " "))
		}
	}
	for range n/2 + 1 {
		t := p.take()
		s.targets = append(s.targets, &node{
			kind: name, start: t.Start, end: t.End, text: t.Text, variable: p.scope.find(t.Text),
		})
		p.take()
	}
	p.skipLines()
}

// spellsOut reports whether the rest of the statement, from the kth token on, is the
// word as a product. Nobody asks whether AS = A ⊗ S, so that line is a definition.
func (p *parser) spellsOut(k int, word string) bool {
	for ; !p.peek(k).endsStatement(); k++ {
		var found bool
		switch t := p.peek(k); t.Kind {
		case lex.Times, lex.Otimes:
		case lex.Name:
			if word, found = strings.CutPrefix(word, t.Text); !found {
				return false
			}
		default:
			return false
		}
	}
	return word == ""
}

// definesPart reads the rest of G[1, 2] := 3, whose sign has just been taken.
func (p *parser) definesPart(s *statement, sign token) bool {
	left := s.sides[0]
	isPart := !p.unknowns && s.targets == nil && len(s.sides) == 1 &&
		left.kind == part && left.operands[0].kind == name && !left.grouped
	switch {
	case isPart && sign.is(lex.Eq, "="):
		p.ambiguous(left.start, sign.End, "%s := … to change the matrix, or %[1]s == … to compare", p.source(left))
	case !sign.is(lex.Eq, defines):
		return false
	case !isPart:
		fail(sign.Start, "only a name, or a part of a matrix such as G[1, 2], can stand before :=")
	}
	s.targets, s.explicit, s.sides[0] = []*node{left}, true, p.sum(0)
	return true
}

func (p *parser) unexpected() {
	switch t := p.token(); t.Kind {
	case lex.Close:
		fail(t.Start, "this bracket closes nothing")
	case lex.End, lex.Newline:
		fail(p.previous.Start, "something must follow %s", wording.Quote(p.Text[p.previous.Start:p.previous.End]))
	case lex.Colon:
		fail(t.Start, "a colon belongs in a range, as in A[1:2, :]; a semifield is named on the first line of the cell")
	default:
		fail(t.Start, "unexpected %s", wording.Quote(p.Text[t.Start:t.End]))
	}
}

// sum reads factors joined by signs that bind at least as tightly as level.
func (p *parser) sum(level int) *node {
	left := p.factor()
	for latest := left; ; {
		t := p.token()
		if p.entries && t.spaced && p.startsEntry() {
			return left
		}
		op, juxtaposed := p.infix(t), t.startsOperand()
		if op == nil && t.Kind == lex.Minus {
			p.refuseMinus(left)
		}
		if op == nil || op.level < level {
			return left
		}
		if p.operations++; p.operations > maxOperations {
			fail(t.Start, "this formula has more than %s sums and products", wording.Thousands(maxOperations))
		}
		if !juxtaposed {
			if p.take(); !p.entries {
				p.skipLines()
			}
		}
		right := p.sum(op.level + 1)
		if juxtaposed {
			p.checkNeighbours(latest, right)
		}
		p.checkResidual(left, op, right)
		latest = right
		left = &node{kind: binary, start: left.start, end: right.end, infix: op, operands: []*node{left, right},
			text: t.Text}
	}
}

// infix returns the operation that a token stands for, or starts the right side of.
func (p *parser) infix(t token) *infix {
	table, kind := tropicalInfixes, t.Kind
	if p.ordinary {
		table = ordinaryInfixes
	}
	if t.startsOperand() {
		kind = lex.Times
	}
	if at := slices.IndexFunc(table, func(op infix) bool { return slices.Contains(op.tokens, kind) }); at >= 0 {
		return &table[at]
	}
	if p.ordinary && (kind == lex.Oplus || kind == lex.Otimes || kind == backslash) {
		fail(t.Start, "an exponent or a subscript is an ordinary number, made with + - * and /")
	}
	return nil
}

func (p *parser) refuseMinus(left *node) {
	minus := p.take()
	if p.peek(0).Kind != lex.Number {
		fail(minus.Start, "there is no subtraction in a semifield; the conjugate is written A^-, and an inverse x^(-1)")
	}
	right := p.factor()
	p.ambiguous(left.start, right.end,
		"%s ⊗ (-%s) for the product, or %[1]s ⊕ (-%[2]s) for the sum; there is no subtraction",
		p.source(left), p.source(right))
}

// checkNeighbours refuses two factors side by side that may not be meant as a product.
func (p *parser) checkNeighbours(left, right *node) {
	l, r := p.source(left), p.source(right)
	tight := left.end == right.start
	for _, n := range []*node{left, right} {
		if n.kind == number && n.text == "." && !n.grouped {
			fail(n.start, "a dot stands for 𝟘, and only as a whole entry; a product is written with *, ⊗ or a blank")
		}
	}
	switch {
	case isNumber(left) && isNumber(right):
		p.ambiguous(left.start, right.end, "%s ⊗ %s for the product, or [%[1]s %[2]s] for a row", l, r)
	case !left.variable.isMatrix():
	case tight && right.kind == number && right.grouped && strings.Trim(right.text, lex.Digits) == "":
		p.ambiguous(left.start, right.end, "%s[%s] for the entry, or %[2]s %[1]s for the product", l, right.text)
	case right.kind == grid && len(right.operands) == 1 && right.text == ",":
		p.ambiguous(left.start, right.end, "%s%s for the entry, or %[1]s ⊗ %[2]s for the product", l, r)
	}
}

func isNumber(n *node) bool {
	return !n.grouped && (n.kind == number || n.kind == negation && isNumber(n.operands[0]))
}
