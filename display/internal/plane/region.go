// Package plane draws the solution set of a system whose cone has three unknowns.
//
// A regular x is the point (x₁x₃⁻¹, x₂x₃⁻¹). Every edge then lies on a line where
// one coordinate, or their quotient, is constant, so all the geometry is done
// exactly in the semifield, and only the finished corners become pixels.
package plane

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical"
)

// A region is the convex set of regular x with xᵢ ≥ r[i][j]·xⱼ for all i and j.
// It is kept closed, as a Kleene star is, so that every bound is attained.
type region [3][3]tropical.Scalar

// regionOf returns the span of the columns of a Kleene star.
func regionOf(star tropical.Matrix) (r region) {
	for i := range 3 {
		for j := range 3 {
			r[i][j] = star.At(i, j)
		}
	}
	return r
}

// where returns the part of r with xᵢ ≥ c·xⱼ, and false if there is none.
func (r region) where(i int, c tropical.Scalar, j int) (region, bool) {
	if !c.Mul(r[j][i]).Leq(c.Semifield().One()) {
		return r, false
	}
	part := r
	for from := range 3 {
		for to := range 3 {
			part[from][to] = r[from][to].Add(r[from][i].Mul(c).Mul(r[j][to]))
		}
	}
	return part, true
}

func (r region) includes(other region) bool {
	for i := range 3 {
		for j := range 3 {
			if !r[i][j].Leq(other[i][j]) {
				return false
			}
		}
	}
	return true
}

// A point is (x₁x₃⁻¹, x₂x₃⁻¹).
type point [2]tropical.Scalar

// corners returns the corners of r that are not at infinity, in order round it
// and without repeats: for a bounded region, its polygon, segment or point.
func (r region) corners() (corners []point) {
	// Each column and each inverted row of a star is a corner, and they alternate.
	for k, index := range []int{2, 1, 0, 2, 1, 0} {
		x := r[index]
		for i := range x {
			if k%2 == 0 {
				x[i] = r[i][index]
			} else if !x[i].IsZero() {
				x[i] = x[i].Inv()
			}
		}
		if slices.ContainsFunc(x[:], tropical.Scalar.IsZero) {
			continue
		}
		if p := (point{x[0].Div(x[2]), x[1].Div(x[2])}); !slices.Contains(corners, p) {
			corners = append(corners, p)
		}
	}
	return corners
}

// regularSolutions returns regions whose union is the regular solutions of
// Ax ≤ Bx. None lies in another. Row after row, it splits each region by the
// term of the right side that reaches the left. It gives up past mostRegions.
func regularSolutions(A, B tropical.Matrix) (regions []region, ok bool) {
	regions = []region{regionOf(A.Semifield().Identity(3))}
	rows, _ := A.Dims()
	for i := range rows {
		if A.Row(i).IsZero() {
			continue
		}
		var parts []region
		for _, r := range regions {
			for q := range 3 {
				part, exists := r, !B.At(i, q).IsZero()
				for j := 0; j < 3 && exists; j++ {
					part, exists = part.where(q, A.At(i, j).Div(B.At(i, q)), j)
				}
				if exists && !slices.ContainsFunc(parts, func(p region) bool { return p.includes(part) }) {
					parts = append(slices.DeleteFunc(parts, part.includes), part)
				}
			}
		}
		if regions = parts; len(regions) > mostRegions {
			return nil, false
		}
	}
	return regions, true
}

// A figure is a cone to draw.
type figure struct {
	regions    []region
	generators []vector
}

type vector [3]tropical.Scalar

func columns(m tropical.Matrix) (vectors []vector) {
	_, n := m.Dims()
	for j := range n {
		vectors = append(vectors, vector{m.At(0, j), m.At(1, j), m.At(2, j)})
	}
	return vectors
}

func (x vector) regular() bool { return !slices.ContainsFunc(x[:], tropical.Scalar.IsZero) }

// bends returns the regular points of the segment from x to y where their terms tie.
func bends(x, y vector) (points []point) {
	for k := range 3 {
		var sum vector
		for i := range sum {
			sum[i] = x[i].Mul(y[k]).Add(y[i].Mul(x[k]))
		}
		if sum.regular() {
			points = append(points, point{sum[0].Div(sum[2]), sum[1].Div(sum[2])})
		}
	}
	return points
}

// face returns the ends of the figure's solutions with xₖ = 𝟘, which form a
// segment at infinity, and false if there are none.
func (f figure) face(k int) (ends [2]vector, exists bool) {
	i, j := (k+1)%3, (k+2)%3
	before := func(x, y vector) bool { return x[i].Mul(y[j]).Leq(y[i].Mul(x[j])) }
	for _, x := range f.generators {
		if !x[k].IsZero() {
			continue
		}
		if !exists || before(x, ends[0]) {
			ends[0] = x
		}
		if !exists || before(ends[1], x) {
			ends[1] = x
		}
		exists = true
	}
	return ends, exists
}
