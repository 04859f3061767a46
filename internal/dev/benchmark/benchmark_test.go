package main

import (
	"context"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/internal/dev/peers"
)

func TestMissingPeersAreNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var out strings.Builder
	require.NoError(t, compare(t.Context(), &out, "peers", time.Second, []string{"cyclic:20x14"}))
	require.Contains(t, out.String(), "TPLib is missing")
	require.Contains(t, out.String(), "polymake is missing")
	require.Contains(t, out.String(), "| cyclic 20×14 | 1,120 |")
	require.NotContains(t, out.String(), "same set")
}

func TestAPeerWithAnotherSetIsAnError(t *testing.T) {
	s := family.System{Name: "x ≤ y + 2", A: [][]int64{{0, family.Zero}}, B: [][]int64{{family.Zero, 2}}}
	solution, err := tropicalSystem(s).Solve()
	require.NoError(t, err)
	challenge := func(rays ...[]int64) error {
		fixed := peer{solve: func(context.Context, string, family.System) (peers.Answer, error) {
			return peers.Answer{Rays: rays}, nil
		}}
		_, _, err := (&contest{timeout: time.Minute}).challenge(t.Context(), fixed, s, solution.S, time.Second)
		return err
	}
	require.NoError(t, challenge([]int64{family.Zero, 0}, []int64{2, 0}))
	require.Error(t, challenge([]int64{family.Zero, 0}))
	require.Error(t, challenge([]int64{family.Zero, 0}, []int64{3, 0}))
	require.Error(t, challenge([]int64{0, 0}, []int64{2, 0}))
}

func TestTwoCoresAreTimedBesideOne(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	var out strings.Builder
	targets, err := timeCores(t.Context(), &out, []string{"cyclic:20x14"})
	require.NoError(t, err)
	require.Len(t, targets, 1)
	require.Regexp(t, `\| cyclic 20×14 \| 1,120 \| \S+ .?s \| \S+ .?s \| \S+× \|`, out.String())
}

func TestSystemNames(t *testing.T) {
	for _, name := range slices.Concat(largeSystems, smallSystems, longSystems, commandSystems) {
		_, err := parseSystem(name)
		require.NoError(t, err)
	}
	for _, name := range []string{"dense", "dense:3", "dense:3x4:x", "dense:3x4:1:1", "dense:0x4", "round:3x4"} {
		_, err := parseSystem(name)
		require.Error(t, err, name)
	}
}
