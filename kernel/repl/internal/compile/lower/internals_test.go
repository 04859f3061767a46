package lower

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"sort"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

// These tests hold what the lowering assumes of Go beyond its specification.
// The order in which the compiler evaluates operands, and the wording of its
// panics, are held by package differential.

// The stand-ins for slices.SortFunc and slices.SortStableFunc are built on package sort.
func TestSortLeavesTiesWhereSlicesDoes(t *testing.T) {
	byTens := func(a, b int) int { return a/10 - b/10 }
	for _, n := range []int{5, 13, 60, 1000} {
		want := rand.New(rand.NewPCG(1, uint64(n))).Perm(n)
		got := slices.Clone(want)
		slices.SortFunc(want, byTens)
		sort.Slice(got, func(i, j int) bool { return byTens(got[i], got[j]) < 0 })
		assert.Equal(t, want, got)
	}
}

func TestReflectMakesFunctionsWithTheMostOperands(t *testing.T) {
	// A function of maxOperands also takes its frame, and may be given one more result.
	params := slices.Repeat([]reflect.Type{reflect.TypeFor[int]()}, maxOperands+2)
	assert.NotPanics(t, func() { reflect.FuncOf(params, nil, false) })
}

func TestMakePanicsPastTheLargestAllocation(t *testing.T) {
	if strconv.IntSize < 64 {
		t.Skip("no int is that large")
	}
	size := int64(maxAllocation + 1)
	assert.PanicsWithError(t, "runtime error: makeslice: len out of range", func() { _ = make([]byte, size) })
}
