package formula

import (
	"math/big"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
)

// An infix is a sign between two operands. All of them group to the left.
type infix struct {
	sign     string // as it is typeset
	tokens   []lex.Kind
	level    int  // the higher binds more tightly
	residual bool // it needs parentheses next to any other sign of its level
	tropical func(e *evaluator, a, b value) value
	ordinary func(z, a, b *big.Rat) *big.Rat
	help     string
}

var tropicalInfixes = []infix{
	{sign: "⊕", tokens: []lex.Kind{lex.Oplus, lex.Plus}, level: 1, tropical: (*evaluator).add,
		help: "A ⊕ B, or A + B, is the sum: entry by entry the maximum or, in min-plus and min-times, the minimum."},
	{sign: "⊗", tokens: []lex.Kind{lex.Otimes, lex.Times}, level: 2, tropical: (*evaluator).multiply,
		help: "A ⊗ B, A*B, A B or AB is the product of matrices or of numbers."},
	{sign: `\`, tokens: []lex.Kind{backslash}, level: 2, residual: true, tropical: (*evaluator).leftResidual,
		help: `A\B is the left residual: the greatest X with AX ≤ B. No column of A may be all 𝟘.`},
	{sign: "/", tokens: []lex.Kind{lex.Divide}, level: 2, residual: true, tropical: (*evaluator).rightResidual,
		help: "B/A is the right residual: the greatest X with XA ≤ B. No row of A may be all 𝟘. 1/3 is a fraction."},
}

var ordinaryInfixes = []infix{
	{sign: "+", tokens: []lex.Kind{lex.Plus}, level: 1, ordinary: (*big.Rat).Add},
	{sign: "−", tokens: []lex.Kind{lex.Minus}, level: 1, ordinary: (*big.Rat).Sub},
	{sign: "×", tokens: []lex.Kind{lex.Times}, level: 2, ordinary: (*big.Rat).Mul},
	{sign: "/", tokens: []lex.Kind{lex.Divide}, level: 2, ordinary: (*big.Rat).Quo},
}

// A postfix is a raised sign, written after ^.
type postfix struct {
	typed, sign string
	apply       func(e *evaluator, a tropical.Matrix) tropical.Matrix
	help        string
}

var postfixes = []postfix{
	{"T", "T", func(_ *evaluator, a tropical.Matrix) tropical.Matrix { return a.T() },
		"A^T, or A', is the transpose."},
	{"-", "−", func(_ *evaluator, a tropical.Matrix) tropical.Matrix { return a.Conj() },
		"A^-, or A⁻, is the conjugate: the transpose, with each entry other than 𝟘 inverted."},
	{"*", "*", func(e *evaluator, a tropical.Matrix) tropical.Matrix { return must(e.square(a).Star(e.options...)) },
		"A^* is the Kleene star I ⊕ A ⊕ A² ⊕ …, which exists when Tr A ≤ 𝟙."},
	{"+", "+", func(e *evaluator, a tropical.Matrix) tropical.Matrix {
		return must(e.square(a).KleenePlus(e.options...))
	}, "A^+, or A⁺, is A ⊕ A² ⊕ A³ ⊕ …, which exists when Tr A ≤ 𝟙."},
}

func findPostfix(typed string) *postfix {
	return find(postfixes, func(op postfix) bool { return op.typed == typed })
}

func postfixSigns() string {
	var signs []string
	for _, op := range postfixes {
		signs = append(signs, op.typed)
	}
	return strings.Join(signs, " ")
}

// A relation compares two sides entry by entry, in the semifield's order.
type relation struct {
	sign  string
	token lex.Kind
	holds func(order int) bool // of one pair of entries
	once  bool                 // it need hold for only one pair
}

var relations = []relation{
	{"≤", lex.Leq, func(order int) bool { return order <= 0 }, false},
	{"≥", lex.Geq, func(order int) bool { return order >= 0 }, false},
	{"=", lex.Eq, func(order int) bool { return order == 0 }, false},
	{"<", lex.Less, func(order int) bool { return order < 0 }, false},
	{">", lex.Greater, func(order int) bool { return order > 0 }, false},
	{"≠", lex.NotEq, func(order int) bool { return order != 0 }, true},
}

func findRelation(kind lex.Kind) *relation {
	return find(relations, func(r relation) bool { return r.token == kind })
}

// A function is called by name.
type function struct {
	name       string
	parameters []string
	results    []string // the usual names of its results, if there are several
	operator   bool     // it needs no parentheses, as in tr A
	ofSizes    bool     // its arguments are ordinary whole numbers
	// constant, if set, gives the value of the name alone.
	constant func(tropical.Semifield) value
	apply    func(e *evaluator, args []value) value
	help     string
}

// maxResults is the most results that a function has.
const maxResults = 2

var (
	oneMatrix   = []string{"A"}
	twoMatrices = []string{"A", "B"}
)

var functions = []function{
	{name: "tr", parameters: oneMatrix, operator: true,
		help:  "The trace: the ⊕ of the diagonal entries.",
		apply: ofSquare(func(_ *evaluator, a tropical.Matrix) tropical.Scalar { return a.Trace() })},
	{name: "Tr", parameters: oneMatrix, operator: true,
		help:  "tr A ⊕ tr A² ⊕ … ⊕ tr Aⁿ, for A of order n.",
		apply: ofSquare(func(e *evaluator, a tropical.Matrix) tropical.Scalar { return a.Tr(e.options...) })},
	{name: "det", parameters: oneMatrix, operator: true,
		help: "The tropical determinant: the weight of the best assignment.",
		apply: ofSquare(func(e *evaluator, a tropical.Matrix) tropical.Scalar {
			return must(tropical.Det(a, e.options...)).Value
		})},
	{name: "radius", parameters: oneMatrix,
		help: "The spectral radius: the greatest mean weight of a cycle.",
		apply: ofSquare(func(e *evaluator, a tropical.Matrix) tropical.Scalar {
			return must(tropical.MaxCycleMean(a, e.options...)).Mean
		})},
	{name: "cycletime", parameters: oneMatrix,
		help: "The cycle-time vector: how fast each entry of x(k+1) = Ax(k) grows in the long run.",
		apply: func(e *evaluator, args []value) value {
			return matrixValue(must(tropical.CycleTime(e.square(e.matrix(args[0])), e.options...)).Vector)
		}},
	{name: "basis", parameters: oneMatrix,
		help:  "The columns of A that are not combinations of the others, in their order.",
		apply: func(e *evaluator, args []value) value { return matrixValue(e.matrix(args[0]).Basis(e.options...)) }},
	{name: "canonical", parameters: oneMatrix,
		help: "The columns of A, sorted, each scaled so that its last entry other than 𝟘 is 𝟙.",
		apply: func(e *evaluator, args []value) value {
			return matrixValue(e.matrix(args[0]).Canonical(e.options...))
		}},
	{name: "refine", parameters: twoMatrices, results: []string{"Â", "B̂"},
		help: "Both sides of Ax ≤ Bx, without the entries that cannot matter (Lemma 5). Write A, B = refine(A0, B0).",
		apply: func(e *evaluator, args []value) value {
			refined := tropical.Refine(e.alike(args[0], args[1]))
			return value{form: several, items: []value{matrixValue(refined.A), matrixValue(refined.B)}}
		}},
	{name: "solve", parameters: twoMatrices,
		help: "The matrix S whose columns generate every solution of Ax ≤ Bx.",
		apply: func(e *evaluator, args []value) value {
			a, b := e.alike(args[0], args[1])
			return matrixValue(must(tropical.Solve(a, b, e.options...)).S)
		}},
	{name: "diag", parameters: []string{"x"},
		help: "The diagonal matrix of a vector.", apply: (*evaluator).diagonal},
	{name: "rows", parameters: oneMatrix, help: "The number of rows.",
		apply: func(e *evaluator, args []value) value { return scalarValue(e.field.Int(rows(e.matrix(args[0])))) }},
	{name: "cols", parameters: oneMatrix, help: "The number of columns.",
		apply: func(e *evaluator, args []value) value { return scalarValue(e.field.Int(cols(e.matrix(args[0])))) }},
	{name: "I", parameters: []string{"n"}, ofSizes: true,
		help:     "The identity matrix of order n. I alone takes its order from what it meets.",
		constant: func(field tropical.Semifield) value { return value{form: identity, x: field.One()} },
		apply:    func(e *evaluator, args []value) value { return matrixValue(e.field.Identity(args[0].size)) }},
	{name: "O", parameters: []string{"m", "n"}, ofSizes: true,
		help:     "The m×n matrix of 𝟘. O alone, like 𝟘, takes its size from what it meets.",
		constant: func(field tropical.Semifield) value { return scalarValue(field.Zero()) },
		apply: func(e *evaluator, args []value) value {
			return matrixValue(e.field.Zeros(args[0].size, args[1].size))
		}},
}

// foreignFunctions says what to write for the names that other languages use.
var foreignFunctions = map[string]string{
	"trace": "tr(A)", "transpose": "A^T", "conj": "A^-", "inv": "A^-", "star": "A^*", "eye": "I or I(n)",
	"identity": "I or I(n)", "zeros": "O(m, n)", "size": "rows(A) or cols(A)", "eig": "radius(A)", "rho": "radius(A)",
	"ρ": "radius(A)", "print": "the formula alone", "disp": "the formula alone",
	"tropical": "Go in a cell of its own, without %%math",
}

func findFunction(name string) *function {
	return find(functions, func(f function) bool { return f.name == name })
}

func (f *function) usage() string { return f.name + "(" + strings.Join(f.parameters, ", ") + ")" }

func ofSquare(f func(*evaluator, tropical.Matrix) tropical.Scalar) func(*evaluator, []value) value {
	return func(e *evaluator, args []value) value { return scalarValue(f(e, e.square(e.matrix(args[0])))) }
}

func find[T any](table []T, wanted func(T) bool) *T {
	if at := slices.IndexFunc(table, wanted); at >= 0 {
		return &table[at]
	}
	return nil
}
