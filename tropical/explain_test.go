package tropical

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

func mustExplain(t require.TestingT, A, B Matrix, opts ...Option) *Derivation {
	d, err := Explain(A, B, opts...)
	require.NoError(t, err)
	return d
}

func TestExplainReproducesEveryValueOfThePaper(t *testing.T) {
	eachStoredCase(t, "paper.json", func(t *testing.T, c storedCase, A, B, S Matrix) {
		f, d := A.field, mustExplain(t, A, B)
		requireSameMatrix(t, c.RefinedA.in(f, 0), d.Refinement.A)
		requireSameMatrix(t, c.RefinedB.in(f, 0), d.Refinement.B)
		require.Len(t, d.Candidates, len(c.Candidates))
		for k, want := range c.Candidates {
			got := d.Candidates[k]
			for i, column := range want.Columns {
				require.Equal(t, column-1, got.Columns[i])
			}
			requireSameMatrix(t, want.H.in(f, 0), got.H)
			requireSameMatrix(t, want.F.in(f, 0), got.F)
			require.Equal(t, carryScalar(want.Trace.Scalar, f), got.Trace)
			require.Equal(t, want.Accepted, got.Accepted)
			if want.Accepted {
				requireSameMatrix(t, want.Star.in(f, 0), got.Star)
			}
		}
		requireSameMatrix(t, S, d.S.Canonical())
	})
}

func TestEveryRouteGivesTheStoredBasis(t *testing.T) {
	for _, file := range []string{"paper.json", "systems.json"} {
		eachStoredCase(t, file, func(t *testing.T, c storedCase, A, B, S Matrix) {
			requireSameMatrix(t, S, rowByRow(A, B, configure(nil)))
			solution, err := Solve(A, B)
			require.NoError(t, err)
			requireSameMatrix(t, S, solution.S)
			require.Equal(t, c.Regular, solution.Regular)
			if !c.Regular {
				S = S.Cols()
			}
			for _, pruning := range []Pruning{Criteria, Closure} {
				d := mustExplain(t, A, B, WithPruning(pruning))
				require.Equal(t, c.Regular, d.Regular)
				requireSameMatrix(t, S, d.S.Canonical())
			}
		})
	}
}

func TestRoutesAgreeOnRandomSystems(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		A, B := drawInequality(t)
		S := rowByRow(A, B, configure(nil))
		require.True(t, A.Mul(S).Leq(B.Mul(S)))
		for j := range S.cols {
			require.False(t, S.Cols(slices.Delete(upTo(S.cols), j, j+1)...).Spans(S.Col(j)))
		}
		solution, err := Solve(A, B)
		require.NoError(t, err)
		requireSameMatrix(t, S, solution.S)
		if !solution.Regular {
			S = S.Cols()
		}
		for _, pruning := range []Pruning{Criteria, NoPruning, Closure} {
			d := mustExplain(t, A, B, WithPruning(pruning))
			require.Equal(t, solution.Regular, d.Regular)
			requireSameMatrix(t, S, d.S.Canonical())
		}
	})
}

func TestEachCandidateProvesItsVerdict(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		A, B := drawInequality(t)
		d := mustExplain(t, A, B)
		for _, c := range d.Candidates {
			require.True(t, c.G.IsRowMonomial())
			require.Equal(t, c.H.Pow(A.cols).Trace(), c.Trace)
			star, err := c.H.Star()
			if c.Accepted {
				require.NoError(t, err)
				requireSameMatrix(t, star, c.Star)
				require.True(t, d.System.Holds(c.Star))
			} else {
				require.Error(t, err)
				requireCycleAboveOne(t, c.H, c.Cycle)
			}
		}
		for j, origin := range d.Origins {
			requireSameMatrix(t, d.Candidates[origin.Candidate].Star.Col(origin.Column), d.S.Col(j))
		}
	})
}

func TestClosureReachesExactlyTheAcceptedCandidates(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		A, B := drawInequality(t)
		var accepted, reached [][]int
		for c, err := range Candidates(A, B) {
			require.NoError(t, err)
			if c.Accepted {
				accepted = append(accepted, c.Columns)
			}
		}
		d := mustExplain(t, A, B, WithPruning(Closure))
		for _, c := range d.Candidates {
			reached = append(reached, c.Columns)
		}
		require.Equal(t, accepted, reached)
		var check func(choices []Choice, columns []int)
		check = func(choices []Choice, columns []int) {
			for _, choice := range choices {
				columns := append(slices.Clone(columns), choice.Col)
				switch {
				case choice.Candidate >= 0:
					require.Equal(t, d.Candidates[choice.Candidate].Columns, columns)
				case choice.Next == nil:
					require.False(t, choice.Cycle.Weight.Leq(A.field.One()))
				}
				check(choice.Next, columns)
			}
		}
		check(d.Tree, nil)
	})
}

