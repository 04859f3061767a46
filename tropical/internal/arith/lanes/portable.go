package lanes

import "unsafe"

// weight returns what the pivot column must be multiplied by for its entry own
// to reach entry. If entry outranks own, the pivot has to beat it strictly, and
// strict is the tag that says so.
func weight[T Int](t *Table[T], entry, own T) (shift, strict T) {
	tags := T(t.TagMask)
	if entry&tags > own&tags {
		strict = tags - 1
	}
	return entry&^tags - own&^tags, strict
}

func (t *Table[T]) words() int { return (t.Stride + 63) / 64 }

func raise[T Int](t *Table[T], dst, x, pivot *T, row int, violated *uint64) bool {
	to, from, by := unsafe.Slice(dst, t.Stride), unsafe.Slice(x, t.Stride), unsafe.Slice(pivot, t.Stride)
	shift, strict := weight(t, from[row], by[row])
	set := unsafe.Slice(violated, t.words())
	clear(set)
	floor, union := Floor[T](), uint64(0)
	for p, entry := range from {
		entry = max(entry, (by[p]+shift)|strict)
		to[p] = entry
		bit := uint64(^entry & 1)
		if entry <= floor {
			bit = 0
		}
		set[p>>6] |= bit << (p & 63)
		union |= bit
	}
	return union != 0
}

func update[T Int](t *Table[T], dst, src, pivot *T, row int, live *int32, n int, kept *int32) int {
	target, source := unsafe.Slice(dst, len(t.Start)), unsafe.Slice(src, len(t.Start))
	by := unsafe.Slice(pivot, t.Stride)
	counts, open, list := t.Counts[:len(by)], t.Open[:len(by)], unsafe.Slice(kept, n)
	clear(counts)
	count := 0
	for _, column := range unsafe.Slice(live, n) {
		to, from, start := target[column:][:len(by)], source[column:][:len(by)], t.Start[column:][:len(by)]
		shift, strict := weight(t, from[row], by[row])
		var somewhere T
		for p, b := range by {
			entry := max(from[p], (b+shift)|strict)
			to[p] = entry
			viable := entry & open[p] & 1
			if entry != start[p] {
				viable = 0
			}
			counts[p] += viable
			somewhere |= viable
		}
		list[count] = column
		count += int(somewhere)
	}
	return count
}

func attain[T Int](t *Table[T], x *T, columns *int32, weights *T, n int, sets *uint64) {
	top, tags, words := unsafe.Slice(x, t.Stride), T(t.TagMask), t.words()
	all, shifts := unsafe.Slice(sets, n*words), unsafe.Slice(weights, n)
	clear(all)
	for k, column := range unsafe.Slice(columns, n) {
		set, start := all[k*words:], t.Start[column:][:len(top)]
		for p, entry := range top {
			var bit uint64
			if (start[p]+shifts[k])|tags == entry|tags {
				bit = 1
			}
			set[p>>6] |= bit << (p & 63)
		}
	}
}
