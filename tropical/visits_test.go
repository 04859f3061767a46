package tropical

import (
	"fmt"
	"testing"
)

// BenchmarkVisits counts, and does not time: it reports how many G's each way
// of searching reaches, as the mean over ten dense systems of each size.
func BenchmarkVisits(b *testing.B) {
	const seeds = 10
	for _, size := range [][2]int{{4, 4}, {6, 6}, {8, 8}, {10, 10}, {12, 12}, {4, 12}, {4, 24}, {12, 4}, {24, 4}, {24, 8}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			totals := map[string]float64{"ns/op": 0}
			for seed := range uint64(seeds) {
				s := familySystem("dense", size[0], size[1], seed)
				walk := func(p Pruning) *tree {
					t := newTree(Refine(s.A, s.B), configure([]Option{WithPruning(p)}))
					t.walk(func(path) bool { return true })
					return t
				}
				criteria, closure := walk(Criteria), walk(Closure)
				every := 1.0
				for _, i := range criteria.rows {
					every *= float64(criteria.B.countInRow(i, s.B.cols))
				}
				lazy := s.newJob([]Option{WithThreads(1)})
				lazy.prepare().count()
				lazy.close()
				if lazy.result.Finisher != "search" {
					b.Fatalf("seed %d was finished by %s, so its nodes are not the lazy search's", seed, lazy.result.Finisher)
				}
				totals["1-brute-force"] += every
				totals["2-criteria"] += float64(criteria.leaves)
				totals["3-closure"] += float64(closure.leaves)
				totals["4-closure-nodes"] += float64(closure.nodes)
				totals["5-lazy-nodes"] += float64(lazy.result.Nodes)
				totals["6-generators"] += float64(lazy.result.Rays)
			}
			for name, total := range totals {
				b.ReportMetric(total/seeds, name)
			}
		})
	}
}