var (
	example1A, example1B = MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1"), MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")
	example2A, example2B = MaxPlus.MustParse(". . . 0 4 2 6; . 5 6 . . . 2"), MaxPlus.MustParse("0 1 5 . . . .; 3 . . 0 2 4 .")
)

func TestExample1NamesItsCutAndKeepsThePapersColumns(t *testing.T) {
	d := mustExplain(t, example1A, example1B)
	requireSameMatrix(t, MaxPlus.MustParse("0 2; 0 2; . 0"), d.S)
	require.Len(t, d.Tree, 1)
	require.Len(t, d.Tree[0].Cuts, 1)
	cut := d.Tree[0].Cuts[0]
	require.Equal(t, []int{2, 1}, []int{cut.Criterion, cut.Row})
	require.Equal(t, []int{1}, cut.Removed)
	requireSameMatrix(t, MaxPlus.MustParse("1 1 2"), cut.Bounds)
	require.Len(t, mustExplain(t, example1A, example1B, WithPruning(NoPruning)).Candidates, 4)
}

func TestAsPrintedMakesBothMistakes(t *testing.T) {
	printed := mustExplain(t, example2A, example2B, WithPruning(AsPrinted))
	require.Equal(t, 12, printed.S.cols)
	missed := MaxPlus.MustParse("-100 -100 0 -100 -100 2 -100").T()
	require.True(t, printed.System.Holds(missed))
	require.False(t, printed.S.Spans(missed))
	require.True(t, mustExplain(t, example2A, example2B).S.Spans(missed))

	losesOne := mustExplain(t, MaxPlus.MustParse(". . 0; . . -1"), MaxPlus.MustParse(". -1 .; 0 -2 ."), WithPruning(AsPrinted))
	require.True(t, losesOne.Regular)
	require.False(t, losesOne.S.Spans(MaxPlus.MustParse("0; .; .")))

	losesAll := mustExplain(t, MaxPlus.MustParse(". 2 .; . 2 .; . . 2"), MaxPlus.MustParse(". . -1; 1 . 2; -2 -1 ."), WithPruning(AsPrinted))
	require.False(t, losesAll.Regular)
}

func TestExplainStopsAtItsLimits(t *testing.T) {
	_, err := Explain(example2A, example2B, WithCandidateLimit(8))
	require.ErrorContains(t, err, "more than 8 G's")
	require.ErrorContains(t, err, "Solve")
	require.Len(t, mustExplain(t, example2A, example2B, WithCandidateLimit(9)).Candidates, 9)

	_, err = Explain(example2A, example2B, WithMemoryLimit(4096))
	require.ErrorContains(t, err, "memory limit of 4 KiB")

	_, err = Explain(example2A, example2B, WithCandidateLimit(0))
	require.ErrorContains(t, err, "at least 1")
}

func TestAnyOfSeveralContextsStopsTheWork(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, opts := range [][]Option{
		{WithContext(cancelled)},
		{WithContext(cancelled), WithContext(t.Context())},
		{WithContext(t.Context()), WithContext(cancelled)},
	} {
		_, err := Explain(example2A, example2B, opts...)
		require.ErrorIs(t, err, context.Canceled)
		_, err = example1A.Star(opts...)
		require.Error(t, err)
		require.PanicsWithError(t, "tropical: stopped: context canceled", func() { example1A.Pow(5, opts...) })
	}
	first, cancelFirst := context.WithCancel(t.Context())
	cfg := configure([]Option{WithContext(first), WithContext(t.Context())})
	cancelFirst()
	<-cfg.ctx.Done()
	require.ErrorIs(t, cfg.stopped(), context.Canceled)
}

func TestCandidatesAreLazy(t *testing.T) {
	// 20²⁰ G's, of which the loop takes three.
	A := MaxPlus.Zeros(20, 21).mapEntries(func(_, j int) Scalar { return MaxPlus.Int(j / 20) })
	B := A.mapEntries(func(int, int) Scalar { return MaxPlus.One() })
	seen := 0
	for c, err := range Candidates(A, B, WithPruning(NoPruning)) {
		require.NoError(t, err)
		require.Equal(t, seen, c.Columns[19])
		if seen++; seen == 3 {
			break
		}
	}
	require.Equal(t, 3, seen)

	var errs []error
	for _, err := range Candidates(A, example1B) {
		errs = append(errs, err)
	}
	require.Len(t, errs, 1)
	require.ErrorContains(t, errs[0], "shapes must be the same")

	require.PanicsWithError(t, "tropical: 𝟘 has no inverse", func() {
		for range Candidates(A, B) {
			MaxPlus.Zero().Inv()
		}
	})
}
