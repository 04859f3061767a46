package tropical_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

// objective draws quotients of any shape, none of whose rows is all 𝟘.
func (p palette) objective(most, n int) tropical.Objective {
	k, cols := p.upTo(most), n+p.random.IntN(2)
	side := func() tropical.Matrix {
		m := p.matrix(pick(p.random.IntN(3) == 0, 1, k), cols)
		for i := range rowCount(m) {
			m = m.With(i, p.random.IntN(cols), p.regular())
		}
		return m
	}
	return tropical.Objective{C: side(), D: side(), Maximize: p.random.IntN(2) == 0}
}

func rowCount(a tropical.Matrix) int { return columnCount(a.T()) }

// valueAt evaluates an objective at a regular x.
func valueAt(o tropical.Objective, x tropical.Matrix) tropical.Scalar {
	if columnCount(o.C) > rowCount(x) {
		x = x.Stack(x.Semifield().Identity(1))
	}
	above, below := o.C.Mul(x), o.D.Mul(x)
	var quotients []tropical.Scalar
	for i := range max(rowCount(above), rowCount(below)) {
		quotients = append(quotients, above.At(i%rowCount(above), 0).Div(below.At(i%rowCount(below), 0)))
	}
	if o.Maximize {
		return slices.MinFunc(quotients, tropical.Scalar.Cmp)
	}
	return slices.MaxFunc(quotients, tropical.Scalar.Cmp)
}

// leastByTrial returns the least θ for Ax ≤ Bx with θ on the right of the rows from first
// on, or 𝟘 if all will do. It tries each choice of one term on the right of each
// row, and each cycle of the difference constraints that the choice leaves.
func leastByTrial(A, B tropical.Matrix, first int) (least tropical.Scalar, feasible bool) {
	f, m, n := A.Semifield(), rowCount(A), columnCount(A)
	chosen, visited := make([]int, m), make([]bool, n)
	var needed tropical.Scalar
	var walk func(start, j int, weight tropical.Scalar, thetas int) bool
	walk = func(start, j int, weight tropical.Scalar, thetas int) bool {
		visited[j] = true
		defer func() { visited[j] = false }()
		for i, k := range chosen {
			if A.At(i, j).IsZero() {
				continue
			}
			weight, thetas := weight.Mul(A.At(i, j)).Div(B.At(i, k)), thetas+pick(i >= first, 1, 0)
			switch {
			case k == start && thetas > 0:
				needed = needed.Add(weight.Root(thetas))
			case k == start && !weight.Leq(f.One()), k > start && !visited[k] && !walk(start, k, weight, thetas):
				return false
			}
		}
		return true
	}
	var choose func(i int)
	choose = func(i int) {
		if i == m {
			needed = f.Zero()
			for j := range n {
				if !walk(j, j, f.One(), 0) {
					return
				}
			}
			if !feasible || needed.Leq(least) {
				least, feasible = needed, true
			}
			return
		}
		for k := range n {
			if chosen[i] = k; !B.At(i, k).IsZero() || k == 0 && A.Row(i).IsZero() {
				choose(i + 1)
			}
		}
	}
	choose(0)
	return least, feasible
}

// nudges are factors above 𝟙: a large one, and one too small for any estimate to notice.
func nudges(f tropical.Semifield) []tropical.Scalar {
	texts := []string{"7", "1e-450"}
	if f.IsTimes() {
		texts[1] = "1.000000000000000000000000000001"
	}
	var factors []tropical.Scalar
	for _, text := range texts {
		factors = append(factors, f.MustParseScalar(text).Add(f.MustParseScalar(text).Inv()))
	}
	return factors
}

func requireRuledOut(t require.TestingT, s tropical.System, proof []tropical.Obstacle) {
	A, B, err := s.Cone()
	require.NoError(t, err)
	require.True(t, rulesOut(A, B, proof), "not a proof: %v", proof)
}

// requireOptimal checks whichever answer OptimizeOne gives by its own proof, and returns it.
func requireOptimal(t require.TestingT, s tropical.System, o tropical.Objective) *tropical.Optima {
	best, err := s.OptimizeOne(o)
	require.NoError(t, err)
	if best.Status == tropical.Infeasible {
		requireRuledOut(t, s, best.Obstruction)
		return best
	}
	require.True(t, best.X.IsRegular() && s.Holds(best.X), "not a regular solution")
	if best.Status == tropical.Unbounded {
		return best
	}
	require.Equal(t, best.Value, valueAt(o, best.X))
	for _, nudge := range nudges(best.Value.Semifield()) {
		better, err := s.Within(o, best.Value.Mul(nudge.Pow(pick(o.Maximize, 1, -1))))
		require.NoError(t, err)
		requireRuledOut(t, better, best.Obstruction)
	}
	return best
}

