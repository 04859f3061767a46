package exercise

import (
	"fmt"

	"github.com/tropkernel/tropkernel/tropical"
)

func poseSystem(name string, k *kind, given ...tropical.Matrix) Exercise {
	e := pose(name, k, given...)
	e.require(shape(given[0]) == shape(given[1]), "A is %s but B is %s", shape(given[0]), shape(given[1]))
	return e
}

// Basis asks for a basis of the span of A's columns, as the columns of a
// matrix, in any order and any scaling.
func Basis(name string, A tropical.Matrix) Exercise { return pose(name, basisKind, A) }

var basisKind = &kind{id: "basis", question: "Find a basis of the span of the columns of $A$.", shown: []string{"A"}, judge: judgeBasis}

func judgeBasis(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	A := given[0]
	return judgeSpan(A, answer, opts, func(x tropical.Matrix) string {
		if A.Spans(x, opts...) {
			return ""
		}
		return "is not a combination of the columns of A"
	}, func(j int) string {
		return fmt.Sprintf("column %d of A is not in your span: %s", j+1, vector(A.Col(j)))
	})
}

// Generators asks for the S of Ax ≤ Bx: independent columns that generate every
// solution, in any order and any scaling, or "none" if only 𝟘 is a solution. A
// wrong answer is shown a column that breaks a row, a solution outside its
// span, or how a redundant column is made of the others.
func Generators(name string, A, B tropical.Matrix) Exercise {
	return poseSystem(name, generatorsKind, A, B)
}

var generatorsKind = &kind{
	id: "generators", question: "Find a matrix $S$ of independent columns that generate every solution of $Ax ≤ Bx$.",
	shown: []string{"A", "B"}, judge: judgeGenerators, judgeWorksheet: judgeGeneratorsWorksheet,
}

func judgeGenerators(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	A, B := given[0], given[1]
	S := must(tropical.Solve(A, B, opts...)).S
	return judgeSpan(S, answer, opts, func(x tropical.Matrix) string {
		return broken(A.Mul(x, opts...), B.Mul(x, opts...))
	}, func(j int) string {
		return "this solution is not in your span: " + vector(S.Col(j))
	})
}

// judgeSpan judges an answer that should be a basis of the span of want. The
// functions word the witnesses: why a vector is outside that span, if it is,
// and that a column of want is missing.
func judgeSpan(want, answer tropical.Matrix, opts []tropical.Option, outside func(tropical.Matrix) string, missing func(int) string) string {
	n := height(want)
	switch {
	case isNone(answer):
		answer = want.Semifield().Zeros(n, 0)
	case height(answer) == 1 && width(answer) == n:
		answer = answer.T()
	case height(answer) != n:
		return fmt.Sprintf("your answer is %s, and should have %d rows, with one vector in each column", shape(answer), n)
	}
	for j := range width(answer) {
		if fault := outside(answer.Col(j)); fault != "" {
			return fmt.Sprintf("column %d %s", j+1, fault)
		}
	}
	for j := range width(want) {
		if !answer.Spans(want.Col(j), opts...) {
			return missing(j)
		}
	}
	// From the right, so that of two proportional columns the later one is blamed.
	for j := width(answer) - 1; j >= 0; j-- {
		switch column, others := answer.Col(j), upTo(width(answer), j); {
		case column.IsZero():
			return fmt.Sprintf("column %d is redundant: it is all 𝟘", j+1)
		case answer.Cols(others...).Spans(column, opts...):
			return fmt.Sprintf("column %d is redundant: it equals %s", j+1, combination(answer, others, column))
		}
	}
	return ""
}

// Solution asks for any regular solution of Ax ≤ Bx, or "none".
func Solution(name string, A, B tropical.Matrix) Exercise {
	return poseSystem(name, solutionKind, A, B)
}

var solutionKind = &kind{id: "solution", question: "Find a regular solution of $Ax ≤ Bx$.", shown: []string{"A", "B"}, judge: judgeSolution}

func judgeSolution(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	A, B := given[0], given[1]
	if isNone(answer) {
		if must(tropical.Solve(A, B, opts...)).Regular {
			return "there is a regular solution"
		}
		return ""
	}
	x, fault := fit(answer, width(A), 1)
	if fault != "" {
		return fault
	}
	if fault := broken(A.Mul(x, opts...), B.Mul(x, opts...)); fault != "" {
		return "your vector " + fault
	}
	if i, _, found := firstEntry(x, func(i, _ int) bool { return x.At(i, 0).IsZero() }); found {
		return fmt.Sprintf("your vector is a solution, but not a regular one: entry %d is 𝟘", i+1)
	}
	return ""
}

// Missed asks for a counterexample to the claim that S generates every regular
// solution of Ax ≤ Bx: a regular solution outside the span of S, or "none".
func Missed(name string, A, B, S tropical.Matrix) Exercise {
	e := poseSystem(name, missedKind, A, B, S)
	e.require(height(S) == width(A), "there are %d unknowns, but S is %s", width(A), shape(S))
	return e
}

var missedKind = &kind{
	id: "missed", question: "Find a regular solution of $Ax ≤ Bx$ that is not a combination of the columns of $S$.",
	shown: []string{"A", "B", "S"}, judge: judgeMissed,
}

func judgeMissed(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	A, B, S := given[0], given[1], given[2]
	if isNone(answer) {
		// A span is closed, so if it lacks a generator it lacks the regular solutions near it.
		if solution := must(tropical.Solve(A, B, opts...)); solution.Regular && !S.Spans(solution.S, opts...) {
			return "there is a regular solution that S misses"
		}
		return ""
	}
	if fault := judgeSolution(given, answer, opts); fault != "" {
		return fault
	}
	if x, _ := fit(answer, width(A), 1); S.Spans(x, opts...) {
		return "your vector is a solution, but S has it: it equals " + combination(S, upTo(width(S), -1), x)
	}
	return ""
}
