package tropical

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

var (
	firstExample = System{A: MaxPlus.MustParse("0 2 3; . -1 3; 3 2 -1"), B: MaxPlus.MustParse("2 -1 2; 1 0 2; -1 3 1")}

	secondExample = System{
		A: MaxPlus.MustParse(". . . 0 4 2 6; . 5 6 . . . 2"), B: MaxPlus.MustParse("0 1 5 . . . .; 3 . . 0 2 4 ."),
	}
)

func refusal(w Worksheet, entry string) (err error) {
	defer catch(&err)
	w.Keep(entry)
	return nil
}

func TestWorksheetWalksThroughExampleTwo(t *testing.T) {
	w := secondExample.Begin()
	require.Equal(t, []string{"b11", "b12", "b13"}, w.Choices())
	w = w.Keep("b12")
	require.Equal(t, []string{"b21", "b24", "b25", "b26"}, w.Choices())
	requireSameMatrix(t, MaxPlus.MustParse(". 1 . . . . ."), w.G())
	requireSameMatrix(t, MaxPlus.MustParse("-1 0 4 -1 3 1 5"), w.H().Row(1))
	w = w.Keep("b21")
	require.Empty(t, w.Choices())
	require.Equal(t, MaxPlus.Int(3), w.Candidates()[0].Trace)
	w = w.Back()
	require.Equal(t, []string{"b24", "b25", "b26"}, w.Choices())

	w = w.Back()
	require.Equal(t, []string{"b11", "b12", "b13"}, w.Choices(), "a branch that was left halfway is still open")
	require.Equal(t, w, w.Back())
	require.Equal(t, []string{"b24", "b25", "b26"}, w.Keep("b12").Choices())
	w = w.Keep("b11").Keep("b21").Back().Back()
	require.Equal(t, []string{"b12", "b13"}, w.Choices())
	require.Equal(t, 7, w.S().cols)
	require.True(t, w.ByHand())
	require.False(t, w.Done())

	w = w.Finish()
	require.True(t, w.Done())
	require.Len(t, w.Candidates(), 9)
	require.Equal(t, 16, w.S().cols)
	require.False(t, w.Back().Back().Finish().ByHand())
	require.Equal(t, `Begin(…).Keep("b12").Keep("b21").Back().Back().Keep("b11").Keep("b21").Back().Back().Finish()`,
		w.String())
}

// drawWorkableSystem draws any kind of system whose tree can be walked in a moment.
func drawWorkableSystem(t *rapid.T) System {
	A, B := drawInequality(t)
	s, f := System{A: A, B: B}, A.field
	switch rapid.SampledFrom([]string{"≤", "≤", "≥", "=", "wide", "tall"}).Draw(t, "kind") {
	case "≥":
		s = System{A: B, B: A, Relation: Geq}
	case "=":
		rows := upTo(min(2, A.rows))
		s = System{A: A.Rows(rows...), B: B.Rows(rows...), Relation: Eq}
	case "wide":
		s = System{A: drawTiedMatrix(t, f, 2, 12), B: drawTiedMatrix(t, f, 2, 12)}
	case "tall":
		idle := f.Zeros(8, A.cols)
		s = System{A: idle.Stack(A), B: idle.Stack(B)}
	}
	if rapid.IntRange(0, 2).Draw(t, "affine") == 2 {
		s.C, s.D = drawTiedMatrix(t, f, s.A.rows, 1), drawTiedMatrix(t, f, s.A.rows, 1)
	}
	return s
}

// wander makes random steps, and sometimes leaves a branch halfway or calls Finish.
func wander(t *rapid.T, w Worksheet, visit func(Worksheet)) Worksheet {
	patience := rapid.SampledFrom([]int{-1, -1, 0, 3, 10}).Draw(t, "steps before Finish")
	for step := 0; !w.Done(); step++ {
		visit(w)
		switch choices := w.Choices(); {
		case step == patience:
			w = w.Finish()
		case len(choices) == 0 || step < 30 && rapid.IntRange(0, 4).Draw(t, "back") == 4:
			w = w.Back()
		default:
			w = w.Keep(rapid.SampledFrom(choices).Draw(t, "entry"))
		}
	}
	return w
}

