package tropical

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/dd"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/rays"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/search"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

func familySystem(name string, m, n int, seed uint64) System {
	return systemOf(family.Must(name, m, n, seed))
}

func systemOf(s family.System) System {
	return System{A: must(MaxPlus.FromStrings(family.Strings(s.A, "."))), B: must(MaxPlus.FromStrings(family.Strings(s.B, ".")))}
}

func mapSystem(s System, f Semifield, image func(Scalar) Scalar) System {
	side := func(a Matrix) Matrix {
		return f.Build(a.rows, a.cols, func(i, j int) Scalar {
			if a.at(i, j).IsZero() {
				return f.Zero()
			}
			return image(a.at(i, j))
		})
	}
	return System{A: side(s.A), B: side(s.B), Relation: s.Relation}
}

// arithmeticOf names the arithmetic that a system is solved in, without the instruction set.
func arithmeticOf(s System) string {
	j := s.newJob(nil)
	defer j.close()
	switch solver := j.prepare().(type) {
	case *integerSolver:
		name, _, _ := strings.Cut(solver.problem.Arithmetic, "/")
		return name
	case *exactSolver[long]:
		return "int128"
	}
	return "exact"
}

// streamed joins and sorts the streams of all shards, scaling and dropping nothing.
func streamed(t require.TestingT, s System, shards int, opts ...Option) Matrix {
	var columns [][]Scalar
	for k := 1; k <= shards; k++ {
		opts, before := append(opts, WithShard(k, shards)), len(columns)
		for x, err := range s.Generators(opts...) {
			require.NoError(t, err)
			columns = append(columns, x.entries())
		}
		count, err := s.Count(opts...)
		require.NoError(t, err)
		require.EqualValues(t, len(columns)-before, count.Generators)
	}
	A, _, _ := s.Cone()
	return sortedColumns(A, columns)
}

func sortedColumns(A Matrix, columns [][]Scalar) Matrix {
	slices.SortFunc(columns, func(x, y []Scalar) int {
		i := len(x) - 1
		for i > 0 && x[i] == y[i] {
			i--
		}
		return x[i].Cmp(y[i])
	})
	return A.field.fromColumns(A.cols, columns)
}

// byExactSearch solves without machine integers, even where they would do.
func byExactSearch(s System) (S Matrix) {
	j := s.newJob(nil)
	defer j.close()
	return newScalarSolver(j).collect()
}

// byDoubleDescription solves with that engine alone, for some branches of the search.
func byDoubleDescription(s System, branches func(*parallel.Control, *search.Problem[Scalar]) []cone.Branch) Matrix {
	j := s.newJob(nil)
	defer j.close()
	solver := newScalarSolver(j)
	p, c := solver.problem, &j.control
	method, found := dd.New(c, p.System, 2), rays.NewList(c, p.System.Group, 1)
	method.Advance(time.Hour, 1<<62)
	tally := cone.Tally{Covered: make([]bool, p.System.Cols)}
	j.check(c.Do(1, parallel.Forever, method.Report(branches(c, p), &tally, func() cone.Sink[Scalar] { return found.Sink(0) })))
	sorted := must(found.Sorted())
	return j.matrix(len(sorted), solver.columns(sorted...))
}

func allBranches(_ *parallel.Control, p *search.Problem[Scalar]) []cone.Branch { return p.Roots() }

// requireEveryRoute holds each way to S to the plain row-by-row method.
func requireEveryRoute(t require.TestingT, s System, threads, shards int) {
	A, B, err := s.Cone()
	require.NoError(t, err)
	want := rowByRow(A, B, configure(nil))

	solution, err := s.Solve(WithThreads(threads))
	require.NoError(t, err)
	requireSameMatrix(t, want, solution.S)
	require.Equal(t, want.IsRowRegular(), solution.Regular)
	points, directions := s.pointsAndRays(want)
	requireSameMatrix(t, points, solution.Points)
	requireSameMatrix(t, directions, solution.Rays)

	count, err := s.Count(WithThreads(threads))
	require.NoError(t, err)
	require.Equal(t, Count{int64(want.cols), solution.Regular}, count)
	requireSameMatrix(t, want, streamed(t, s, shards, WithThreads(threads)))
	requireSameMatrix(t, want, byExactSearch(s))
	requireSameMatrix(t, want, byDoubleDescription(s, allBranches))
	requireThoroughRoutes(t, s, want, threads, shards)
}

