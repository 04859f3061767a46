package main

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/peers"
)

func TestAlgebraAndSparseSystemsAreTimedWithoutPeers(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var out strings.Builder
	targets, err := withLemon(t.Context(), &out, func(lemon peers.Lemon) ([]target, error) {
		cases := []algebraCase{{"star", floats, 9, 2}, {"determinant", millions, 9, 1}, {"cycle mean", millions, 9, 1}}
		if _, err := timeAlgebra(t.Context(), &out, lemon, cases); err != nil {
			return nil, err
		}
		return timeSparse(t.Context(), &out, lemon, 200)
	})
	require.NoError(t, err)
	require.Len(t, targets, 1, "only the growth needs no peer")
	require.Contains(t, out.String(), "LEMON is missing")
	require.Regexp(t, `\| star, 17-digit floats, n = 9 \| \S+ .?s \| not run \|`, out.String())
	require.Regexp(t, `\| SolveOne, lags \| \S+ .?s \| not run \|`, out.String())
}

func TestAPeerWithAnotherResultIsAnError(t *testing.T) {
	var r race
	ours := entrant{name: "product", took: time.Second, result: 100, goal: 0.5}
	require.Error(t, r.report(t.Context(), new(strings.Builder), ours, []peers.Timing{{Result: 101}}, nil))
	timings := []peers.Timing{{Name: "peer", Time: 4 * time.Second, Result: 100}}
	require.NoError(t, r.report(t.Context(), new(strings.Builder), ours, timings, nil))
	require.Equal(t, []target{{"product, over peer", "0.5×", "0.25×", true}}, r.targets)
}