func TestAnyOrderOfChoicesReachesWhatExplainDoes(t *testing.T) {
	for _, pruning := range []Pruning{Criteria, NoPruning, Closure, AsPrinted} {
		testenv.Check(t, func(t *rapid.T) {
			s := drawWorkableSystem(t)
			d, err := s.Explain(WithPruning(pruning), WithCandidateLimit(100))
			if err != nil {
				require.ErrorContains(t, err, "more than 100 G's")
				t.SkipNow()
			}
			A, B := s.mustCone()
			w := wander(t, s.Begin(WithPruning(pruning)), func(w Worksheet) {
				require.True(t, A.Mul(w.S()).Leq(B.Mul(w.S())))
			})
			requireSameMatrix(t, d.S.Canonical(), w.S().Canonical())
			if points, rays := w.PointsAndRays(); s.IsAffine() {
				requireSameMatrix(t, d.Points.Canonical(), points.Canonical())
				requireSameMatrix(t, d.Rays.Canonical(), rays.Canonical())
			}
			found := w.Candidates()
			for j, origin := range w.Origins() {
				requireSameMatrix(t, found[origin.Candidate].Star.Col(origin.Column), w.S().Col(j))
			}
			slices.SortFunc(found, func(a, b Candidate) int { return slices.Compare(a.Columns, b.Columns) })
			require.Equal(t, d.Candidates, found)
			requireSameTree(t, d.Tree, w.Tree(), false)
			requireSameMatrix(t, d.S, s.Begin(WithPruning(pruning)).Finish().S())
		})
	}
}

func requireSameTree(t require.TestingT, want []Choice, got []Branch, doomed bool) {
	require.Len(t, got, len(want))
	for k, b := range got {
		require.Equal(t, want[k].Col, b.Col)
		require.Equal(t, want[k].Cuts, b.Cuts)
		require.True(t, b.Closed)
		require.False(t, doomed && len(b.Cycle.Nodes) == 0, "a doomed branch stays doomed")
		requireSameTree(t, want[k].Next, b.Next, len(b.Cycle.Nodes) > 0)
	}
}

func TestKeepTakesTheOpenEntriesAndRefusesTheRest(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		s := drawWorkableSystem(t)
		visits := 0
		wander(t, s.Begin(WithPruning(Pruning(rapid.IntRange(0, 3).Draw(t, "pruning")))), func(w Worksheet) {
			if visits++; visits > 8 {
				return
			}
			before, S, open := w.Tree(), w.S(), []string{}
			for i := range w.Refinement().B.rows {
				for j := range w.Refinement().B.cols {
					if e := w.Entry(i, j); e.State == EntryOpen {
						require.NoError(t, refusal(w, e.Name))
						open = append(open, e.Name)
					} else {
						require.EqualError(t, refusal(w, e.Name), "tropical: "+e.Reason)
						require.Contains(t, e.Reason, typeset("b", i, j))
					}
				}
			}
			require.Equal(t, open, w.Choices())
			hint := w.Hint()
			require.Len(t, hint.Options, len(open))
			require.Equal(t, len(open) > 0, slices.Contains(open, hint.Keep))
			require.Equal(t, before, w.Tree(), "a worksheet never changes")
			requireSameMatrix(t, S, w.S())
		})
	})
}

func TestCallsReplayTheWorksheet(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		s := drawWorkableSystem(t)
		want, got := wander(t, s.Begin(), func(Worksheet) {}), s.Begin()
		for _, call := range want.Calls() {
			switch call {
			case "Back()":
				got = got.Back()
			case "Finish()":
				got = got.Finish()
			default:
				got = got.Keep(strings.Split(call, `"`)[1])
			}
		}
		require.Equal(t, want, got)
		require.Equal(t, !slices.Contains(want.Calls(), "Finish()"), want.ByHand())
	})
}