func TestOptimizeAgreesWithTrial(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		for range 5 {
			n := p.upTo(3)
			s, o := p.system(p.random.IntN(3), n), p.objective(3, n)
			best := requireOptimal(t, s, o)

			atOne, err := s.Within(o, p.One())
			require.NoError(t, err)
			A, B, _ := atOne.Cone()
			own, _, _ := s.Cone()
			least, feasible := leastByTrial(A, B, rowCount(own))
			switch {
			case !feasible:
				require.Equal(t, tropical.Infeasible, best.Status)
			case least.IsZero():
				require.Equal(t, tropical.Unbounded, best.Status)
			default:
				require.Equal(t, tropical.Optimal, best.Status)
				require.Equal(t, least.Pow(pick(o.Maximize, -1, 1)), best.Value)
			}
		}
	})
}

func TestOptimizeGeneratesExactlyTheOptima(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(3)
		s, o := p.system(p.random.IntN(3), n), p.objective(3, n)
		best, err := s.Optimize(o)
		require.NoError(t, err)
		if best.Status != tropical.Optimal {
			require.Nil(t, best.Solution)
			return
		}
		S := best.Solution.S
		require.True(t, best.Solution.Regular)
		for range 30 {
			// Mixtures of the generators are optimal, and a vector near one is optimal only if it is a mixture.
			x := S.Mul(p.Build(columnCount(S), 1, func(int, int) tropical.Scalar { return p.regular() }))
			moved := p.random.IntN(2) == 0
			if j := p.random.IntN(n); moved {
				x = x.With(j, 0, x.At(j, 0).Mul(p.regular()))
			}
			member, err := tropical.Member(S, x)
			require.NoError(t, err)
			x = p.Build(n, 1, x.Scale(x.At(rowCount(x)-1, 0).Inv()).At)
			require.Equal(t, member.Member, s.Holds(x) && valueAt(o, x) == best.Value)
		}
	})
}

func TestOptimizeProvesLargerSystems(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(12)
		A, B := p.planted(p.upTo(15), n)
		require.NotEqual(t, tropical.Infeasible, requireOptimal(t, tropical.System{A: A, B: B}, p.objective(12, n)).Status)
	})
}

// These are large enough for the probes, and for the guess from a rounded copy, to come into play.
func TestOptimizeProvesTheBenchmarksFamilies(t *testing.T) {
	const n = 70
	for _, name := range []string{"planted", "planted-1e30", "planted-max-times", "planted-tied-times", "banded"} {
		s := newFamily(n).systems()[name]()
		for _, kind := range []string{"quotient", "spread", "xAx"} {
			t.Run(name+"/"+kind, func(t *testing.T) {
				o := newFamily(n).objectives(s.A.Semifield())[kind]()
				require.Equal(t, tropical.Optimal, requireOptimal(t, s, o).Status)
			})
		}
	}
}

func TestTheLeastOfXAXIsTheSpectralRadius(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		p := drawPalette(t)
		n := p.upTo(6)
		A := p.matrix(n, n).With(0, n-1, p.One())
		mean, err := tropical.MaxCycleMean(A)
		require.NoError(t, err)
		best, err := tropical.System{}.OptimizeOne(tropical.Objective{C: A, D: p.Identity(n)})
		require.NoError(t, err)
		require.Equal(t, mean.Mean, best.Value)
		require.Equal(t, mean.Mean.IsZero(), best.Status == tropical.Unbounded)
	})
}

// schedule has each task start at least a lag after one of two earlier ones, and after a third.
func (f family) schedule(field tropical.Semifield) tropical.System {
	var before, after []tropical.Term
	for j := 1; j < f.n; j++ {
		earlier := func() int { return max(0, j-1-f.random.IntN(20)) }
		lag := func() tropical.Scalar { return field.Int(1 + f.random.IntN(9)) }
		before = append(before, tropical.Term{Row: 2 * j, Col: earlier(), Value: lag()},
			tropical.Term{Row: 2*j + 1, Col: earlier(), Value: lag()})
		after = append(after, tropical.Term{Row: 2 * j, Col: j, Value: field.One()},
			tropical.Term{Row: 2*j + 1, Col: j, Value: field.One()},
			tropical.Term{Row: 2*j + 1, Col: max(j-1, earlier()), Value: field.One()})
	}
	A, _ := field.FromTerms(2*f.n, f.n, before)
	B, _ := field.FromTerms(2*f.n, f.n, after)
	return tropical.System{A: A, B: B}
}

func (f family) objectives(field tropical.Semifield) map[string]func() tropical.Objective {
	terms := make([]tropical.Term, f.n)
	for j := range terms {
		terms[j] = tropical.Term{Row: j, Col: j, Value: field.One()}
	}
	I, _ := field.FromTerms(f.n, f.n, terms)
	row := func() tropical.Matrix { return f.uniform(field, 1000, 1, 1).T() }
	return map[string]func() tropical.Objective{
		"spread":   func() tropical.Objective { return tropical.Objective{C: row(), D: I} },
		"quotient": func() tropical.Objective { return tropical.Objective{C: row(), D: row()} },
		"gap":      func() tropical.Objective { return tropical.Objective{C: I.Row(0), D: I.Row(f.n / 2), Maximize: true} },
		"xAx":      func() tropical.Objective { return tropical.Objective{C: f.uniform(field, 1e6, f.n, 1), D: I} },
	}
}

