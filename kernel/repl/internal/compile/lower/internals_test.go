package lower

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

// These tests hold what the lowering assumes of Go beyond its specification.
// The order in which the compiler evaluates operands, and the wording of its
// panics, are held by package differential.

func TestIntrinsicSortsLeaveTiesWhereSlicesDoes(t *testing.T) {
	byTens := func(a, b int) int { return a/10 - b/10 }
	for name, sorter := range map[string]func([]int, func(a, b int) int){
		"slices.SortFunc": slices.SortFunc[[]int], "slices.SortStableFunc": slices.SortStableFunc[[]int],
	} {
		for _, n := range []int{5, 13, 60, 1000} {
			want := rand.New(rand.NewPCG(1, uint64(n))).Perm(n)
			got := slices.Clone(want)
			sorter(want, byTens)
			intrinsics[name].Call([]reflect.Value{reflect.ValueOf(got), reflect.ValueOf(byTens)})
			assert.Equal(t, want, got, name)
		}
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
