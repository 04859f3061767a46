package exercise_test

import (
	"context"
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/exercise"
	"github.com/tropkernel/tropkernel/tropical"
)

var specs = []exercise.Spec{
	{Rows: 1, Cols: 4, Accepted: 3},
	{Rows: 2, Cols: 3, Accepted: 1, Rejected: 1, Semifield: tropical.MinPlus},
	{Rows: 2, Cols: 7, Accepted: 3, Rejected: 6},
	{Rows: 3, Cols: 3, Accepted: 2, Rejected: 2},
	{Rows: 3, Cols: 4, Accepted: 3, Rejected: 4, Semifield: tropical.MaxTimes},
	{Rows: 4, Cols: 5, Accepted: 5, Rejected: 12, Semifield: tropical.MinTimes},
	{Rows: 6, Cols: 4, Accepted: 2, Rejected: 9},
	{Rows: 10, Cols: 10, Accepted: 1},
}

// Students hold worked answers to these systems. If this test fails, undo the
// change that made it fail: the digest must never be updated.
func TestGeneratedSystemsNeverChange(t *testing.T) {
	hash := sha256.New()
	for _, spec := range specs {
		for _, seed := range []string{"", "1", "s1234567", "Zoë 李"} {
			system, err := exercise.Generate(seed, spec)
			require.NoError(t, err)
			for _, m := range []tropical.Matrix{system.A, system.B} {
				for k := range spec.Rows * spec.Cols {
					q, _ := m.At(k/spec.Cols, k%spec.Cols).Rat()
					fmt.Fprintln(hash, q == nil, q)
				}
			}
		}
	}
	assert.Equal(t, "1a024f82a1a64a7e8690b6172ccf1b9a2d24316e703ecfe0cac8ee20945966ce", fmt.Sprintf("%x", hash.Sum(nil)))
}

func TestGeneratedSystemsMeetTheirSpecs(t *testing.T) {
	for _, spec := range specs {
		seen := map[string]bool{}
		for seed := range 30 {
			system, err := exercise.Generate(fmt.Sprint("student ", seed), spec)
			require.NoError(t, err)
			d, err := system.Explain()
			require.NoError(t, err)
			got := exercise.Spec{Semifield: system.A.Semifield()}
			got.Rows, got.Cols = system.A.Dims()
			for _, c := range d.Candidates {
				if c.Accepted {
					got.Accepted++
				} else {
					got.Rejected++
				}
			}
			require.Equal(t, spec, got, "seed %d", seed)
			assert.True(t, d.Regular)
			assert.Len(t, d.Rows, spec.Rows, "a row always holds")
			assert.True(t, d.Refinement.Sum.T().IsRowRegular(), "an unknown does not occur")
			seen[system.A.Join(system.B).String()] = true
		}
		assert.Len(t, seen, 30, "two students share a system")
	}
}

func TestImpossibleSpecs(t *testing.T) {
	for cause, spec := range map[string]exercise.Spec{
		"Rows must be from 1 to 10, not 0":              {},
		"Cols must be from 2 to 10, not 11":             {Rows: 2, Cols: 11, Accepted: 1},
		"at least 1 accepted G":                         {Rows: 2, Cols: 3},
		"Rejected cannot be -1":                         {Rows: 2, Cols: 3, Accepted: 1, Rejected: -1},
		"at most 200 G's":                               {Rows: 9, Cols: 9, Accepted: 200, Rejected: 1},
		"one row has no rejected G":                     {Rows: 1, Cols: 5, Accepted: 1, Rejected: 1},
		"a 2×3 system cannot have 5 G's: the most is 4": {Rows: 2, Cols: 3, Accepted: 2, Rejected: 3},
		"found no 2×3 system with 4 accepted":           {Rows: 2, Cols: 3, Accepted: 4},
		"9 is not a semifield":                          {Rows: 2, Cols: 3, Accepted: 1, Semifield: 9},
	} {
		_, err := exercise.Generate("seed", spec)
		assert.ErrorContains(t, err, cause)
	}
}

func TestGenerateCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := exercise.Generate("seed", specs[0], tropical.WithContext(ctx))
	assert.ErrorIs(t, err, context.Canceled)
}
