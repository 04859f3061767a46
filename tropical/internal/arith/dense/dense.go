// Package dense multiplies and closes max-plus matrices of machine numbers.
//
// Their time goes into two loops, which exist in portable Go and in vector
// assembly that is chosen at run time. One raises a small tile of a product,
// which stays in registers meanwhile. The other, under [Next], finds the terms
// of a sum that reach a bar. Every version gives the same results.
// [Raise], [SkipBelow] and [SkipSums] lend the vector instructions to searches for paths.
package dense

import (
	"math"
	"unsafe"
)

// A Lane is a number that fills a lane of a vector. The narrower it is, the
// more of them one instruction handles.
type Lane interface {
	int16 | int32 | int64 | float64
}

func sizeOf[T Lane]() int { return int(unsafe.Sizeof(T(0))) }

func isFloat[T Lane]() bool { return T(1)/2 != 0 }

// Zero returns 𝟘: −∞, or the least integer that can be added to itself.
func Zero[T Lane]() T {
	if isFloat[T]() {
		return T(math.Inf(-1))
	}
	return T(int64(-1) << (8*sizeOf[T]() - 2))
}

// Floor returns the greatest value that stands for 𝟘. Adding to an integer 𝟘
// moves it, but never past this.
func Floor[T Lane]() T { return Zero[T]() / 2 }

// Limit returns the magnitude below which integers are safe in T: sums that stay
// below it are exact, and are told from 𝟘.
func Limit[T Lane]() int64 {
	if isFloat[T]() {
		return 1 << 52
	}
	return -int64(Floor[T]())
}

// A Matrix is a view of values that lie row after row.
type Matrix[T Lane] struct {
	Rows, Cols int
	Stride     int // from the start of one row to that of the next
	Values     []T
}

// Row returns row i, which shares the values.
func (a Matrix[T]) Row(i int) []T { return a.Values[i*a.Stride:][:a.Cols] }

// A span is a range of rows or columns.
type span struct{ first, count int }

func (a Matrix[T]) block(rows, cols span) Matrix[T] {
	return Matrix[T]{rows.count, cols.count, a.Stride, a.Values[rows.first*a.Stride+cols.first:]}
}

// Each calls task for every k below n, in any order and perhaps at once. All the
// tasks together take about so many steps. It may panic to stop the computation.
type Each func(n int, steps int64, task func(k int))

// Close replaces the square matrix a, whose diagonal is not negative, by its
// Kleene star. It stops and returns false at the first sign of a positive cycle,
// so no value ever exceeds two paths joined: [Limit] must be above every path
// that repeats no node, but for its ends.
func Close[T Lane](a Matrix[T], each Each) bool { return fastest[T]().close(a, each) }

// close splits the nodes into halves p and q. It closes p, adds to q the paths
// through p, and then does the same from q. Nearly all of that is products.
func (t kernel[T]) close(a Matrix[T], each Each) bool {
	width := tileWidth[T]()
	if a.Rows <= max(width, 16) {
		return floydWarshall(a)
	}
	half := (a.Rows/2 + width - 1) / width * width
	p, q := span{0, half}, span{half, a.Rows - half}
	for range 2 {
		pp, pq, qp, qq := a.block(p, p), a.block(p, q), a.block(q, p), a.block(q, q)
		if !t.close(pp, each) {
			return false
		}
		t.product(pq, pp, pq, each)
		t.product(qp, qp, pp, each)
		t.product(qq, qp, pq, each)
		p, q = q, p
	}
	return true
}

func floydWarshall[T Lane](a Matrix[T]) bool {
	floor := Floor[T]()
	for k := range a.Rows {
		through := a.Row(k)
		if through[k] > 0 {
			return false
		}
		for i := range a.Rows {
			row := a.Row(i)[:len(through)]
			if weight := row[k]; weight > floor {
				for j, v := range through {
					row[j] = max(row[j], weight+v)
				}
			}
		}
	}
	return true
}

// Transpose writes the transpose of the matrix in src, which has so many rows
// and columns, to dst. It goes by squares that fit the cache.
func Transpose[T any](dst []T, dstStride int, src []T, srcStride, rows, cols int) {
	const side = 16
	for first := 0; first < rows; first += side {
		for j := range cols {
			column := dst[j*dstStride+first:][:min(side, rows-first)]
			for i := range column {
				column[i] = src[(first+i)*srcStride+j]
			}
		}
	}
}
