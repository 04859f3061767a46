package tropical

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func columnsAsJSON(a Matrix) []string {
	lines := make([]string, a.cols)
	for j := range lines {
		lines[j] = strings.ReplaceAll(string(must(json.Marshal(a.Col(j).entries()))), ",", ", ")
	}
	return lines
}

func TestWritersAgreeWithMarshalJSON(t *testing.T) {
	base := familySystem("sparse", 6, 9, 1)
	affine := base
	affine.C, affine.D = base.A.Col(1), base.B.Col(0)
	for name, s := range map[string]System{
		"several blocks":     familySystem("dense", 4, 24, 1),
		"long runs of nulls": familySystem("sparse", 1, 70, 1),
		"no generators":      {A: MaxPlus.MustParse("1"), B: MaxPlus.MustParse("0")},
		"affine":             affine,
		"fractions":          mapSystem(base, MinPlus, func(x Scalar) Scalar { return MinPlus.small(x.num, 6) }),
		"long values":        mapSystem(base, MaxPlus, func(x Scalar) Scalar { return MaxPlus.small(x.num*1e15, 1e13+1) }),
		"shared cache slots": mapSystem(base, MaxPlus, func(x Scalar) Scalar { return MaxPlus.small(x.num<<13+x.num%2, 1) }),
		"powers":             {A: carryMatrix(base.A, MinTimes), B: carryMatrix(base.B, MinTimes)},
		"exact":              mapSystem(base, MaxTimes, func(x Scalar) Scalar { return MaxTimes.small(x.num+1, 1).Root(2) }),
	} {
		t.Run(name, func(t *testing.T) {
			solution := must(s.Solve())
			for _, a := range []Matrix{solution.S, solution.Points, solution.Rays, s.A} {
				var text strings.Builder
				require.NoError(t, a.WriteColumns(&text, ",\n", WithThreads(3)))
				require.Equal(t, strings.Join(columnsAsJSON(a), ",\n"), text.String())
			}

			var text strings.Builder
			count, err := s.WriteGenerators(&text)
			require.NoError(t, err)
			require.Equal(t, Count{int64(solution.S.cols), solution.Regular}, count)
			want, got := map[string]int{}, map[string]int{}
			for _, line := range columnsAsJSON(solution.S) {
				want[line+"\n"]++
			}
			for line := range strings.Lines(text.String()) {
				got[line]++
			}
			require.Equal(t, want, got)
		})
	}
}

var errDiskFull = errors.New("disk full")

type fullDisk struct{ writes int }

func (d *fullDisk) Write([]byte) (int, error) {
	d.writes++
	return 0, errDiskFull
}

func TestWritersStopAtTheFirstError(t *testing.T) {
	var first, second fullDisk
	_, err := endless.WriteGenerators(&first)
	require.ErrorIs(t, err, errDiskFull)
	require.ErrorIs(t, must(familySystem("dense", 5, 25, 1).Solve()).S.WriteColumns(&second, "\n", WithThreads(4)), errDiskFull)
	require.Equal(t, []int{1, 1}, []int{first.writes, second.writes})
}
