package weight

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/tropical/internal/arith/dense"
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
	ctx       context.Context
	largest   int64 // in absolute value
	safePower int   // the last that largest was seen to bear
	monomial  bool  // each row is known to have one entry
}

// NewInts returns the matrix with the given entries. Among them zero stands for
// 𝟘, and no other exceeds largest in absolute value.
func NewInts(ctx context.Context, l Layout, entries []int64, zero, largest int64) *Ints {
	a := &Ints{largest: checked(largest), rows: newRows(l, entries, zero), ctx: ctx}
	a.monomial = a.Start != nil
	for i := 0; i < len(a.Start) && a.monomial; i++ {
		a.monomial = int(a.Start[i]) == i
	}
	return a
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

// PlacedLeaders is [Ints.Leaders] for an open list that has most of the indices.
// It is quicker for reading them in order: place[i] is where i stands in open, or
// negative if it is not there. The leaders are taken out of place.
func (*Ints) PlacedLeaders(open, place []int32, label, potential []int64) int {
	var few [8]int32
	best, places := int64(math.MinInt64), few[:0]
	for i := 0; i < len(place); {
		i += dense.SkipBelow(label[i:], potential[i:], place[i:], best)
		for end := min(i+8, len(place)); i < end; i++ {
			if key := label[i] - potential[i]; key >= best && place[i] >= 0 {
				if key > best {
					best, places = key, places[:0]
				}
				places = append(places, place[i])
			}
		}
	}
	slices.Sort(places)
	end := len(open)
	for _, k := range slices.Backward(places) {
		end--
		open[k], open[end] = open[end], open[k]
		place[open[k]] = k
		place[open[end]] = -1
	}
	return len(places)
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
	if power > 1 && power != a.safePower {
		a.Pow(a.largest, power)
		a.safePower = power
	}
	index, weight = a.entries(i)
	return index, weight, int64(power)
}

// Dot implements [Matrix].
func (a *Ints) Dot(i, power int, x []int64) (int64, int) {
	index, weight, p := a.row(i, power)
	best, at := int64(belowSums), -1
	if len(weight) == len(x) {
		for j := 0; j < len(x); {
			for end := nextStretch(weight, x, p, best+1, &j); j < end; j++ {
				if v := weight[j]*p + x[j]; v > best {
					best, at = v, j
				}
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

// nextStretch moves j past terms of a full row that are below bar, and returns the
// end of a stretch that must be looked at. The stretches grow while none can be
// skipped, as in a row of increasing terms.
func nextStretch(weight, x []int64, p, bar int64, j *int) (end int) {
	if p > 1 {
		return len(x)
	}
	skipped := dense.SkipSums(weight[*j:], x[*j:], bar)
	if *j += skipped; skipped == 0 {
		return min(*j+8+*j/2, len(x))
	}
	return min(*j+8, len(x))
}

// Reaching implements [Matrix].
func (a *Ints) Reaching(dst []int32, i, power int, x []int64, bar int64) []int32 {
	index, weight, p := a.row(i, power)
	bar = max(bar, belowSums)
	if len(weight) == len(x) {
		for j := 0; j < len(x); {
			for end := nextStretch(weight, x, p, bar, &j); j < end; j++ {
				if weight[j]*p+x[j] >= bar {
					dst = append(dst, int32(j))
				}
			}
		}
		return dst
	}
	for k, j := range index[:len(weight)] {
		if weight[k]*p+x[j] >= bar {
			dst = append(dst, j)
		}
	}
	return dst
}

// Lower implements [Matrix].
func (a *Ints) Lower(dst []int32, i int, bar int64, x []int64) []int32 {
	index, weight := a.entries(i)
	for k, j := range index[:len(weight)] {
		if weight[k]+x[j] > max(bar, belowSums) {
			if dst, x[j] = append(dst, j), intZero; bar != intZero {
				x[j] = checked(bar - weight[k])
			}
		}
	}
	return dst
}

// Sweep lowers x by each row of ax ≤ bx in turn, as [Ints.Dot] and [Ints.Lower]
// would, and counts the falls. No step waits for a branch or a call, so the
// processor fetches many scattered unknowns at a time. Both matrices are sparse.
func (a *Ints) Sweep(b *Ints, x []int64, backwards bool) (falls int) {
	poll(a.ctx)
	i, step := 0, 1
	if backwards {
		i, step = a.Rows-1, -1
	}
	left, leftWeight, right, rightWeight := a.Index, a.weight, b.Index, b.weight
	if a.monomial && b.monomial {
		for ; uint(i) < uint(len(left)); i += step {
			falls += lower(&x[left[i]], leftWeight[i], rightWeight[i]+x[right[i]])
		}
		return falls
	}
	for ; uint(i) < uint(a.Rows); i += step {
		y := int64(intZero)
		for k := b.Start[i]; k < b.Start[i+1]; k++ {
			y = max(y, rightWeight[k]+x[right[k]])
		}
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			falls += lower(&x[left[k]], leftWeight[k], y)
		}
	}
	return falls
}

// lower makes weight + x ≤ y hold, and returns 1 if x had to fall.
func lower(x *int64, weight, y int64) int {
	old := *x
	v := min(old, y-weight)
	if v < -intLimit {
		if y > belowSums && old != intZero {
			unwind.With(ErrOverflow)
		}
		v = intZero
	}
	*x = v
	return int(uint64(v-old) >> 63)
}

// FullRow returns row i, which is shared, or nil if it has a 𝟘.
func (a *Ints) FullRow(i int) []int64 {
	if _, weight, _ := a.row(i, 1); len(weight) == a.Cols {
		return weight
	}
	return nil
}

// Relax implements [Matrix].
func (a *Ints) Relax(dst []int32, i, power int, shift int64, label []int64, from []int32, mark int32) []int32 {
	index, weight, p := a.row(i, power)
	checked(shift)
	if len(weight) == len(label) {
		first := 0
		if p == 1 {
			first = dense.Raise(label, weight, shift, from, mark)
		}
		for j := nextAbove(weight, label, p, shift, first); j < len(weight); j = nextAbove(weight, label, p, shift, j+1) {
			if label[j] == intZero {
				dst = append(dst, int32(j))
			}
			label[j], from[j] = weight[j]*p+shift, mark
		}
		return dst
	}
	for k, j := range index[:len(weight)] {
		if v := weight[k]*p + shift; v > label[j] {
			if label[j] == intZero {
				dst = append(dst, j)
			}
			label[j], from[j] = v, mark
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