func TestSolveStoredCases(t *testing.T) {
	for _, file := range []string{"paper.json", "systems.json"} {
		eachStoredCase(t, file, func(t *testing.T, c storedCase, A, B, S Matrix) {
			solution, err := Solve(A, B)
			require.NoError(t, err)
			requireSameMatrix(t, S, solution.S)
			require.Equal(t, c.Regular, solution.Regular)
		})
	}
}

func TestSolveAgreesWithRowByRow(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		A, B := drawInequality(t)
		s := System{A: A, B: B, Relation: rapid.SampledFrom([]Relation{Leq, Leq, Geq, Eq}).Draw(t, "relation")}
		if rapid.Bool().Draw(t, "affine") {
			s.C, s.D = drawTiedMatrix(t, A.field, A.rows, 1), drawTiedMatrix(t, A.field, A.rows, 1)
		}
		requireEveryRoute(t, s, rapid.IntRange(1, 4).Draw(t, "threads"), rapid.IntRange(1, 3).Draw(t, "shards"))
	})
}

func TestSolveFamilies(t *testing.T) {
	for _, name := range family.Names {
		for seed := range uint64(12) {
			m, n := 2+2*int(seed%4), 7-int(seed%3)
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) { requireEveryRoute(t, familySystem(name, m, n, seed), 3, 2) })
		}
	}
}

func TestSolveBeyond64RowsOrColumns(t *testing.T) {
	for _, c := range []struct {
		name string
		m, n int
	}{
		{"dense", 64, 4}, {"dense", 65, 5}, {"tied", 70, 5}, {"sparse", 130, 6}, {"cyclic", 66, 4}, {"signed", 70, 4},
		{"sparse", 1, 65}, {"banded", 4, 70},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) { requireEveryRoute(t, familySystem(c.name, c.m, c.n, 1), 2, 3) })
	}
}

// Entries of 0, 1 and nearly the whole spread make the longest paths and the closest calls.
func TestSolveAtTheEdgeOfEachWidth(t *testing.T) {
	seen := map[string]bool{}
	testenv.Check(t, func(t *rapid.T) {
		m, n := rapid.IntRange(2, 5).Draw(t, "m"), rapid.IntRange(3, 5).Draw(t, "n")
		picks := rapid.SliceOfN(rapid.IntRange(0, 6), 2*m*n, 2*m*n).Draw(t, "entries")
		withSpread := func(spread int64) System {
			side := func(picks []int) Matrix {
				return MaxPlus.Build(m, n, func(i, j int) Scalar {
					if pick := picks[i*n+j]; pick < 4 {
						return MaxPlus.small([]int64{0, 1, spread - 1, spread}[pick]-spread/2, 1)
					}
					return MaxPlus.Zero()
				})
			}
			return System{A: side(picks), B: side(picks[m*n:])}
		}
		// Bisect for the last spread that stays in the arithmetic of a smaller one.
		low, high := rapid.SampledFrom([]int64{4, 1 << 14, 1 << 30}).Draw(t, "from"), int64(1<<63-1)
		for narrow := arithmeticOf(withSpread(low)); high-low > 1; {
			if middle := low + (high-low)/2; arithmeticOf(withSpread(middle)) == narrow {
				low = middle
			} else {
				high = middle
			}
		}
		for _, s := range []System{withSpread(low), withSpread(high)} {
			seen[strings.Replace(arithmeticOf(s), "boolean", "int16", 1)] = true
			requireSameMatrix(t, rowByRow(s.A, s.B, configure(nil)), must(s.Solve()).S)
		}
	})
	require.Equal(t, map[string]bool{"int16": true, "int32": true, "int64": true, "int128": true}, seen)
}

func TestSolveAtTheEdgeOf128Bits(t *testing.T) {
	seen := map[string]bool{}
	for bits := 116; bits <= 130; bits++ {
		most := new(big.Int).Lsh(big.NewInt(1), uint(bits))
		s := mapSystem(familySystem("sparse", 6, 6, uint64(bits)), MinPlus, func(x Scalar) Scalar {
			value := new(big.Int).Sub(most, big.NewInt(1+x.num%3))
			return MinPlus.fromRat(new(big.Rat).SetInt(value.Mul(value, big.NewInt(x.num%2*2-1))))
		})
		seen[arithmeticOf(s)] = true
		requireEveryRoute(t, s, 1, 1)
	}
	require.Equal(t, map[string]bool{"int128": true, "exact": true}, seen)
}

