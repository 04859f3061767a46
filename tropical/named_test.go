package tropical_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

func TestEntryByLabel(t *testing.T) {
	plain := tropical.MaxPlus.MustParse("1 2; 3 4")
	A := plain.WithLabels([]string{"early", "late"}, []string{"harbour", "airport"})
	for want, got := range []tropical.Scalar{
		A.Col(0).Entry("early"), A.Row(0).Entry("airport"), A.Entry("late", "harbour"), plain.Entry("2", "2"),
	} {
		require.Equal(t, tropical.MaxPlus.Int(1).Pow(want+1), got)
	}
	single := A.Row(1).Col(1)
	require.Equal(t, single.Entry("late"), single.Entry("airport"))

	twins := plain.WithLabels([]string{"a", "a"}, nil)
	for want, misuse := range map[string]func(){
		`has no column labelled "harbor"; did you mean "harbour"?`:              func() { A.Entry("late", "harbor") },
		`has no row labelled "harbour"; the labels are early, late`:             func() { A.Entry("harbour", "late") },
		`has no row "0": its rows have no labels, and go by the numbers 1 to 2`: func() { plain.Entry("0", "1") },
		`has more than one row labelled "a"; use At`:                            func() { twins.Entry("a", "1") },
	} {
		require.PanicsWithError(t, "tropical: a 2×2 max-plus matrix "+want, misuse)
	}
	require.PanicsWithError(t, "tropical: an entry of a 2×2 max-plus matrix is named by two labels, its row's and its column's",
		func() { A.Entry("late") })
}

func TestAnEmptyMatrixJoinsAndStacksWithAny(t *testing.T) {
	var empty tropical.Matrix
	A := tropical.MinTimes.MustParse("1 2; 3 4; 5 6").WithLabels(nil, []string{"u", "v"})
	for _, got := range []tropical.Matrix{empty.Join(A), A.Join(empty), empty.Stack(A), A.Stack(empty)} {
		require.Equal(t, A, got)
	}
	require.Panics(t, func() { tropical.MinTimes.Zeros(2, 0).Join(A) }, "two rows are still not three")
}
