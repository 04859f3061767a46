package tropical

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/memory"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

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
	// Short inequalities imply most of the long ones, so they go first.
	candidates := polar(S, cfg, opts)
	slices.SortStableFunc(candidates, func(g, h halfSpace) int {
		cfg.poll()
		return g.terms - h.terms
	})
	var kept []halfSpace
	A, B := halfSpaceRows(S.field, S.rows, kept, cfg)
	for _, h := range candidates {
		if !h.followsFrom(A, B, cfg) {
			kept = append(kept, h)
			A, B = halfSpaceRows(S.field, S.rows, kept, cfg)
		}
	}
	// A later row can make an earlier one redundant.
	for k := len(kept) - 1; k >= 0; k-- {
		others := slices.Concat(kept[:k], kept[k+1:])
		if A, B := halfSpaceRows(S.field, S.rows, others, cfg); kept[k].followsFrom(A, B, cfg) {
			kept = others
		}
	}
	slices.SortStableFunc(kept, func(g, h halfSpace) int { return g.unknown - h.unknown })
	A, B = halfSpaceRows(S.field, S.rows, kept, cfg)
	return System{A: A.labelled(nil, S.rowLabels), B: B.labelled(nil, S.rowLabels)}, nil
}

// A halfSpace is x[unknown] ≤ bound⊗x, with bound[unknown] = 𝟘.
type halfSpace struct {
	unknown int
	bound   []Scalar
	terms   int // entries of bound other than 𝟘
}

// polar returns half-spaces whose intersection is the cone of S. For each i,
// the inequalities aᵢxᵢ ≤ b⊗x that every generator satisfies are themselves the
// solutions of a system, with a row for each generator; its extreme rays suffice.
func polar(S Matrix, cfg *config, opts []Option) []halfSpace {
	var all []halfSpace
	f, generators, budget := S.field, S.T(), &memory.Budget{Bytes: cfg.memoryLimit}
	for i := range S.rows {
		side := func(left bool) Matrix {
			return f.Build(S.cols, S.rows, func(g, j int) Scalar {
				if (j == i) == left {
					return generators.at(g, j)
				}
				return f.Zero()
			})
		}
		rays := must(Solve(side(true), side(false), opts...)).S
		// Each is kept once here, and again in the two sides of a system.
		reserveEntries(budget, 3*int64(rays.rows)*int64(rays.cols), "the inequalities of the cone")
		for k := range rays.cols {
			cfg.poll()
			scale := rays.at(i, k)
			if scale.IsZero() {
				continue
			}
			h := halfSpace{unknown: i, bound: slices.Repeat([]Scalar{f.Zero()}, S.rows)}
			for j := range h.bound {
				if b := rays.at(j, k); j != i && !b.IsZero() {
					h.bound[j] = b.Div(scale)
					h.terms++
				}
			}
			all = append(all, h)
		}
	}
	return all
}

// reserveEntries panics unless the budget has room for so many scalars.
func reserveEntries(budget *memory.Budget, entries int64, what string) {
	const scalarBytes = 40
	if !budget.Take(entries * scalarBytes) {
		failf("%s need more than the memory limit of %s; WithMemoryLimit raises it", what, wording.Bytes(budget.Limit()))
	}
}

// build is [Semifield.Build] for a matrix that may be too large to wait for.
func (cfg *config) build(f Semifield, rows, cols int, entry func(i, j int) Scalar) Matrix {
	return f.Build(rows, cols, func(i, j int) Scalar {
		if j%4096 == 0 {
			cfg.poll()
		}
		return entry(i, j)
	})
}

func halfSpaceRows(f Semifield, n int, list []halfSpace, cfg *config) (A, B Matrix) {
	A = cfg.build(f, len(list), n, func(k, j int) Scalar {
		if j == list[k].unknown {
			return f.One()
		}
		return f.Zero()
	})
	return A, cfg.build(f, len(list), n, func(k, j int) Scalar { return list[k].bound[j] })
}

// followsFrom reports whether every solution of Ax ≤ Bx lies in h: that is,
// whether x[h.unknown] stays at most 𝟙 where h.bound⊗x does.
func (h halfSpace) followsFrom(A, B Matrix, cfg *config) bool {
	target, _ := halfSpaceRows(A.field, A.cols, []halfSpace{h}, cfg)
	x, ray := greatestWithin(A, B, h.bound, target, cfg)
	return !ray.given() && x.at(h.unknown, 0).Leq(A.field.One())
}
