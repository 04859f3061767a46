package tropical_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	seeded "github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/internal/dev/peers"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

func fromPeer(rows [][]int64, cols int) tropical.Matrix {
	return tropical.MaxPlus.Build(len(rows), cols, func(i, j int) tropical.Scalar {
		if rows[i][j] == seeded.Zero {
			return tropical.MaxPlus.Zero()
		}
		return tropical.MaxPlus.Int(int(rows[i][j]))
	})
}

func toPeer(A, B tropical.Matrix) seeded.System {
	side := func(a tropical.Matrix) [][]int64 {
		m, n := a.Dims()
		rows := make([][]int64, m)
		for i := range rows {
			rows[i] = make([]int64, n)
			for j := range n {
				v, finite := a.At(i, j).Int64()
				if rows[i][j] = v; !finite {
					rows[i][j] = seeded.Zero
				}
			}
		}
		return rows
	}
	return seeded.System{A: side(A), B: side(B)}
}

// polymake supplies the generators of two cones P and Q and of their
// intersection, and turns our inequalities for a third cone back into generators.
func TestConesAgreeWithPolymake(t *testing.T) {
	program := testenv.Tool(t, peers.PolymakeProgram)
	type trial struct {
		name string
		p, q tropical.System
		hull tropical.Matrix
	}
	var trials []trial
	var batch []seeded.System
	for seed := range uint64(24) {
		name, n := []string{"dense", "tied", "sparse"}[seed%3], 3+int(seed%2)
		drawn := seeded.Must(name, 4, n, seed)
		A, B := fromPeer(drawn.A, n), fromPeer(drawn.B, n)
		c := trial{
			name: fmt.Sprint(name, seed),
			p:    tropical.System{A: A.Rows(0, 1), B: B.Rows(0, 1)},
			q:    tropical.System{A: A.Rows(2, 3), B: B.Rows(2, 3)},
			hull: A.Stack(B.Row(0)).Rows(0, 1, 4).T(),
		}
		ours, err := tropical.Inequalities(c.hull)
		require.NoError(t, err)
		// A row that always holds keeps the system from being empty.
		always := tropical.MaxPlus.Identity(n).Row(0)
		trials = append(trials, c)
		batch = append(batch, toPeer(c.p.A, c.p.B), toPeer(c.q.A, c.q.B), drawn, toPeer(ours.A.Stack(always), ours.B.Stack(always)))
	}
	answers, err := peers.Polymake(t.Context(), program, batch)
	require.NoError(t, err)

	for k, c := range trials {
		n := columnCount(c.p.A)
		rays := func(offset int) tropical.Matrix { return fromPeer(answers[4*k+offset].Rays, n).T() }
		P, Q, both := rays(0), rays(1), rays(2)
		assert.Equal(t, rays(3).String(), c.hull.Basis().Canonical().String(), "Inequalities, %s", c.name)

		intersection, err := tropical.Intersect(P, Q)
		require.NoError(t, err)
		assert.Equal(t, both.String(), intersection.String(), "Intersect, %s", c.name)

		comparison, err := tropical.CompareCones(both, P)
		require.NoError(t, err)
		assert.True(t, comparison.Subset, c.name)
		assert.Equal(t, both.Equal(P), comparison.Equal, "CompareCones, %s", c.name)

		for j := range columnCount(Q) {
			m, err := tropical.Member(P, Q.Col(j))
			require.NoError(t, err)
			assert.Equal(t, c.p.Holds(Q.Col(j)), m.Member, "Member, %s", c.name)
			assert.True(t, c.p.Holds(m.Projection), "Projection, %s", c.name)
		}
	}
}
