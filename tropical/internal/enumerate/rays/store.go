package rays

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// A Store collects records from several workers, in chunks that are never
// copied. After Sort it can be read, and no longer changes.
type Store struct {
	*Format
	control *parallel.Control
	writers []*writer

	mu     sync.Mutex
	chunks [][]uint64
	items  []item
}

// An item stands for a record while it is sorted, and afterwards.
type item struct {
	key   uint64 // one word of the record
	place uint64 // its chunk, above the 32 bits of its offset there
}

const (
	itemBytes    = 16
	largestChunk = 1 << 17 // words
)

// NewStore returns an empty store for so many workers.
func NewStore(c *parallel.Control, f *Format, workers int) *Store {
	return &Store{Format: f, control: c, writers: make([]*writer, workers)}
}

// Sink returns where a worker adds its rays.
func (s *Store) Sink(worker int) cone.Sink[int64] {
	if s.writers[worker] == nil {
		s.writers[worker] = &writer{store: s, packer: s.NewPacker()}
	}
	return s.writers[worker]
}

type writer struct {
	store  *Store
	packer Packer
	chunk  int      // the one being filled
	free   []uint64 // the rest of it
	size   int      // of that chunk, in words
	_      [64]byte // keeps the writers on different cache lines
}

func (w *writer) Add(support []int32, values []int64) {
	words := w.packer.Words
	if len(w.free) == 0 {
		w.grow(words)
	}
	w.packer.Pack(w.free[:words], support, values)
	w.free = w.free[words:]
}

func (w *writer) grow(words int) {
	s := w.store
	records := max(min(2*w.size, largestChunk), 64, words) / words
	// The sort is paid for now, so that it cannot be what fails.
	s.control.Reserve(int64(records) * int64(8*words+itemBytes))
	w.size = records * words
	w.free = make([]uint64, w.size)
	s.mu.Lock()
	defer s.mu.Unlock()
	w.chunk, s.chunks = len(s.chunks), append(s.chunks, w.free)
}

// Len returns the number of rays.
func (s *Store) Len() int { return len(s.items) }

// Record returns the kth ray in canonical order.
func (s *Store) Record(k int) []uint64 { return s.record(s.items[k].place) }

// Gather appends the records of the rays from first up to end. They lie
// scattered, and a loop that does nothing else fetches many at once.
func (s *Store) Gather(records []uint64, first, end int) []uint64 {
	words, at := s.Words, len(records)
	records = slices.Grow(records, (end-first)*words)[:at+(end-first)*words]
	for _, x := range s.items[first:end] {
		for _, word := range s.record(x.place) {
			records[at] = word
			at++
		}
	}
	return records
}

func (s *Store) record(place uint64) []uint64 { return s.chunks[place>>32][uint32(place):][:s.Words] }

// Sort puts the rays in canonical order.
func (s *Store) Sort() error {
	for _, w := range s.writers {
		if w != nil && w.size > 0 {
			s.chunks[w.chunk] = s.chunks[w.chunk][:w.size-len(w.free)]
		}
	}
	starts := make([]int, len(s.chunks)+1)
	for k, chunk := range s.chunks {
		starts[k+1] = starts[k] + len(chunk)/s.Words
	}
	s.items = make([]item, starts[len(s.chunks)])
	workers := min(len(s.writers), 1+len(s.items)/parallelItems)
	err := s.control.Each(workers, len(s.chunks), func(k int) {
		for i := range s.items[starts[k]:starts[k+1]] {
			s.items[starts[k]+i] = item{s.chunks[k][i*s.Words], uint64(k)<<32 | uint64(i*s.Words)}
		}
	})

	// Each pass splits the large parts in two, and sorts the others.
	large := max(len(s.items)/(8*workers), parallelItems)
	parts := []part{{items: s.items, patience: 2 * bits.Len(uint(len(s.items)))}}
	for len(parts) > 0 && err == nil {
		halves := make([][]part, len(parts))
		err = s.control.Each(workers, len(parts), func(k int) {
			if p := parts[k]; workers == 1 || len(p.items) <= large || p.patience == 0 {
				s.sort(p)
			} else {
				low, high := s.split(p)
				halves[k] = []part{low, high}
			}
		})
		parts = parts[:0]
		for _, pair := range halves {
			parts = append(parts, pair...)
		}
	}
	s.control, s.writers = nil, nil
	return err
}
