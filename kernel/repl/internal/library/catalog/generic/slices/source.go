// Package slices stands in for the standard package slices in cells. Results
// have the same length, capacity, nilness and sharing as the real ones.
package slices

import (
	"cmp"
	"iter"
	"math"
	"sort"
)

// All yields the indices and elements of s.
func All[Slice ~[]E, E any](s Slice) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		for i, more := 0, true; more && i < len(s); i++ {
			more = yield(i, s[i])
		}
	}
}

// Backward yields the indices and elements of s from the last.
func Backward[Slice ~[]E, E any](s Slice) iter.Seq2[int, E] {
	return func(yield func(int, E) bool) {
		for n, more := len(s), true; more && n > 0; n-- {
			more = yield(n-1, s[n-1])
		}
	}
}

// Values yields the elements of s.
func Values[Slice ~[]E, E any](s Slice) iter.Seq[E] {
	return func(yield func(E) bool) {
		for i, more := 0, true; more && i < len(s); i++ {
			more = yield(s[i])
		}
	}
}

// Chunk yields s in pieces of n elements; the last may be shorter.
func Chunk[Slice ~[]E, E any](s Slice, n int) iter.Seq[Slice] {
	if n <= 0 {
		panic("cannot be less than 1")
	}
	return func(yield func(Slice) bool) {
		rest, more := s, true
		for more && len(rest) > 0 {
			size := min(n, len(rest))
			more = yield(rest[:size:size])
			rest = rest[size:]
		}
	}
}

// AppendSeq appends the values of seq to s.
func AppendSeq[Slice ~[]E, E any](s Slice, seq iter.Seq[E]) Slice {
	seq(func(v E) bool {
		s = append(s, v)
		return true
	})
	return s
}

// Collect returns the values of seq.
func Collect[E any](seq iter.Seq[E]) []E {
	var none []E
	return AppendSeq(none, seq)
}

// Sorted returns the values of seq in ascending order.
func Sorted[E cmp.Ordered](seq iter.Seq[E]) []E {
	values := Collect(seq)
	Sort(values)
	return values
}

// SortedFunc returns the values of seq in the given order.
func SortedFunc[E any](seq iter.Seq[E], order func(E, E) int) []E {
	values := Collect(seq)
	SortFunc(values, order)
	return values
}

// SortedStableFunc is SortedFunc with ties left in their order.
func SortedStableFunc[E any](seq iter.Seq[E], order func(E, E) int) []E {
	values := Collect(seq)
	SortStableFunc(values, order)
	return values
}

// Sort puts x in ascending order, NaNs first.
func Sort[S ~[]E, E cmp.Ordered](x S) {
	sort.Slice([]E(x), func(i, j int) bool { return cmp.Less(x[i], x[j]) })
}

// SortFunc puts x in the given order. Package sort runs the same algorithm as
// the real function, so ties end up where they would.
func SortFunc[S ~[]E, E any](x S, order func(a, b E) int) {
	sort.Slice([]E(x), func(i, j int) bool { return order(x[i], x[j]) < 0 })
}

// SortStableFunc is SortFunc with ties left in their order.
func SortStableFunc[S ~[]E, E any](x S, order func(a, b E) int) {
	sort.SliceStable([]E(x), func(i, j int) bool { return order(x[i], x[j]) < 0 })
}

// IsSorted reports whether x is in ascending order.
func IsSorted[S ~[]E, E cmp.Ordered](x S) bool {
	return sort.SliceIsSorted([]E(x), func(i, j int) bool { return cmp.Less(x[i], x[j]) })
}

// IsSortedFunc reports whether x is in the given order.
func IsSortedFunc[S ~[]E, E any](x S, order func(a, b E) int) bool {
	return sort.SliceIsSorted([]E(x), func(i, j int) bool { return order(x[i], x[j]) < 0 })
}

// BinarySearch returns where target belongs in the sorted x, and whether it is there.
func BinarySearch[S ~[]E, E cmp.Ordered](x S, target E) (int, bool) {
	return BinarySearchFunc(x, target, func(a, b E) int { return cmp.Compare(a, b) })
}

// BinarySearchFunc is BinarySearch in the given order.
func BinarySearchFunc[S ~[]E, E, T any](x S, target T, order func(E, T) int) (int, bool) {
	at := sort.Search(len(x), func(i int) bool { return order(x[i], target) >= 0 })
	if at == len(x) {
		return at, false
	}
	return at, order(x[at], target) == 0
}

func needElements(n int, function string) {
	if n == 0 {
		panic("slices." + function + ": empty list")
	}
}

// Max returns the greatest element, or NaN if there is one.
func Max[S ~[]E, E cmp.Ordered](x S) E {
	needElements(len(x), "Max")
	best := x[0]
	for _, v := range x[1:] {
		best = max(best, v)
	}
	return best
}

// Min returns the least element, or NaN if there is one.
func Min[S ~[]E, E cmp.Ordered](x S) E {
	needElements(len(x), "Min")
	best := x[0]
	for _, v := range x[1:] {
		best = min(best, v)
	}
	return best
}

// MaxFunc returns the first of the greatest elements.
func MaxFunc[S ~[]E, E any](x S, order func(a, b E) int) E {
	needElements(len(x), "MaxFunc")
	best := x[0]
	for _, v := range x[1:] {
		if order(v, best) > 0 {
			best = v
		}
	}
	return best
}

// MinFunc returns the first of the least elements.
func MinFunc[S ~[]E, E any](x S, order func(a, b E) int) E {
	needElements(len(x), "MinFunc")
	best := x[0]
	for _, v := range x[1:] {
		if order(v, best) < 0 {
			best = v
		}
	}
	return best
}

