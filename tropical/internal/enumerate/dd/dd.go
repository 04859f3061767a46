// Package dd is the tropical double description method, which adds the rows one
// at a time and keeps the extreme rays of the cone so far. It costs the square
// of its largest set, so it seldom beats the lazy search; but it is the one
// that finishes where the search has many leaves and few rays.
//
// A generator carries, for each column, the rows where it attains the maximum.
// Those of a combination follow from comparing its two parts on their tight
// rows, so a pair is tested before it is built.
package dd

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

const (
	// mostBytes caps the generators, which count and stream would otherwise not keep.
	mostBytes = 128 << 20
	// pairsPerTask is how many pairs a worker takes at a time.
	pairsPerTask = 128
)

// A Method is a run of the method that can be paused.
type Method[E any] struct {
	system  *cone.System[E]
	control *parallel.Control
	mixers  []*mixer[E]

	generators []*generator[E]
	added      cone.Set // the rows so far, the current one included
	inside     []int64  // for each row, the generators that attain its right side
	outside    []int64  // and those that violate it
	done       bool

	row       int // being added, or −1
	good, bad []*generator[E]
	nextPair  atomic.Int64
	mu        sync.Mutex
	seen      map[string]struct{}
	fresh     []*generator[E]

	bytes  atomic.Int64
	gaveUp atomic.Bool
}

// New returns the method at its start, for up to so many workers.
func New[E any](c *parallel.Control, s *cone.System[E], workers int) *Method[E] {
	return &Method[E]{system: s, control: c, mixers: make([]*mixer[E], workers), row: -1}
}

// Done reports whether every row has been added.
func (m *Method[E]) Done() bool { return m.done }

// GaveUp reports whether the generators outgrew their memory, and were dropped.
func (m *Method[E]) GaveUp() bool { return m.gaveUp.Load() }

// PairsLeft returns how many pairs the current row still needs.
func (m *Method[E]) PairsLeft() int64 {
	return max(int64(len(m.good))*int64(len(m.bad))-m.nextPair.Load(), 0)
}

// Advance works for about the given time. It stops early before a row of more
// pairs than the caller can afford.
func (m *Method[E]) Advance(length time.Duration, affordable int64) {
	deadline := time.Now().Add(length)
	for !m.done && !m.GaveUp() && m.PairsLeft() <= affordable && m.control.Err() == nil {
		workers, work := len(m.mixers), m.mixPairs
		if m.PairsLeft() == 0 {
			workers, work = 1, func(int) { m.nextRow() }
		} else if m.PairsLeft() < 32*pairsPerTask {
			workers = 1
		}
		if m.control.Do(workers, max(time.Until(deadline), time.Microsecond), work) != nil || time.Until(deadline) <= 0 {
			break
		}
	}
	if m.GaveUp() {
		m.Release()
	}
}

// Release drops the generators and gives their memory back.
func (m *Method[E]) Release() {
	m.generators, m.good, m.bad, m.fresh, m.seen = nil, nil, nil, nil, nil
	m.control.Budget.Release(m.bytes.Swap(0))
}

// take reserves memory, or gives up: the search can go on without this method.
func (m *Method[E]) take(bytes int64) bool {
	budget, total := &m.control.Budget, m.bytes.Load()+bytes
	small := budget.Bytes == 0 && total < 1<<20
	if !small && total > min(mostBytes, budget.Limit()/4) || !budget.Take(bytes) {
		m.gaveUp.Store(true)
		m.control.Pause()
		return false
	}
	m.bytes.Add(bytes)
	return true
}

// nextRow closes the current row, and opens the one with the fewest pairs.
func (m *Method[E]) nextRow() {
	if m.added == nil && !m.begin() {
		return
	}
	for _, g := range m.bad {
		m.count(g, -1)
		m.bytes.Add(-g.bytes)
		m.control.Budget.Release(g.bytes)
	}
	for _, g := range m.fresh {
		m.count(g, 1)
	}
	m.generators = append(m.generators, m.fresh...)
	m.good, m.bad, m.fresh, m.row = m.good[:0], nil, nil, -1
	m.nextPair.Store(0)

	for p, outside := range m.outside {
		if outside == 0 {
			m.added.Add(p)
		} else if m.row < 0 || outside*m.inside[p] < m.outside[m.row]*m.inside[m.row] {
			m.row = p
		}
	}
	if m.row < 0 {
		m.done = true
		return
	}
	m.added.Add(m.row)
	m.seen = map[string]struct{}{}
	m.generators = slices.DeleteFunc(m.generators, func(g *generator[E]) bool {
		left, right := g.left.Has(m.row), g.right.Has(m.row)
		switch {
		case left && right: // a pair can give this one back
			m.seen[string(m.mixer(0).identify(g.support, g.attained))] = struct{}{}
			fallthrough
		case right:
			m.good = append(m.good, g)
		case left:
			m.bad = append(m.bad, g)
		}
		return left && !right
	})
}

// begin makes the unit vectors.
func (m *Method[E]) begin() bool {
	s := m.system
	m.added, m.inside, m.outside = make(cone.Set, s.Words), make([]int64, s.Rows), make([]int64, s.Rows)
	for j := range s.Cols {
		g := &generator[E]{
			support: []int32{int32(j)}, values: []E{s.Group.One()}, top: s.Entries[j*s.Rows:][:s.Rows],
			attained: slices.Clone(s.Left(j)), left: s.Left(j), right: s.Right(j), bytes: generatorBytes + 8*int64(s.Words),
		}
		for w, rows := range g.right {
			g.attained[w] |= rows
		}
		if !m.take(g.bytes) {
			return false
		}
		m.fresh = append(m.fresh, g)
	}
	return true
}

func (m *Method[E]) count(g *generator[E], sign int64) {
	m.control.Check()
	for p := range g.right.All {
		m.inside[p] += sign
	}
	for p := range g.left.All {
		if !g.right.Has(p) {
			m.outside[p] += sign
		}
	}
}

func (m *Method[E]) mixer(worker int) *mixer[E] {
	if m.mixers[worker] == nil {
		m.mixers[worker] = newMixer(m.system, m.added)
	}
	return m.mixers[worker]
}

// mixPairs is one worker's part in adding the current row.
func (m *Method[E]) mixPairs(worker int) {
	mixer, goods := m.mixer(worker), int64(len(m.good))
	pairs := goods * int64(len(m.bad))
	for {
		end := m.nextPair.Add(pairsPerTask)
		for pair := end - pairsPerTask; pair < min(end, pairs); pair++ {
			m.control.Check()
			x, y := m.good[pair%goods], m.bad[pair/goods]
			if !mixer.isExtreme(x, y, m.row) || !m.isNew(mixer.identify(mixer.support, mixer.attained)) {
				continue
			}
			z := mixer.build(x, y)
			if !m.take(z.bytes) {
				return
			}
			m.mu.Lock()
			m.fresh = append(m.fresh, z)
			m.mu.Unlock()
		}
		if end >= pairs || m.control.Poll() {
			return
		}
	}
}

func (m *Method[E]) isNew(identity []byte) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	_, seen := m.seen[string(identity)]
	if !seen {
		m.seen[string(identity)] = struct{}{}
	}
	return !seen
}
