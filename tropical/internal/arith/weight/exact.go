package weight

import "math"

// Exact is a [Matrix] over a [Field]. It stores only an upper bound for each
// entry's estimate, and looks up the entry when bounds do not decide. Its
// operations share scratch space, so it is not for concurrent use.
type Exact[S Number[S]] struct {
	*Field[S]
	rows[float64]
	source     *Source[S]
	transposed bool
	contenders []int32
}

// Source is where an [Exact] finds its entries.
type Source[S any] struct{ At func(i, j int) S }

// NewExact returns the matrix of the source's entries, given what [Above] makes
// of the estimate of each.
func NewExact[S Number[S]](f *Field[S], l Layout, bounds []float64, source Source[S]) *Exact[S] {
	return &Exact[S]{Field: f, rows: newRows(l, bounds, math.Inf(-1)), source: &source}
}

func (a *Exact[S]) entry(i int, j int32, power int) factor[S] {
	if a.transposed {
		return factor[S]{a.source, j, int32(i), int32(power)}
	}
	return factor[S]{a.source, int32(i), j, int32(power)}
}

// lower turns an entry's upper bound into a lower one.
func (a *Exact[S]) lower(high float64) float64 { return Below(high, a.Floor) }

// At implements [Matrix].
func (a *Exact[S]) At(i, j int) Value[S] {
	high, entry := a.at(i, j), a.entry(i, int32(j), 1).base()
	return Value[S]{low: a.lower(high), high: high, exact: &entry}
}

// Transpose implements [Matrix].
func (a *Exact[S]) Transpose() Matrix[Value[S]] {
	return &Exact[S]{Field: a.Field, rows: a.transpose(), source: a.source, transposed: !a.transposed}
}

// Rounded returns the estimates as integers, so small that no sum of terms of
// them overflows. What is optimal there is only a good guess here.
func (a *Exact[S]) Rounded(terms int) Matrix[int64] { return RoundedAlike(terms, a)[0] }

// RoundedAlike is [Exact.Rounded] for several matrices, on one scale.
func RoundedAlike[S Number[S]](terms int, matrices ...*Exact[S]) (rounded []Matrix[int64]) {
	largest := 0x1p-900
	for _, a := range matrices {
		for _, w := range a.weight {
			largest = max(largest, math.Abs(w))
		}
	}
	limit := intLimit / int64(terms)
	scale := float64(limit/2) / largest
	for _, a := range matrices {
		r := rows[int64]{a.Layout, make([]int64, len(a.weight))}
		for k, w := range a.weight {
			r.weight[k] = int64(w * scale)
		}
		rounded = append(rounded, &Ints{rows: r, ctx: a.Context, largest: limit})
	}
	return rounded
}

// term returns a[i][j]^power·x exactly.
func (a *Exact[S]) term(i int, j int32, power int, x *Value[S]) S {
	return a.Number(Value[S]{exact: a.settle(x), factor: a.entry(i, j, power)})
}

// Dot implements [Matrix].
func (a *Exact[S]) Dot(i, power int, x []Value[S]) (Value[S], int) {
	poll(a.Context)
	index, highs := a.entries(i)
	p := float64(power)
	reached, contenders := -math.MaxFloat64, a.contenders[:0]
	for k := nextReaching(index, highs, x, p, reached, 0); k < len(index); k = nextReaching(index, highs, x, p, reached, k+1) {
		if low := a.lower(highs[k])*p + x[index[k]].low; low > reached {
			reached = low
		}
		contenders = append(contenders, int32(k))
	}
	a.contenders = contenders
	var best, bestEntry S
	at := -1
	for _, k := range contenders {
		j := index[k]
		if highs[k]*p+x[j].high < reached || x[j].exact == nil {
			continue
		}
		// The same factors give the same product, and among ties they are the usual case.
		entry := a.entry(i, j, 1).base()
		if at >= 0 && entry == bestEntry && *a.settle(&x[j]) == *x[at].exact {
			continue
		}
		if v := a.term(i, j, power, &x[j]); at < 0 || v.Cmp(best) > 0 {
			best, bestEntry, at = v, entry, int(j)
		}
	}
	if at < 0 {
		return a.Zero(), -1
	}
	return a.Value(best), at
}

// nextReaching returns the first position from k on whose term may reach bar.
func nextReaching[S any](index []int32, highs []float64, x []Value[S], p, bar float64, k int) int {
	highs = highs[:len(index)]
	for uint(k) < uint(len(index)) && highs[k]*p+x[index[k]].high < bar {
		k++
	}
	return k
}

// Reaching implements [Matrix].
func (a *Exact[S]) Reaching(dst []int32, i, power int, x []Value[S], bar Value[S]) []int32 {
	return a.passing(dst, i, power, x, bar, 0)
}

// passing appends each j whose term is not 𝟘, and whose order to bar is at least the one given.
func (a *Exact[S]) passing(dst []int32, i, power int, x []Value[S], bar Value[S], order int) []int32 {
	index, highs := a.entries(i)
	p := float64(power)
	next := func(k int) int { return nextReaching(index, highs, x, p, bar.low, k) }
	for k := next(0); k < len(index); k = next(k + 1) {
		j := index[k]
		if x[j].exact == nil {
			continue
		}
		if bar.exact == nil || a.lower(highs[k])*p+x[j].low > bar.high ||
			a.term(i, j, power, &x[j]).Cmp(*a.settle(&bar)) >= order {
			dst = append(dst, j)
		}
	}
	return dst
}

// Lower implements [Matrix].
func (a *Exact[S]) Lower(dst []int32, i int, bar Value[S], x []Value[S]) []int32 {
	first := len(dst)
	dst = a.passing(dst, i, 1, x, bar, 1)
	for _, j := range dst[first:] {
		if x[j] = bar; bar.exact != nil {
			x[j] = a.Value(a.Number(bar).Div(a.entry(i, j, 1).base()))
		}
	}
	return dst
}

// Relax implements [Matrix].
func (a *Exact[S]) Relax(dst []int32, i, power int, shift Value[S], label []Value[S], from []int32, mark int32) []int32 {
	poll(a.Context)
	a.settle(&shift)
	index, highs := a.entries(i)
	p := float64(power)
	for k := nextRival(index, highs, label, p, shift.high, 0); k < len(index); k = nextRival(index, highs, label, p, shift.high, k+1) {
		j := index[k]
		low, old := a.lower(highs[k])*p+shift.low, &label[j]
		switch {
		case old.exact == nil:
			dst = append(dst, j)
		case low > old.high:
		case a.term(i, j, power, &shift).Cmp(*a.settle(old)) <= 0:
			continue
		}
		*old = Value[S]{low: low, high: highs[k]*p + shift.high, exact: shift.exact, factor: a.entry(i, j, power)}
		from[j] = mark
	}
	return dst
}

// nextRival returns the first position from k on whose term may reach its label.
func nextRival[S any](index []int32, highs []float64, label []Value[S], p, shift float64, k int) int {
	highs = highs[:len(index)]
	for uint(k) < uint(len(index)) && highs[k]*p+shift < label[index[k]].low {
		k++
	}
	return k
}
