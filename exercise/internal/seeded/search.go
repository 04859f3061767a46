// Package seeded searches for small max-plus systems with given numbers of
// accepted and rejected G's.
//
// This package is frozen. Students' systems must be the same in every release,
// so no constant, no draw and no rule of counting may change, and it depends on
// nothing that could: not on math/rand, and not on package tropical.
package seeded

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
)

const (
	largestEntry = 5
	zeroOdds     = 6           // one entry in so many is 𝟘
	budget       = 300_000_000 // of work for a whole search, in entries visited
)

// A System is Ax ≤ Bx in max-plus.
type System struct{ A, B [][]int }

// A Tally counts G's.
type Tally struct{ Accepted, Rejected int }

// A Search is a sequence of climbs from random starts.
type Search struct {
	rows, cols int
	want       Tally
	state      uint64
	work       int
}

// NewSearch returns the search that the arguments determine.
func NewSearch(seed string, rows, cols int, want Tally) *Search {
	digest := sha256.Sum256(fmt.Appendf(nil, "%d %d %d %d %s", rows, cols, want.Accepted, want.Rejected, seed))
	return &Search{rows: rows, cols: cols, want: want, state: binary.BigEndian.Uint64(digest[:])}
}

// below draws a number from 0 to n−1 with SplitMix64.
func (s *Search) below(n int) int {
	s.state += 0x9e3779b97f4a7c15
	z := s.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return int((z ^ z>>31) % uint64(n))
}

func (s *Search) entry() int {
	if s.below(zeroOdds) == 0 {
		return Zero
	}
	return s.below(2*largestEntry+1) - largestEntry
}

// Next reports whether there is budget left for another climb.
func (s *Search) Next() bool { return s.work < budget }

// Climb starts from a random system and redraws one position at a time, keeping
// a change unless it leads away from the wanted tally.
func (s *Search) Climb() (System, bool) {
	system := s.start()
	distance := s.distance(system)
	for idle := 0; distance > 0 && idle < 60*s.rows*s.cols && s.Next(); idle++ {
		i, j := s.below(s.rows), s.below(s.cols)
		a, b := system.A[i][j], system.B[i][j]
		system.A[i][j] = s.entry()
		system.B[i][j] = s.entry()
		switch next := s.distance(system); {
		case next > distance:
			system.A[i][j], system.B[i][j] = a, b
		case next < distance:
			distance, idle = next, 0
		}
	}
	return system, distance == 0
}

// start draws a solvable system with about as many G's as are wanted, before pruning.
func (s *Search) start() System {
	wins := make([]int, s.rows) // how many entries of each row of B survive refinement
	for i := range wins {
		wins[i] = 1
	}
	for total, tries := 1, 0; total < s.want.Accepted+s.want.Rejected && tries < s.rows*s.cols; tries++ {
		if i := s.below(s.rows); wins[i] < s.cols-1 {
			total = total / wins[i] * (wins[i] + 1)
			wins[i]++
		}
	}
	x := make([]int, s.cols)
	for j := range x {
		x[j] = s.below(5) - 2
	}
	system := System{A: grid(s.rows, s.cols), B: grid(s.rows, s.cols)}
	for i := range wins {
		for holds := false; !holds; {
			holds = s.drawRow(system.A[i], system.B[i], wins[i], x)
		}
	}
	return system
}

// drawRow fills a row in which b wins at so many places, and reports whether x satisfies it.
func (s *Search) drawRow(a, b []int, wins int, x []int) bool {
	left, right := Zero, Zero
	for j := range a {
		bWins := s.below(len(a)-j) < wins
		if bWins {
			wins--
		}
		for drawn := false; !drawn; {
			a[j] = s.entry()
			b[j] = s.entry()
			drawn = bWins == (b[j] != Zero && b[j] >= a[j])
		}
		left, right = max(left, mul(a[j], x[j])), max(right, mul(b[j], x[j]))
	}
	return left <= right
}

// distance is 0 for a system that is wanted, and grows with how far it is from that.
func (s *Search) distance(system System) int {
	limit := 2*(s.want.Accepted+s.want.Rejected) + 8
	s.work += 400 + 4*s.rows*s.cols
	w := newWalk(system, limit)
	if flaws := w.flaws(); flaws > 0 {
		return (2 + flaws) * limit
	}
	w.visit(0, w.b, w.b)
	s.work += w.work
	if w.Accepted+w.Rejected >= limit {
		return 2 * limit
	}
	return max(w.Accepted-s.want.Accepted, s.want.Accepted-w.Accepted) + max(w.Rejected-s.want.Rejected, s.want.Rejected-w.Rejected)
}

func grid(rows, cols int) [][]int {
	g := make([][]int, rows)
	for i := range g {
		g[i] = make([]int, cols)
	}
	return g
}
