package tropical

import (
	"fmt"
	"testing"
)

var benchmarkSystems = []struct {
	name string
	m, n int
}{
	{"dense", 15, 15}, {"dense", 5, 25}, {"dense", 60, 15}, {"dense", 8, 36}, {"sparse", 20, 20}, {"tied", 20, 16},
	{"tied", 30, 20}, {"cyclic", 20, 20}, {"signed", 16, 16}, {"equation", 16, 14}, {"banded", 40, 40}, {"chain", 200, 200},
}

func benchmarkEach(b *testing.B, generators func(System) int64) {
	for _, c := range benchmarkSystems {
		b.Run(fmt.Sprintf("%s-%dx%d", c.name, c.m, c.n), func(b *testing.B) {
			s, total := familySystem(c.name, c.m, c.n, 1), int64(0)
			for b.Loop() {
				total += generators(s)
			}
			b.ReportMetric(float64(total)/float64(b.N), "generators")
			b.ReportMetric(float64(b.Elapsed())/float64(total), "ns/generator")
		})
	}
}

func BenchmarkSolve(b *testing.B) {
	benchmarkEach(b, func(s System) int64 { return int64(must(s.Solve()).S.cols) })
}

func BenchmarkCount(b *testing.B) {
	benchmarkEach(b, func(s System) int64 { return must(s.Count()).Generators })
}
