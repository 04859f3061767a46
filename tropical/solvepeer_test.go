package tropical

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/internal/dev/peers"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

func TestSolveAgreesWithPolymake(t *testing.T) {
	polymake := testenv.Tool(t, peers.PolymakeProgram)
	var systems []family.System
	for _, name := range family.Names {
		for seed := range uint64(6) {
			systems = append(systems, family.Must(name, 2+2*int(seed%3), 6-int(seed/2), seed))
		}
	}
	systems = append(systems, family.System{Name: "only 𝟘", A: [][]int64{{1, 1}}, B: [][]int64{{0, 0}}})
	answers, err := peers.Polymake(t.Context(), polymake, systems)
	require.NoError(t, err)
	for k, s := range systems {
		S := must(systemOf(s).Solve()).S
		var rays [][]int64
		for _, column := range S.T().rowEntries() {
			ray := make([]int64, len(column))
			for i, x := range column {
				ray[i], _ = x.packOver(1)
			}
			rays = append(rays, ray)
		}
		require.Equal(t, answers[k].Rays, rays, s.Name)
	}
}
