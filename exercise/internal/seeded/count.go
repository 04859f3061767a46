package seeded

import "slices"

// Zero is 𝟘. It is far enough below every sum of entries to be told from them.
const Zero = -1 << 20

func mul(x, y int) int {
	if x == Zero || y == Zero {
		return Zero
	}
	return x + y
}

// A walk counts the G's of Algorithm 5.1, with criterion 1 corrected.
type walk struct {
	Tally
	a, b    [][]int // refined
	columns []int   // chosen so far
	r       [][]int // row p is the paper's r for the choice in row p
	limit   int     // of G's to visit
	work    int
}

func newWalk(system System, limit int) *walk {
	rows, cols := len(system.A), len(system.A[0])
	w := &walk{a: grid(rows, cols), b: grid(rows, cols), r: grid(rows, cols), columns: make([]int, rows), limit: limit}
	for i := range rows {
		for j := range cols {
			w.a[i][j], w.b[i][j] = system.A[i][j], Zero
			if system.B[i][j] >= system.A[i][j] {
				w.a[i][j], w.b[i][j] = Zero, system.B[i][j]
			}
		}
	}
	return w
}

// flaws counts the rows that always or never hold, and the unknowns that do not occur.
func (w *walk) flaws() int {
	n := 0
	for i := range w.a {
		if slices.Max(w.a[i]) == Zero || slices.Max(w.b[i]) == Zero {
			n++
		}
	}
	for j := range w.a[0] {
		greatest := Zero
		for i := range w.a {
			greatest = max(greatest, w.a[i][j], w.b[i][j])
		}
		if greatest == Zero {
			n++
		}
	}
	return n
}

// visit tries each choice in row p. On this branch B is b, and the entries that
// may still be chosen are those of choices. Neither is modified.
func (w *walk) visit(p int, b, choices [][]int) {
	if p == len(w.a) {
		if w.hasHeavyCycle() {
			w.Rejected++
		} else {
			w.Accepted++
		}
		return
	}
	for q, choice := range choices[p] {
		if choice == Zero || w.Accepted+w.Rejected >= w.limit {
			continue
		}
		w.columns[p] = q
		for j := range w.r[p] {
			w.r[p][j] = mul(-choice, max(w.a[p][j], b[p][j]))
		}
		nextB, nextChoices := slices.Clone(b), slices.Clone(choices)
		for i := p + 1; i < len(w.a); i++ {
			nextB[i], nextChoices[i] = prune(w.a[i], b[i], choices[i], w.r[p], q)
		}
		w.work += 20 + (len(w.a)-p)*len(w.r[p])
		w.visit(p+1, nextB, nextChoices)
	}
}

// prune applies the two criteria to a later row, after column q was chosen.
func prune(a, b, choices, r []int, q int) (nextB, nextChoices []int) {
	if choices[q] == Zero {
		return b, choices
	}
	holds := true
	for j := range a {
		holds = holds && mul(b[q], r[j]) >= a[j]
	}
	if holds {
		only := slices.Repeat([]int{Zero}, len(b))
		only[q] = b[q]
		return only, only
	}
	choices = slices.Clone(choices)
	for j := range b {
		if j != q && mul(b[q], r[j]) >= b[j] {
			choices[j] = Zero
		}
	}
	return b, choices
}

// hasHeavyCycle reports whether H, which has row r[p] at columns[p], has a cycle
// above 𝟙. Only chosen columns have arcs that leave them, so only they can be on one.
func (w *walk) hasHeavyCycle() bool {
	longest := make([]int, len(w.r[0]))
	for range len(w.columns) + 1 {
		w.work += len(w.columns) * len(w.columns)
		changed := false
		for p, from := range w.columns {
			for _, to := range w.columns {
				if weight := mul(w.r[p][to], longest[to]); weight > longest[from] {
					longest[from], changed = weight, true
				}
			}
		}
		if !changed {
			return false
		}
	}
	return true
}
