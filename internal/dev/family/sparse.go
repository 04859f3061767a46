package family

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A Term is an entry other than 𝟘 of one side of a sparse system.
type Term struct {
	Row, Col int
	Value    int64
}

// A Sparse is a max-plus system Ax ≤ Bx with a few terms in each row.
type Sparse struct {
	Rows, Unknowns int
	A, B           []Term // row after row
}

// SparseKinds are the kinds that [NewSparse] knows. In all but the last two each
// row has one term on the right, so the system is one of pure precedence.
var SparseKinds = []string{"schedule", "shuffled", "shallow", "lags", "network", "late", "either-or", "games"}

// NewSparse returns a seeded system of n ≥ 20 unknowns and about 2n rows.
//
//	schedule   a task starts after two of the ten before it
//	shuffled   the same, with the rows and the unknowns in random order
//	shallow    a task starts after any two before it, so chains are short
//	lags       a schedule in which tasks also start within some time of an earlier one
//	network    rows between any two unknowns, with a solution planted
//	late       a schedule whose deadline is missed by 1, so it has no regular solution
//	either-or  a schedule in which many tasks wait for either of two
//	games      rows of two terms a side between any unknowns, with a solution planted
func NewSparse(kind string, n int, seed uint64) (Sparse, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	b := &sparseBuilder{random: random, x: make([]int64, n)}
	switch kind {
	case "schedule", "shuffled":
		b.schedule(10, 2)
	case "shallow":
		b.schedule(n, 2)
	case "lags":
		b.schedule(10, 1)
		for j := 10; j < n; j++ {
			b.planted([]int{j - 1 - random.IntN(10)}, []int{j})
		}
	case "late":
		b.schedule(10, 2)
		b.add([]Term{{Col: 0}}, []Term{{Col: n - 1, Value: b.x[0] - b.x[n-1] - 1}})
	case "either-or":
		b.schedule(10, 1)
		for j := 10; j < n; j++ {
			b.add([]Term{b.term(j)}, []Term{{Col: j - 1 - random.IntN(5)}, {Col: j - 6 - random.IntN(5)}})
		}
	case "network", "games":
		for j := range b.x {
			b.x[j] = random.Int64N(1000)
		}
		side := func() []int { return []int{random.IntN(n), random.IntN(n)} }
		terms := map[string]int{"network": 1, "games": 2}[kind]
		for range 2 * n {
			b.planted(side()[:terms], side()[:terms])
		}
	default:
		return Sparse{}, fmt.Errorf("there is no sparse family %q", kind)
	}
	return b.system(kind == "shuffled"), nil
}

type sparseBuilder struct {
	random *rand.Rand
	x      []int64 // a solution of the rows so far
	rows   [][2][]Term
}

func (b *sparseBuilder) add(left, right []Term) { b.rows = append(b.rows, [2][]Term{left, right}) }

func (b *sparseBuilder) term(j int) Term { return Term{Col: j, Value: 1 + b.random.Int64N(100)} }

// schedule counts time backwards: each unknown lies below so many of the window before it.
func (b *sparseBuilder) schedule(window, links int) {
	for j := 1; j < len(b.x); j++ {
		for range links {
			t, earlier := b.term(j), j-1-b.random.IntN(min(j, window))
			b.x[j] = min(b.x[j], b.x[earlier]-t.Value)
			b.add([]Term{t}, []Term{{Col: earlier}})
		}
	}
}

// planted adds a row that x satisfies with little to spare.
func (b *sparseBuilder) planted(left, right []int) {
	side := func(unknowns []int, sign int64) (terms []Term) {
		for _, j := range unknowns {
			terms = append(terms, Term{Col: j, Value: sign*b.random.Int64N(20) - b.x[j]})
		}
		return terms
	}
	b.add(side(left, -1), side(right, 1))
}

func (b *sparseBuilder) system(shuffled bool) Sparse {
	order := func(n int) []int {
		order := b.random.Perm(n)
		if !shuffled {
			slices.Sort(order)
		}
		return order
	}
	s, name := Sparse{Rows: len(b.rows), Unknowns: len(b.x)}, order(len(b.x))
	for i, k := range order(len(b.rows)) {
		for side, terms := range []*[]Term{&s.A, &s.B} {
			for _, t := range b.rows[k][side] {
				*terms = append(*terms, Term{i, name[t.Col], t.Value})
			}
		}
	}
	return s
}
