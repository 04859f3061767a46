package tropical_test

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

// A family builds seeded n×n matrices, random or with a structure that slows
// the simpler algorithms down.
type family struct {
	n      int
	random *rand.Rand
}

func newFamily(n int) family { return family{n, rand.New(rand.NewPCG(1, 2))} }

const absent = 1 << 62

// ints returns a max-plus matrix, in which absent is 𝟘.
func (f family) ints(entry func(i, j int) int) tropical.Matrix {
	return tropical.MaxPlus.Build(f.n, f.n, func(i, j int) tropical.Scalar {
		if v := entry(i, j); v != absent {
			return tropical.MaxPlus.Int(v)
		}
		return tropical.MaxPlus.Zero()
	})
}

// uniform draws entries from 1 to most, each to the given power.
func (f family) uniform(field tropical.Semifield, most, cols, power int) tropical.Matrix {
	return field.Build(f.n, cols, func(int, int) tropical.Scalar {
		x := field.Int(1 + f.random.IntN(most))
		if power > 1 {
			return x.Pow(power)
		}
		return x
	})
}

func (f family) free(field tropical.Semifield, most, power int) tropical.System {
	return tropical.System{A: f.uniform(field, most, f.n, power), B: f.uniform(field, most, f.n, power)}
}

func (f family) planted(field tropical.Semifield, most, power int) tropical.System {
	s := f.free(field, most, power)
	s.A, s.B = plantSolution(s.A, s.B, f.uniform(field, most, 1, power))
	return s
}

// chain is xᵢ ≤ step(i) + xᵢ₊₁ in a ring, with all other entries from fill.
func (f family) chain(step func(i int) int, fill func() int) tropical.System {
	return tropical.System{
		A: f.ints(func(i, j int) int { return pick(i == j, 0, fill()) }),
		B: f.ints(func(i, j int) int { return pick(j == (i+1)%f.n, step(i), fill()) }),
	}
}

func pick(condition bool, yes, no int) int {
	if condition {
		return yes
	}
	return no
}

func (f family) faint() int { return -1e12 - f.random.IntN(1000) }

func (f family) systems() map[string]func() tropical.System {
	n, plus := f.n, tropical.MaxPlus
	none := func() int { return absent }
	return map[string]func() tropical.System{
		"planted":            func() tropical.System { return f.planted(plus, 1000, 1) },
		"planted-1e12":       func() tropical.System { return f.planted(plus, 1e12, 1) },
		"planted-1e18":       func() tropical.System { return f.planted(plus, 1e18, 1) },
		"planted-1e30":       func() tropical.System { return f.planted(plus, 1e15, 1e15) },
		"planted-tied":       func() tropical.System { return f.planted(plus, 3, 1) },
		"planted-max-times":  func() tropical.System { return f.planted(tropical.MaxTimes, 1000, 1) },
		"planted-tied-times": func() tropical.System { return f.planted(tropical.MinTimes, 3, 1) },
		"random":             func() tropical.System { return f.free(plus, 1000, 1) },
		"random-1e12":        func() tropical.System { return f.free(plus, 1e12, 1) },
		"random-max-times":   func() tropical.System { return f.free(tropical.MaxTimes, 1e6, 1) },
		"random-no": func() tropical.System {
			s := f.free(plus, 1e6, 1)
			s.A = s.A.Scale(plus.Int(1e8 / (n * n / 10)))
			return s
		},
		"equation": func() tropical.System {
			s := f.free(plus, 1e6, 1)
			s.Relation = tropical.Eq
			return s
		},
		"ring-yes":       func() tropical.System { return f.chain(func(i int) int { return pick(i == 0, n-1, -1) }, none) },
		"ring-tiny-no":   func() tropical.System { return f.chain(func(i int) int { return pick(i == 0, -1, 0) }, none) },
		"dense-ring-no":  func() tropical.System { return f.chain(func(i int) int { return pick(i == 0, -n, 1) }, f.faint) },
		"dense-ring-yes": func() tropical.System { return f.chain(func(i int) int { return pick(i == 0, 1-n, 1) }, f.faint) },
		"dense-ring-random": func() tropical.System {
			x := f.random.Perm(n)
			return f.chain(func(i int) int { return 1e6*(x[i]-x[(i+1)%n]) - pick(i == 0, 1, 0) }, f.faint)
		},
		// A fall travels down a chain one link at a time, and the other half of the rows lean on all of it.
		"chain-with-audience": func() tropical.System {
			s := f.chain(func(i int) int { return pick(i == n/2-1, -10*n, 1) }, f.faint)
			chain := s.B
			s.B = plus.Build(n, n, func(i, j int) tropical.Scalar {
				if i > n/2 && j < n/2 {
					return plus.Int(j)
				} else if i > n/2 {
					return plus.Int(f.faint())
				}
				return chain.At(i, j)
			})
			return s
		},
		"chain-with-ties": func() tropical.System {
			s := f.chain(func(int) int { return 0 }, f.faint)
			s.B = f.ints(func(i, j int) int {
				return pick(i >= n/2, 0, pick(j == i-1, 0, pick(i == 0 && j == n-1, -1, f.faint())))
			})
			return s
		},
		// Each unknown bounds all the later ones, and only the longest path is tight.
		"convex-schedule": func() tropical.System {
			return tropical.System{
				A: f.ints(func(i, j int) int { return pick(j > i, pick(i == 0, 2*n*n, 0)-(j-i)*(j-i), f.faint()) }),
				B: f.ints(func(i, j int) int { return pick(i == j, 0, f.faint()) }),
			}
		},
		"cyclic": func() tropical.System {
			return tropical.System{
				A: f.ints(func(i, j int) int { return pick(j%2 == 1, i*j, absent) }),
				B: f.ints(func(i, j int) int { return pick(j%2 == 0, i*j, absent) }),
			}
		},
		"banded": func() tropical.System {
			band := func(i, j int) int { return f.random.IntN(1000) - 100*(i-j)*(i-j) }
			A, B := plantSolution(f.ints(band), f.ints(band), f.uniform(plus, 1000, 1, 1))
			return tropical.System{A: A, B: B}
		},
	}
}

