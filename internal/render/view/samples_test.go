package view_test

import (
	"time"

	"github.com/tropkernel/tropkernel/tropical"
)

var semifields = []tropical.Semifield{tropical.MaxPlus, tropical.MinPlus, tropical.MaxTimes, tropical.MinTimes}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// carrier parses max-plus integers and carries them into f, by the isomorphism
// that takes 1 to −1, 2 or 1/2.
func carrier(f tropical.Semifield) func(string) tropical.Matrix {
	unit := f.MustParseScalar([]string{"1", "-1", "2", "1/2"}[f])
	return func(text string) tropical.Matrix {
		m := tropical.MaxPlus.MustParse(text)
		rows, cols := m.Dims()
		return f.Build(rows, cols, func(i, j int) tropical.Scalar {
			if power, finite := m.At(i, j).Int64(); finite {
				return unit.Pow(int(power))
			}
			return f.Zero()
		})
	}
}

type sample struct {
	name  string
	value any
}

// samples returns a value for each kind of result and each of its outcomes.
// Systems with names use the given three.
func samples(f tropical.Semifield, names []string) []sample {
	m := carrier(f)
	one := tropical.System{A: m("0 2 3; . -1 3; 3 2 -1"), B: m("2 -1 2; 1 0 2; -1 3 1")}
	two := tropical.System{A: m(". . . 0 4 2 6; . 5 6 . . . 2"), B: m("0 1 5 . . . .; 3 . . 0 2 4 .")}
	trap := tropical.System{A: m(". . 0; . . -1"), B: m(". -1 .; 0 -2 .")}
	named := tropical.System{A: one.A.WithLabels(names, names), B: one.B}
	affine := tropical.System{A: m(". 0; 0 .; . ."), C: m(".; .; 1"), B: m("2 .; . 1; 0 0"), D: m("0; 3; .")}
	irregular := tropical.System{A: m("0 . .; . 0 ."), B: m(". . .; . . 1")}
	impossible := tropical.System{A: m("1 .; . 1"), B: m(". 0; 0 .")}
	infeasible := tropical.System{A: m("0; ."), C: m(".; 2"), B: m(".; 0"), D: m("1; .")}
	network := m("2 5 .; 3 3 .; . 1 6").WithLabels(names, names)
	d := must(one.Explain())
	closure := must(two.Explain(tropical.WithPruning(tropical.Closure)))
	halfway := two.Begin().Keep("b12").Keep("b21")
	doomed := tropical.System{A: m("1 . .; . 1 .; 0 . ."), B: m(". 0 0; 0 . .; . . 0")}
	S := must(named.Solve()).S
	return []sample{
		{"scalar", m("-3").At(0, 0).Root(2)},
		{"zero", f.Zero()},
		{"scalars", []tropical.Scalar{f.One(), f.Zero(), m("-1").At(0, 0)}},
		{"matrix", one.A},
		{"matrix-labelled", named.A},
		{"matrix-empty", f.Zeros(3, 0)},
		{"matrices", []tropical.Matrix{one.A.Col(0), one.B.Row(0)}},
		{"system", named},
		{"system-affine", affine},
		{"system-invalid", tropical.System{A: one.A, B: two.B}},
		{"refinement", tropical.Refine(one.A, one.B)},
		{"example1", d},
		{"example2", must(two.Explain())},
		{"derivation-named", must(named.Explain(tropical.WithPruning(tropical.NoPruning)))},
		{"derivation-closure", closure},
		{"derivation-corrected", must(trap.Explain())},
		{"derivation-as-printed", must(trap.Explain(tropical.WithPruning(tropical.AsPrinted)))},
		{"derivation-affine", must(affine.Explain())},
		{"derivation-equation", must(tropical.System{A: m("0 1"), B: m("2 0"), Relation: tropical.Eq}.Explain())},
		{"derivation-blocked", must(irregular.Explain())},
		{"derivation-rejected", must(impossible.Explain())},
		{"derivation-trivial", must(tropical.Explain(m("0 0"), m("1 1")))},
		{"worksheet", two.Begin()},
		{"worksheet-cut", named.Begin().Keep("b11")},
		{"worksheet-rejected", halfway},
		{"worksheet-back", halfway.Back()},
		{"worksheet-accepted", halfway.Back().Back().Keep("b11").Keep("b21")},
		{"worksheet-finished", named.Begin().Keep("b11").Finish()},
		{"worksheet-doomed", doomed.Begin().Keep("b12").Keep("b21")},
		{"worksheet-abandoned", doomed.Begin(tropical.WithPruning(tropical.Closure)).Keep("b12").Keep("b21")},
		{"worksheet-as-printed", trap.Begin(tropical.WithPruning(tropical.AsPrinted)).Keep("b12").Keep("b22")},
		{"worksheet-affine-equation", tropical.System{A: m("0 1"), B: m("2 ."), D: m("0"), Relation: tropical.Eq}.Begin().Keep("b13").Keep("b22")},
		{"worksheet-blocked", irregular.Begin()},
		{"worksheet-trivial", tropical.Begin(m("0 0"), m("1 1"))},
		{"hint", two.Begin().Keep("b13").Hint()},
		{"hint-back", halfway.Hint()},
		{"worksheet-entry", one.Begin().Keep("b11").Entry(1, 1)},
		{"branch", halfway.Tree()[1]},
		{"candidate-accepted", d.Candidates[0]},
		{"candidate-rejected", d.Candidates[1]},
		{"candidates", d.Candidates},
		{"cycle", d.Candidates[1].Cycle},
		{"choices", closure.Tree},
		{"cut", d.Tree[0].Cuts[0]},
		{"choice", closure.Tree[0]},
		{"origin", d.Origins[1]},
		{"origins", d.Origins},
		{"solution", must(one.Solve())},
		{"solution-named", must(named.Solve())},
		{"solution-irregular", must(irregular.Solve())},
		{"solution-empty", must(impossible.Solve())},
		{"solution-affine", must(affine.Solve())},
		{"solution-infeasible", must(infeasible.Solve())},
		{"count", tropical.Count{Generators: 1234567, Regular: true}},
		{"progress", tropical.Progress{Generators: 12345, Fraction: 0.37, Elapsed: 2340 * time.Millisecond}},
		{"progress-done", tropical.Progress{Generators: 54321, Fraction: 1, Elapsed: 7 * time.Second, Done: true}},
		{"feasible", must(named.SolveOne())},
		{"infeasible", must(impossible.SolveOne())},
		{"infeasible-affine", must(infeasible.SolveOne())},
		{"obstacle", must(impossible.SolveOne()).Obstruction[0]},
		{"term", impossible.A.Terms()[0]}, {"terms", impossible.A.Terms()},
		{"one-sided", must(tropical.SolveLeq(m("0 2 .; 1 0 ."), m("4; 3")))},
		{"one-sided-unique", must(tropical.SolveEq(m("0 2; 1 0"), m("4; 3")))},
		{"one-sided-many", must(tropical.SolveEq(m("0 2 2; 1 0 0"), m("4; 3")))},
		{"one-sided-none", must(tropical.SolveEq(m("0 0; 1 1"), m("4; 3")))},
		{"fixed-point", must(tropical.SolveFixedPoint(m("0 -1; . -2"), m("1; 2")))},
		{"fixed-point-none", must(tropical.SolveFixedPoint(network, m("1; 2; .")))},
		{"separated", must(tropical.SolveSeparated(m("0 1; 2 0"), m("1; 2")))},
		{"optimum", must(affine.Minimize(m("0 1")))},
		{"optimum-unbounded", must(affine.Maximize(m("0 1")))},
		{"optimum-zero", must(one.Minimize(m("0 1 0")))},
		{"optimum-infeasible", must(infeasible.Maximize(m("0")))},
		{"spectrum", must(tropical.Eigen(network))},
		{"spectrum-tied", must(tropical.Eigen(m(". 1 0; 1 . 2; 0 0 .")))},
		{"spectrum-acyclic", must(tropical.Eigen(m(". 1; . .")))},
		{"eigenspace", must(tropical.Eigen(m("1 5; 2 3"))).Eigenspaces[0]},
		{"cycle-mean", must(tropical.MaxCycleMean(m("1 5; 2 3")))},
		{"determinant", must(tropical.Det(named.A))},
		{"determinant-singular", must(tropical.Det(m("0 1; 1 2")))},
		{"determinant-zero", must(tropical.Det(m("0 . .; 1 . .; 1 2 3")))},
		{"member", must(tropical.Member(S, m("3; 3; 0")))},
		{"not-member", must(tropical.Member(S, m("3; 1; 0")))},
		{"cones-equal", must(tropical.CompareCones(S, d.S))},
		{"cones-nested", must(tropical.CompareCones(S, f.Identity(3)))},
	}
}
