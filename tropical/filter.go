package tropical

import (
	"math"

	"github.com/tropkernel/tropkernel/tropical/internal/arith/decimal"
	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
	"github.com/tropkernel/tropkernel/tropical/internal/arith/weight"
)

// A filter is an [estimator] with the exact numbers E that it guards, for
// products and stars. They are scalars or, where those fit, 128-bit integers.
type filter[E comparable] struct {
	*estimator
	cfg       *config
	zero, one E
	mul       func(x, y E) E // of numbers other than 𝟘
	cmp       func(x, y E) int
	bound     func(x *E) float64 // what [estimator.above] is for scalars
	matrix    func(rows, cols int, entries []E) Matrix
}

func (e *estimator) onScalars(f Semifield, cfg *config) filter[Scalar] {
	return filter[Scalar]{e, cfg, f.Zero(), f.One(), Scalar.Mul, Scalar.Cmp, e.above, f.fromEntries}
}

// onFixed returns the filter for numbers that have the places of s. It needs no shift.
func (e *estimator) onFixed(s *fixed, cfg *config) filter[decimal.Fixed] {
	unit := math.Pow10(-s.places)
	bound := func(v *decimal.Fixed) float64 {
		if *v == fixedZero {
			return math.Inf(-1)
		}
		return weight.Above(v.Float64()*unit, e.floor)
	}
	var one decimal.Fixed
	return filter[decimal.Fixed]{e, cfg, fixedZero, one, decimal.Fixed.Add, decimal.Fixed.Cmp, bound, s.like}
}

// band is how many rows stay in the fastest cache while the columns pass by.
const band = 4

// product returns A ⊗ B, given their entries. It finds the greatest term of each
// entry in floating point. The product of the lower bounds is a bar that it must
// reach, so only terms whose upper bound reaches that bar are worked out exactly.
// That is nearly always one.
func (f filter[E]) product(a, b Matrix, x, y []E) Matrix {
	entries, tiled := allocate[E](a.rows, b.cols), min(a.rows, b.cols) > thin
	coarse := tiled && isCoarse(a, b)
	left, right := f.upperBounds(a, f.cfg), allocateMatrix[float64](b.rows, b.cols)
	f.fillAbove(right, b, f.cfg)
	columns, bars := transposedBounds(right), filledMatrix(a.rows, b.cols, anyTerm)
	if tiled {
		dense.Product(bars, f.lowerBounds(left), f.lower(right, right), f.cfg.each)
	}
	f.cfg.each((a.rows+band-1)/band, int64(len(entries))*int64(a.cols+256), func(task int) {
		first, end := task*band, min(task*band+band, a.rows)
		// The sole contender for each entry, or −1 once the entry is settled.
		winners := make([]int32, (end-first)*b.cols)
		var contenders []int
		for j := range b.cols {
			for i := first; i < end; i++ {
				contenders = f.contenders(contenders, paddedRow(left, i), paddedRow(columns, j), bars.Row(i)[j], coarse)
				if winner := &winners[(i-first)*b.cols+j]; len(contenders) == 1 {
					*winner = int32(contenders[0])
				} else {
					*winner, entries[i*b.cols+j] = -1, f.greatestTerm(x[i*a.cols:], y[j:], b.cols, contenders)
				}
			}
		}
		for i := first; i < end; i++ {
			f.multiplyOut(entries[i*b.cols:][:b.cols], x[i*a.cols:], y, winners[(i-first)*b.cols:])
		}
	})
	return f.matrix(a.rows, b.cols, entries)
}

// multiplyOut sets each row[j] that has a winner k to x[k] times y's entry (k, j).
func (f filter[E]) multiplyOut(row, x, y []E, winners []int32) {
	// These lie far apart. In a loop of their own, many are fetched at a time.
	for j, k := range winners[:len(row)] {
		if k >= 0 {
			row[j] = y[int(k)*len(row)+j]
		}
	}
	for j, k := range winners[:len(row)] {
		if j%16 == 0 {
			f.cfg.poll()
		}
		if k >= 0 {
			row[j] = f.mul(x[k], row[j])
		}
	}
}

// greatestTerm returns the ⊕ of x[k] ⊗ y[k·stride] over the listed k.
func (f filter[E]) greatestTerm(x, y []E, stride int, listed []int) E {
	sum, best := f.zero, -1
	for _, k := range listed {
		// The same factors give the same product, and among ties they are the usual case.
		if best >= 0 && x[k] == x[best] && y[k*stride] == y[best*stride] {
			continue
		}
		f.cfg.poll()
		if term := f.mul(x[k], y[k*stride]); f.cmp(term, sum) > 0 {
			sum, best = term, k
		}
	}
	return sum
}