// Index returns the first index of v in s, or -1.
func Index[S ~[]E, E comparable](s S, v E) int {
	for at, element := range s {
		if v == element {
			return at
		}
	}
	return -1
}

// IndexFunc returns the first index whose element satisfies f, or -1.
func IndexFunc[S ~[]E, E any](s S, f func(E) bool) int {
	for at, element := range s {
		if f(element) {
			return at
		}
	}
	return -1
}

// Contains reports whether v is in s.
func Contains[S ~[]E, E comparable](s S, v E) bool { return Index(s, v) != -1 }

// ContainsFunc reports whether an element satisfies f.
func ContainsFunc[S ~[]E, E any](s S, f func(E) bool) bool { return IndexFunc(s, f) != -1 }

// Equal reports whether two slices have the same elements.
func Equal[S ~[]E, E comparable](s1, s2 S) bool {
	same := len(s1) == len(s2)
	for i := 0; same && i < len(s1); i++ {
		same = s1[i] == s2[i]
	}
	return same
}

// EqualFunc reports whether two slices have one length, and elements that eq accepts.
func EqualFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](s1 S1, s2 S2, eq func(E1, E2) bool) bool {
	same := len(s1) == len(s2)
	for i := 0; same && i < len(s1); i++ {
		same = eq(s1[i], s2[i])
	}
	return same
}

// Compare orders two slices lexicographically.
func Compare[S ~[]E, E cmp.Ordered](s1, s2 S) int {
	return CompareFunc(s1, s2, func(a, b E) int { return cmp.Compare(a, b) })
}

// CompareFunc is Compare with the given order of elements.
func CompareFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](s1 S1, s2 S2, order func(E1, E2) int) int {
	for i := 0; i < len(s1) && i < len(s2); i++ {
		if sign := order(s1[i], s2[i]); sign != 0 {
			return sign
		}
	}
	return cmp.Compare(len(s1), len(s2))
}

// Clip removes the spare capacity of s.
func Clip[S ~[]E, E any](s S) S {
	n := len(s)
	return s[:n:n]
}

// Clone returns a shallow copy of s, nil if s is.
func Clone[S ~[]E, E any](s S) S {
	var twin S
	if s != nil {
		twin = append(make(S, 0), s...)
	}
	return twin
}

// Grow makes room in s for n more elements.
func Grow[S ~[]E, E any](s S, n int) S {
	if n < 0 {
		panic("cannot be negative")
	}
	spare := cap(s) - len(s)
	if spare >= n {
		return s
	}
	roomy := append(s[:cap(s)], make(S, n-spare)...)
	return roomy[:len(s)]
}

// Concat joins slices into a new one, nil if it is empty.
func Concat[S ~[]E, E any](slices ...S) S {
	total := 0
	for i := range slices {
		total += len(slices[i])
	}
	var joined S
	joined = Grow(joined, total)
	for i := range slices {
		joined = append(joined, slices[i]...)
	}
	return joined
}

// Repeat returns count copies of x in one slice.
func Repeat[S ~[]E, E any](x S, count int) S {
	if count < 0 {
		panic("cannot be negative")
	}
	if count > 0 && len(x) > math.MaxInt/count {
		panic("the result of (len(x) * count) overflows")
	}
	copies := make(S, len(x)*count)
	copy(copies, x)
	for done := len(x); done < len(copies); done *= 2 {
		copy(copies[done:], copies[:done])
	}
	return copies
}

// Reverse turns s round in place.
func Reverse[S ~[]E, E any](s S) {
	for i := 0; i < len(s)/2; i++ {
		mirror := len(s) - 1 - i
		s[i], s[mirror] = s[mirror], s[i]
	}
}

// shorten returns s[:n] and zeroes what it cuts off.
func shorten[S ~[]E, E any](s S, n int) S {
	clear(s[n:])
	return s[:n]
}

// Delete removes s[i:j] in place.
func Delete[S ~[]E, E any](s S, i, j int) S {
	gone := len(s[i:j:len(s)])
	copy(s[i:], s[j:])
	return shorten(s, len(s)-gone)
}

// DeleteFunc removes in place the elements that del picks.
func DeleteFunc[S ~[]E, E any](s S, del func(E) bool) S {
	kept := 0
	for _, element := range s {
		if !del(element) {
			s[kept] = element
			kept++
		}
	}
	return shorten(s, kept)
}

// Compact keeps the first of each run of equal elements, in place.
func Compact[S ~[]E, E comparable](s S) S {
	return CompactFunc(s, func(a, b E) bool { return a == b })
}

// CompactFunc is Compact with eq, given an element and the one before it, for equality.
func CompactFunc[S ~[]E, E any](s S, eq func(E, E) bool) S {
	var before E
	kept := 0
	for i, element := range s {
		if i == 0 || !eq(element, before) {
			s[kept] = element
			kept++
		}
		before = element
	}
	return shorten(s, kept)
}

// Insert puts v before s[i], in place if there is room.
func Insert[S ~[]E, E any](s S, i int, v ...E) S {
	_ = s[i:]
	return Replace(s, i, i, v...)
}

// Replace puts v where s[i:j] is, in place if there is room.
func Replace[S ~[]E, E any](s S, i, j int, v ...E) S {
	gone := len(s[i:j])
	tail := s[j:]
	size := len(s) - gone + len(v)
	// The new elements may be part of s, so they are set aside first.
	fresh := Clone(v)
	result := append(s[:i], append(fresh, tail...)...)
	if size < len(s) {
		clear(s[size:])
	}
	return result
}
