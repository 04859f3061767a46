package tropical

import "slices"

// Inequalities goes back from generators to a system Ax ≤ Bx whose solutions
// are exactly the cone of S's columns. Each row bounds one unknown, as
// xᵢ ≤ b₁x₁ ⊕ … ⊕ bₙxₙ, and none follows from the others. Unlike a basis, such
// a system is not unique. For the whole space it has no rows.
func Inequalities(S Matrix, opts ...Option) (_ System, err error) {
	defer catch(&err)
	if S.rows == 0 {
		return System{}, errorf("S has no rows, so there are no unknowns")
	}
	cfg := configure(opts)
	var kept []halfSpace
	for _, h := range polar(S, opts) {
		if !h.followsFrom(kept, cfg) {
			kept = append(kept, h)
		}
	}
	// A later row can make an earlier one redundant.
	for k := len(kept) - 1; k >= 0; k-- {
		if others := slices.Concat(kept[:k], kept[k+1:]); kept[k].followsFrom(others, cfg) {
			kept = others
		}
	}
	A, B := halfSpaceRows(S.field, S.rows, kept)
	return System{A: A.labelled(nil, S.rowLabels), B: B.labelled(nil, S.rowLabels)}, nil
}

// A halfSpace is x[unknown] ≤ bound⊗x, with bound[unknown] = 𝟘.
type halfSpace struct {
	unknown int
	bound   []Scalar
}

// polar returns half-spaces whose intersection is the cone of S. For each i,
// the inequalities aᵢxᵢ ≤ b⊗x that every generator satisfies are themselves the
// solutions of a system, with a row for each generator; its extreme rays suffice.
func polar(S Matrix, opts []Option) []halfSpace {
	var all []halfSpace
	f, generators := S.field, S.T()
	for i := range S.rows {
		side := func(left bool) Matrix {
			return f.Build(S.cols, S.rows, func(g, j int) Scalar {
				if (j == i) == left {
					return generators.at(g, j)
				}
				return f.Zero()
			})
		}
		for _, ray := range must(Solve(side(true), side(false), opts...)).S.T().rowEntries() {
			scale := ray[i]
			if scale.IsZero() {
				continue
			}
			ray[i] = f.Zero()
			for j := range ray {
				ray[j] = ray[j].Div(scale)
			}
			all = append(all, halfSpace{i, ray})
		}
	}
	return all
}

func halfSpaceRows(f Semifield, n int, list []halfSpace) (A, B Matrix) {
	A = f.Build(len(list), n, func(k, j int) Scalar {
		if j == list[k].unknown {
			return f.One()
		}
		return f.Zero()
	})
	return A, f.Build(len(list), n, func(k, j int) Scalar { return list[k].bound[j] })
}

// followsFrom reports whether every solution of the others lies in h: that is,
// whether x[h.unknown] stays at most 𝟙 where h.bound⊗x does.
func (h halfSpace) followsFrom(others []halfSpace, cfg *config) bool {
	f, n := h.bound[0].field, len(h.bound)
	A, B := halfSpaceRows(f, n, others)
	target := f.Identity(n).Row(h.unknown)
	x, ray := greatestWithin(A, B, h.bound, target, cfg)
	return !ray.given() && x.at(h.unknown, 0).Leq(f.One())
}
