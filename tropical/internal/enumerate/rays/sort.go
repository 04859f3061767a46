package rays

import (
	"math/bits"
	"slices"
)

const (
	parallelItems = 2048 // worth a thread
	fewItems      = 12   // sorted by insertion
)

// A part is a run of items whose records agree before the word in their keys.
type part struct {
	items    []item
	word     int
	least    uint64 // no key is below it
	patience int    // splits left before quicksort is deemed unlucky
}

// sort is a multikey quicksort. Rays share long prefixes, and this way a record
// is read once for each word that it takes to tell it from its neighbours.
func (s *Store) sort(p part) {
	for len(p.items) > fewItems {
		if p.patience == 0 {
			slices.SortFunc(p.items, func(a, b item) int {
				s.control.Check()
				return slices.Compare(s.record(a.place), s.record(b.place))
			})
			return
		}
		low, high := s.split(p)
		if len(low.items) > len(high.items) {
			low, high = high, low
		}
		s.sort(low)
		p = high
	}
	items := p.items
	for i := 1; i < len(items); i++ {
		x, k := items[i], i
		for ; k > 0 && (x.key < items[k-1].key || x.key == items[k-1].key && s.before(x, items[k-1], p.word+1)); k-- {
			items[k] = items[k-1]
		}
		items[k] = x
	}
}

func (s *Store) before(a, b item, word int) bool {
	x, y := s.record(a.place), s.record(b.place)
	for word < len(x)-1 && x[word] == y[word] {
		word++
	}
	return word < len(x) && x[word] < y[word]
}

// split returns two parts, all of the first before all of the second.
func (s *Store) split(p part) (low, high part) {
	s.control.Check()
	items, n := p.items, len(p.items)
	pivot := median(items[n/4].key, items[n/2].key, items[n-1-n/4].key)
	if n > 128 {
		pivot = median(pivot, median(items[0].key, items[n/8].key, items[n/3].key), median(items[n-1].key, items[n-1-n/8].key, items[n-1-n/3].key))
	}
	if pivot > p.least {
		k := partition(items, pivot-1)
		return part{items[:k], p.word, p.least, p.patience - 1}, part{items[k:], p.word, pivot, p.patience - 1}
	}
	// The pivot is the least key, so the first part is all alike and moves on to the next word.
	k := partition(items, pivot)
	high = part{items[k:], p.word, pivot, p.patience - 1}
	if p.word+1 == s.Words {
		return part{}, high
	}
	for i, x := range items[:k] {
		items[i].key = s.chunks[x.place>>32][int(uint32(x.place))+p.word+1]
	}
	return part{items[:k], p.word + 1, 0, 2 * bits.Len(uint(k))}, high
}

func median(a, b, c uint64) uint64 { return max(min(a, b), min(max(a, b), c)) }

// partition moves the keys up to limit to the front, and returns their number.
// It has no branch that depends on them.
func partition(items []item, limit uint64) int {
	front := 0
	for i, x := range items {
		items[i] = items[front]
		items[front] = x
		_, above := bits.Sub64(limit, x.key, 0)
		front += 1 - int(above)
	}
	return front
}