// These are sparse enough for the game to take its other route.
func TestOptimizeProvesSparseSystems(t *testing.T) {
	for _, field := range []tropical.Semifield{tropical.MaxPlus, tropical.MaxTimes} {
		f := newFamily(80)
		s, objectives := f.schedule(field), f.objectives(field)
		ring := tropical.Objective{C: s.A.Rows(4, 60, 100, 158), D: s.B.Rows(150, 2, 30, 90)}
		assert.Equal(t, tropical.Optimal, requireOptimal(t, s, objectives["spread"]()).Status)
		requireOptimal(t, s, objectives["gap"]())
		requireOptimal(t, s, ring)
	}
}

func TestOptimizeHandlesALongSchedule(t *testing.T) {
	f := newFamily(3000)
	s, o := f.schedule(tropical.MaxPlus), f.objectives(tropical.MaxPlus)["spread"]()
	best, err := s.OptimizeOne(o)
	require.NoError(t, err)
	require.True(t, s.Holds(best.X))
	require.Equal(t, best.Value, valueAt(o, best.X))
}

func TestObjectivesAreMatchedByName(t *testing.T) {
	f := tropical.MaxPlus
	named := func(text string, names ...string) tropical.Matrix { return f.MustParse(text).WithLabels(nil, names) }
	bare := tropical.System{A: f.MustParse("3 . ."), B: f.MustParse(". . 0")}
	s := tropical.System{A: named("3 . .", "start", "idle", "end"), B: bare.B}
	gap := func(late, early string) tropical.Objective {
		return tropical.Objective{C: named("0 .", late, early), D: named(". 0", late, early)}
	}
	for want, o := range map[*tropical.System]tropical.Objective{&s: gap("end", "start"), &bare: gap("x3", "x1")} {
		best, err := want.OptimizeOne(o)
		require.NoError(t, err)
		assert.Equal(t, f.Int(3), best.Value)
	}
	reordered, err := s.OptimizeOne(tropical.Objective{C: named("0 . .", "end", "start", "idle"), D: f.MustParse(". 0 .")})
	require.NoError(t, err)
	assert.Equal(t, f.Int(3), reordered.Value, "D takes the labels of C")

	row := f.MustParse("0 0 0")
	for want, o := range map[string]tropical.Objective{
		`has "finish", and the system has no such unknown`: gap("finish", "start"),
		"C has no rows":                  {},
		"it needs 3 columns":             {C: row, D: f.Identity(2)},
		"the system is in max-plus":      {C: tropical.MinPlus.Identity(3), D: row},
		"C has 2 rows and its D has 3":   {C: row.Stack(row), D: f.Identity(3)},
		"D has a row of 𝟘's":             {C: row, D: f.Zeros(1, 3)},
		"C has a row of 𝟘's, so a quoti": {C: row.Stack(f.Zeros(1, 3)), D: row, Maximize: true},
	} {
		assert.ErrorContains(t, errorOf(s.Optimize(o)), want)
	}
	assert.ErrorContains(t, errorOf(s.Within(gap("end", "start"), f.Zero())), "other than 𝟘")
}

// BenchmarkOptimizeOne reports the time of an optimum over that of SolveOne on the same system.
func BenchmarkOptimizeOne(b *testing.B) {
	systems := newFamily(1000).systems()
	systems["schedule"] = func() tropical.System { return newFamily(1000).schedule(tropical.MaxPlus) }
	for _, name := range []string{"planted", "planted-1e12", "planted-tied", "planted-max-times", "random",
		"dense-ring-yes", "convex-schedule", "schedule"} {
		b.Run(name, func(b *testing.B) {
			s := systems[name]()
			objectives := newFamily(1000).objectives(s.A.Semifield())
			for _, kind := range slices.Sorted(maps.Keys(objectives)) {
				o := objectives[kind]()
				b.Run(kind, func(b *testing.B) {
					one, best := time.Hour, time.Hour
					for b.Loop() {
						start := time.Now()
						require.NoError(b, errorOf(s.SolveOne()))
						middle := time.Now()
						require.NoError(b, errorOf(s.OptimizeOne(o)))
						one, best = min(one, middle.Sub(start)), min(best, time.Since(middle))
					}
					b.ReportMetric(best.Seconds()*1000, "optimum-ms")
					b.ReportMetric(float64(best)/float64(one), "x-SolveOne")
				})
			}
		})
	}
}

func ExampleSystem_Optimize() {
	// The ratings that come nearest to three inconsistent comparisons: the least x⁻Ax.
	A := tropical.MaxTimes.MustParse("1 2 2; 1/2 1 2; 1/2 1/2 1")
	best, _ := tropical.System{}.Optimize(tropical.Objective{C: A, D: tropical.MaxTimes.Identity(3)})
	fmt.Println(best.Status, best.Value)
	fmt.Println(best.Solution.S.T())
	// Output:
	// optimal 2^(1/3)
	// 16^(1/3)  4^(1/3)  1
}