func TestRefusalsGiveTheirReasons(t *testing.T) {
	one, two := firstExample.Begin(), secondExample.Begin()
	alone := Begin(MaxPlus.MustParse(". . 0; . . 1"), MaxPlus.MustParse("0 . .; 2 1 ."))
	reversed := Begin(MinPlus.MustParse(". . 0 .; . . . -9"), MinPlus.MustParse("0 0 . .; -2 -1 . ."))
	idle := Begin(MaxPlus.MustParse("0 0; 1 ."), MaxPlus.MustParse("1 1; . 0"))
	blocked := Begin(MaxPlus.MustParse("1 .; 1 ."), MaxPlus.MustParse(". 0; . ."))
	for _, c := range []struct {
		w           Worksheet
		entry, want string
	}{
		{two, "b14", "b₁₄ is 𝟘"},
		{one, "b12", "b₁₂ is 𝟘 in B̂: refinement dropped it, because a₁₂ = 2 > -1 = b₁₂"},
		{two.Keep("b11"), "b24", "criterion 2 removed b₂₄, because with b₁₁ kept, b₂₁r₄ = 3 ≥ 0 = b₂₄"},
		{alone.Keep("b11"), "b22", "criterion 1 removed b₂₂, because with b₁₁ kept, " +
			"row 2 holds through column 1 alone: b₂₁r₃ = 2 ≥ 1 = a₂₃"},
		{reversed.Keep("b11"), "b22", "criterion 2 removed b₂₂, because with b₁₁ kept, b₂₁r₂ = -2 ≤ -1 = b₂₂"},
		{two, "b21", "b₂₁ is in row 2, whose turn has not come; choose in row 1: b11, b12, b13"},
		{two.Keep("b12"), "b12", "b₁₂ is kept already; choose in row 2: b21, b24, b25, b26"},
		{two.Keep("b12").Keep("b21"), "b24", "b₂₄ is in row 2, which keeps b₂₁; this branch is at its end, so go Back"},
		{two.Keep("b12").Keep("b21").Back(), "b21", "b₂₁ has been explored, and its branch is closed; choose in row 2"},
		{two.Finish().Back().Back(), "b11", "b₁₁ has been explored, and its branch is closed; the worksheet is done"},
		{idle, "b11", "b₁₁ is in row 1, which always holds"},
		{blocked, "b12", "b₁₂ is in no G, because row 2 of B̂ is all 𝟘"},
		{two, "b01", "there is no b₀₁: B̂ is 2×7, and names count from 1"},
		{two, "b1,12", "there is no b₁,₁₂: B̂ is 2×7"},
		{two, "b112", `"b112" names no entry of B̂`},
		{two, "a14", `"a14" names no entry of B̂`},
		{two, "", `names no entry of B̂`},
		{two, "b1,99999999999999999999", `names no entry of B̂`},
		{Worksheet{}, "b11", "the worksheet has not begun"},
	} {
		assert.ErrorContains(t, refusal(c.w, c.entry), c.want)
	}
	assert.Panics(t, func() { Worksheet{}.Done() })
	assert.Panics(t, func() { Begin(firstExample.A, secondExample.B) })
}

func TestEntriesAreNamedAsDisplayed(t *testing.T) {
	for _, name := range []string{"b12", "B12", " b1,2 ", "b₁₂", "b_{12}", "$b_{1, 2}$", "b[1,2]"} {
		assert.Equal(t, []string{`Keep("b12")`}, secondExample.Begin().Keep(name).Calls())
	}
	w := Begin(MaxPlus.MustParse("0 . . . . . . . . . . ."), MaxPlus.MustParse(". . . . . . . . 1 2 . 3"))
	require.Equal(t, []string{"b19", "b1,10", "b1,12"}, w.Choices())
	require.Equal(t, []int{11}, w.Keep("b₁,₁₂").Candidates()[0].Columns)
}

func TestADoomedChoiceIsAllowedAndAHintAvoidsIt(t *testing.T) {
	s := System{A: MaxPlus.MustParse("1 . .; . 1 .; 0 . ."), B: MaxPlus.MustParse(". 0 .; 0 . 0; . . 0")}
	w := s.Begin().Keep("b12")
	require.Equal(t, "b23", w.Hint().Keep)
	w = w.Keep("b21")
	require.Equal(t, Cycle{Nodes: []int{0, 1}, Weight: MaxPlus.Int(2)}, w.Tree()[0].Next[0].Cycle)
	require.Equal(t, []string{"b33"}, w.Choices())

	w = s.Begin(WithPruning(Closure)).Keep("b12").Keep("b21")
	require.Empty(t, w.Choices())
	require.Equal(t, []string{"b23"}, w.Back().Choices())
}

func TestWhatAWorksheetHandsOutIsACopy(t *testing.T) {
	work := func() Worksheet { return secondExample.Begin().Finish() }
	w := work()
	w.Candidates()[1].Columns[0], w.Candidates()[1].Cycle.Nodes[0], w.Origins()[0].Column, w.Calls()[0] = 9, 9, 9, ""
	w.Tree()[0].Cuts[0].Removed[0], w.Tree()[0].Next[0].Added[0], w.Tree()[1].Next[0].Cycle.Nodes[0] = 9, 9, 9
	require.Equal(t, work(), w)
}

func TestEachStepHasItsOwnContextAndLimits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	w := secondExample.Begin(WithContext(ctx))
	cancel()
	require.True(t, w.Keep("b11").Finish().Done())
	finish := func(opts ...Option) (err error) {
		defer catch(&err)
		w.Finish(opts...)
		return nil
	}
	require.ErrorIs(t, finish(WithContext(ctx)), context.Canceled)
	require.ErrorContains(t, finish(WithCandidateLimit(8)), "more than 8 G's")
	require.Empty(t, w.Candidates())
}