func (f family) matrices() map[string]func() tropical.Matrix {
	n := f.n
	ints := func(entry func(i, j int) int) func() tropical.Matrix {
		return func() tropical.Matrix { return f.ints(entry) }
	}
	return map[string]func() tropical.Matrix{
		"random":      func() tropical.Matrix { return f.uniform(tropical.MaxPlus, 1e9, n, 1) },
		"random-1e30": func() tropical.Matrix { return f.uniform(tropical.MinPlus, 1e15, n, 1e15) },
		"max-times":   func() tropical.Matrix { return f.uniform(tropical.MaxTimes, 1e9, n, 1) },
		"tied":        func() tropical.Matrix { return f.uniform(tropical.MaxPlus, 3, n, 1) },
		"tied-times":  func() tropical.Matrix { return f.uniform(tropical.MinTimes, 3, n, 1) },
		"sparse":      ints(func(int, int) int { return pick(f.random.IntN(n) < 3, f.random.IntN(1000), absent) }),
		"products":    ints(func(i, j int) int { return -i * j }),
		"distances":   ints(func(i, j int) int { return -(i - j) * (i - j) }),
		"ring":        ints(func(i, j int) int { return pick(j == (i+1)%n, f.random.IntN(1000), f.faint()) }),
		"triangular":  ints(func(i, j int) int { return pick(j < i, absent, pick(j == i, i, f.random.IntN(1000))) }),
		"loops":       ints(func(i, j int) int { return pick(i == j, 0, -1-f.random.IntN(1000)) }),
		"loops-times": func() tropical.Matrix {
			return f.uniform(tropical.MinTimes, 1000, n, 1).Scale(tropical.MinTimes.Int(2)).Add(tropical.MinTimes.Identity(n))
		},
		"sums-times": func() tropical.Matrix {
			return tropical.MaxTimes.Build(n, n, func(i, j int) tropical.Scalar { return tropical.MaxTimes.Int(1 + i + j) })
		},
	}
}

func TestStructuredFamilies(t *testing.T) {
	f := newFamily(40)
	answers := map[bool]int{}
	for _, name := range slices.Sorted(maps.Keys(f.systems())) {
		t.Run("system/"+name, func(t *testing.T) { answers[requireProved(t, f.systems()[name]())]++ })
	}
	assert.Len(t, answers, 2, "the families should include both answers")
	for _, name := range slices.Sorted(maps.Keys(f.matrices())) {
		t.Run("matrix/"+name, func(t *testing.T) {
			A := f.matrices()[name]()
			requireSpectrum(t, A)
			requireDeterminant(t, A)
		})
	}
}

// BenchmarkSolveOne reports, as x-reading, how many times longer it takes to
// read a system's JSON and solve it than only to read it.
func BenchmarkSolveOne(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(newFamily(0).systems())) {
		b.Run(name, func(b *testing.B) {
			var file bytes.Buffer
			require.NoError(b, sysfile.EncodeSystem(&file, newFamily(1000).systems()[name](), sysfile.JSON))
			var reading, solving time.Duration
			for b.Loop() {
				start := time.Now()
				s, err := sysfile.DecodeSystem(bytes.NewReader(file.Bytes()))
				require.NoError(b, err)
				read := time.Now()
				_, err = s.SolveOne()
				require.NoError(b, err)
				reading, solving = reading+read.Sub(start), solving+time.Since(read)
			}
			b.ReportMetric(solving.Seconds()*1000/float64(b.N), "solve-ms")
			b.ReportMetric(float64(reading+solving)/float64(reading), "x-reading")
		})
	}
}

func benchmarkSquare[R any](b *testing.B, operation func(tropical.Matrix, ...tropical.Option) (R, error)) {
	for _, name := range slices.Sorted(maps.Keys(newFamily(0).matrices())) {
		b.Run(name, func(b *testing.B) {
			A := newFamily(1000).matrices()[name]()
			for b.Loop() {
				_, err := operation(A)
				require.NoError(b, err)
			}
		})
	}
}

func BenchmarkEigen(b *testing.B) { benchmarkSquare(b, tropical.Eigen) }

func BenchmarkDet(b *testing.B) { benchmarkSquare(b, tropical.Det) }
