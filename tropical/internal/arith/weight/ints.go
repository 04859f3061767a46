package weight

import (
	"cmp"
	"context"
	"math"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
)

// intLimit bounds the size of every entry and every result in [Ints].
const intLimit = 1 << 59

// intZero is 𝟘 in [Ints]. Adding an entry to it neither wraps around nor
// reaches a sum of real values, so the inner loops need not look for it.
const intZero = -1 << 62

// belowSums separates the sums that involve intZero from all others.
const belowSums = -4 * intLimit

// Ints is a max-plus [Matrix] of machine integers. It checks results as they
// arise, not against the worst case, since paths are usually far shorter than
// they could be.
type Ints struct {
	rows[int64]
	ctx     context.Context
	largest int64 // in absolute value
}

// NewInts returns the m×n matrix with the given entries, row by row. Among them
// zero stands for 𝟘, and no other exceeds largest in absolute value.
func NewInts(ctx context.Context, m, n int, entries []int64, zero, largest int64) *Ints {
	row := func(i int) []int64 { return entries[i*n : (i+1)*n] }
	return &Ints{rows: newRows(m, n, zero, row), ctx: ctx, largest: checked(largest)}
}

func checked(v int64) int64 {
	if v > intLimit || v < -intLimit {
		unwind.With(ErrOverflow)
	}
	return v
}

// Zero implements [Group].
func (*Ints) Zero() int64 { return intZero }

// One implements [Group].
func (*Ints) One() int64 { return 0 }

// IsZero implements [Group].
func (*Ints) IsZero(v int64) bool { return v == intZero }

// Mul implements [Group].
func (*Ints) Mul(v, w int64) int64 { return checked(v + w) }

// Div implements [Group].
func (*Ints) Div(v, w int64) int64 { return checked(v - w) }

// Pow implements [Group].
func (*Ints) Pow(v int64, k int) int64 {
	if k > 1 && max(v, -v) > intLimit/int64(k) {
		unwind.With(ErrOverflow)
	}
	return v * int64(k)
}

// Cmp implements [Group].
func (*Ints) Cmp(v, w int64) int { return cmp.Compare(v, w) }

// Leaders implements [Group].
func (*Ints) Leaders(open []int32, label, potential []int64) int {
	best, first, last := int64(math.MinInt64), 0, 0
	for k, i := range open {
		key := label[i] - potential[i]
		if key >= best {
			if key > best {
				best, first = key, k
			}
			last = k
		}
	}
	end := len(open)
	for k := last; k >= first; k-- {
		if i := open[k]; label[i]-potential[i] == best {
			end--
			open[k], open[end] = open[end], i
		}
	}
	return len(open) - end
}

// At implements [Matrix].
func (a *Ints) At(i, j int) int64 { return a.at(i, j) }

// Transpose implements [Matrix].
func (a *Ints) Transpose() Matrix[int64] {
	return &Ints{rows: a.transpose(), ctx: a.ctx, largest: a.largest}
}

// row starts a row operation: it is where cancellation and the power are checked.
func (a *Ints) row(i, power int) (index []int32, weight []int64, p int64) {
	poll(a.ctx)
	a.Pow(a.largest, power)
	return a.index[i], a.weight[i], int64(power)
}

// Dot implements [Matrix].
func (a *Ints) Dot(i, power int, x []int64) (int64, int) {
	index, weight, p := a.row(i, power)
	best, at := int64(belowSums), -1
	if len(weight) == len(x) {
		for j, w := range weight {
			if v := w*p + x[j]; v > best {
				best, at = v, j
			}
		}
	} else {
		for k, j := range index[:len(weight)] {
			if v := weight[k]*p + x[j]; v > best {
				best, at = v, int(j)
			}
		}
	}
	if at < 0 {
		return intZero, -1
	}
	return checked(best), at
}

// Ties implements [Matrix].
func (a *Ints) Ties(dst []int32, i, power int, x []int64, target int64) []int32 {
	index, weight, p := a.row(i, power)
	for k, j := range index[:len(weight)] {
		if weight[k]*p+x[j] == target {
			dst = append(dst, j)
		}
	}
	return dst
}

// Relax implements [Matrix].
func (a *Ints) Relax(dst []int32, i, power int, shift int64, label []int64, from []int32) []int32 {
	index, weight, p := a.row(i, power)
	checked(shift)
	if len(weight) == len(label) {
		for j := nextAbove(weight, label, p, shift, 0); j < len(weight); j = nextAbove(weight, label, p, shift, j+1) {
			if label[j] == intZero {
				dst = append(dst, int32(j))
			}
			label[j], from[j] = weight[j]*p+shift, int32(i)
		}
		return dst
	}
	for k, j := range index[:len(weight)] {
		if v := weight[k]*p + shift; v > label[j] {
			if label[j] == intZero {
				dst = append(dst, j)
			}
			label[j], from[j] = v, int32(i)
		}
	}
	return dst
}

// nextAbove is Relax's hot loop, kept apart so that it stays in registers.
func nextAbove(weight, label []int64, p, shift int64, j int) int {
	label = label[:len(weight)]
	// One test of four sign bits stands for four comparisons.
	for ; j+4 <= len(weight); j += 4 {
		w, l := weight[j:j+4:j+4], label[j:j+4:j+4]
		if (l[0]-w[0]*p-shift)|(l[1]-w[1]*p-shift)|(l[2]-w[2]*p-shift)|(l[3]-w[3]*p-shift) < 0 {
			break
		}
	}
	for j < len(weight) && weight[j]*p+shift <= label[j] {
		j++
	}
	return j
}