func TestEachSystemGetsTheNarrowestArithmetic(t *testing.T) {
	dense := familySystem("dense", 8, 8, 1)
	image := func(f Semifield, of func(k int64) Scalar) System {
		return mapSystem(dense, f, func(x Scalar) Scalar { return of(x.num) })
	}
	for name, c := range map[string]struct {
		system System
		want   string
	}{
		"ties":             {familySystem("tied", 40, 30, 1), "int16"},
		"0…1000":           {familySystem("dense", 500, 500, 1), "int32"},
		"boolean":          {familySystem("boolean", 40, 30, 1), "boolean"},
		"a common factor":  {image(MaxPlus, func(k int64) Scalar { return MaxPlus.small(k*1e15, 1) }), "int32"},
		"a common offset":  {image(MinPlus, func(k int64) Scalar { return MinPlus.small(k+1e18, 1) }), "int32"},
		"cents":            {image(MaxPlus, func(k int64) Scalar { return MaxPlus.small(k, 100) }), "int32"},
		"floats":           {image(MaxPlus, func(k int64) Scalar { return must(MaxPlus.Float(float64(k) / 997)) }), "int128"},
		"powers of 4/9":    {image(MinTimes, func(k int64) Scalar { return MinTimes.small(4, 9).Pow(int(k%7*6 - k%2*10)) }), "int16"},
		"powers of 2 or 3": {image(MaxTimes, func(k int64) Scalar { return MaxTimes.small(2+k%2, 1).Pow(int(k % 5)) }), "exact"},
	} {
		require.Equal(t, c.want, arithmeticOf(c.system), name)
		if c.system.A.rows == dense.A.rows {
			requireSameMatrix(t, byExactSearch(c.system), must(c.system.Solve()).S)
		}
	}
}

// Estimates cannot tell these entries apart, or cannot see their ties.
func TestSolveBeyondMachineIntegers(t *testing.T) {
	huge := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(40), nil))
	images := map[string]func(f Semifield, k int64) Scalar{
		"huge beside small": func(f Semifield, k int64) Scalar {
			q := new(big.Rat).Mul(huge, big.NewRat(k%3, 1))
			return f.fromRat(q.Add(q, big.NewRat(1+k%4, 1)))
		},
		"nearly equal": func(f Semifield, k int64) Scalar {
			q := new(big.Rat).Quo(big.NewRat(k%5, 1), huge)
			return f.fromRat(q.Add(q, big.NewRat(1+k%2, 1)))
		},
		"small":        func(f Semifield, k int64) Scalar { return f.small(1+k%6, 1) },
		"denominators": func(f Semifield, k int64) Scalar { return f.small(1+k, 1_000_000+k) },
		"roots":        func(f Semifield, k int64) Scalar { return f.small(1+k%6, 1).Root(1 + int(k%4)/2) },
	}
	for name, image := range images {
		for _, f := range allSemifields {
			t.Run(name+"/"+f.String(), func(t *testing.T) {
				for seed := range uint64(4) {
					s := familySystem([]string{"dense", "sparse"}[seed%2], 4, 5, seed)
					requireEveryRoute(t, mapSystem(s, f, func(x Scalar) Scalar { return image(f, x.num) }), 2, 2)
				}
			})
		}
	}
}

// These are too large for the row-by-row method, so the engines check each other.
func TestEnginesAgree(t *testing.T) {
	for _, c := range []struct {
		name string
		m, n int
	}{
		{"dense", 10, 11}, {"dense", 2, 66}, {"sparse", 14, 13}, {"tied", 14, 12}, {"tied", 80, 8}, {"cyclic", 12, 13},
		{"signed", 12, 11}, {"equation", 10, 10}, {"banded", 24, 24}, {"banded", 20, 80}, {"chain", 64, 65}, {"chain", 70, 70},
		{"boolean", 45, 16}, {"boolean", 6, 70}, {"choices", 20, 13}, {"balance", 28, 16}, {"schedule", 33, 30}, {"eigen", 44, 22},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			s := familySystem(c.name, c.m, c.n, 2)
			want := byDoubleDescription(s, allBranches)
			require.True(t, s.Holds(want))
			for _, threads := range []int{1, 2, 7} {
				requireSameMatrix(t, want, must(s.Solve(WithThreads(threads))).S)
			}
			requireSameMatrix(t, want, byExactSearch(s))
			requireSameMatrix(t, want, streamed(t, s, 3))
		})
	}
}
