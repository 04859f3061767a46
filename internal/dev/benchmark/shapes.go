package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/cli/answer"
	"github.com/tropkernel/tropkernel/tropical"
)

// A shapeSuite names the systems of the part "shapes".
type shapeSuite struct {
	yardstick string   // a dense system of integers, of about 150,000 generators
	counted   []string // these should take no longer than a few yardsticks
	measured  []string // these are also solved as floats and prices
	streamed  []string // these have too many generators to count
}

var shapes = shapeSuite{
	yardstick: "dense:20x26:1",
	counted: []string{
		"ladder:40x40", "unplanted:400x100:1", "schedule:999x1000:1", "schedule:303x300:1", "eigen:300x300:1",
		"eigen:400x200:1", "boolean:100x33:1", "balance:100x50:1", "balance:140x70:1",
	},
	measured: []string{"dense:20x26:1", "sparse:20x22:1", "schedule:299x300:1"},
	streamed: []string{"boolean:400x100:1", "choices:600x200:1", "balance:300x200:1", "dense:200x200:1"},
}

// mostShapeTime is when a run is given up, so that the part ends in about a minute.
const mostShapeTime = 10 * time.Second

// recodings turn integers 0…1000 into measured data in nearly the same order, so that S keeps about its size.
var recodings = []struct {
	name  string
	field tropical.Semifield
	of    func(value, noise float64) float64
}{
	{"floats", tropical.MaxPlus, func(v, noise float64) float64 { return (v + noise) / 333 }},
	{"prices, max-times", tropical.MaxTimes, func(v, _ float64) float64 {
		return math.Round(1000*math.Exp(v/333)) / 100
	}},
	{"floats, max-times", tropical.MaxTimes, func(v, noise float64) float64 { return math.Exp((v + noise) / 333) }},
}

// A shapeTimer times on one core, and keeps the first error.
type shapeTimer struct {
	ctx context.Context
	w   io.Writer
	err error
}

func (t *shapeTimer) system(name string) (string, tropical.System) {
	s, err := parseSystem(name)
	if err != nil {
		panic(err) // the names are this file's own
	}
	return s.Name, tropicalSystem(s)
}

// time returns at least mostShapeTime for a task that it gave up.
func (t *shapeTimer) time(task func(stop tropical.Option) error) time.Duration {
	ctx, cancel := context.WithTimeout(t.ctx, mostShapeTime)
	defer cancel()
	took, err := leastTime(func() error { return task(tropical.WithContext(ctx)) })
	if err != nil && ctx.Err() != nil && t.ctx.Err() == nil {
		return mostShapeTime
	}
	if t.err == nil {
		t.err = err
	}
	return max(took, time.Microsecond)
}

func (t *shapeTimer) count(s tropical.System) (generators string, took time.Duration) {
	generators = "given up"
	took = t.time(func(stop tropical.Option) error {
		count, err := s.Count(stop)
		if err == nil {
			generators = wording.Thousands(count.Generators)
		}
		return err
	})
	return generators, took
}

func (t *shapeTimer) one(s tropical.System) time.Duration {
	return t.time(func(stop tropical.Option) error {
		_, err := s.SolveOne(stop)
		return err
	})
}

// A worst is the greatest ratio in a table, and its row.
type worst struct {
	ratio float64
	name  string
}

func (w *worst) note(name string, took, allowed time.Duration) string {
	ratio := took.Seconds() / allowed.Seconds()
	if ratio > w.ratio {
		w.ratio, w.name = ratio, name
	}
	return times(ratio)
}

func (w *worst) target(what string, most float64) target {
	return target{what, "at most " + times(most), fmt.Sprintf("%s (%s)", times(w.ratio), w.name), w.ratio <= most}
}

// timeShapes times the solver on the kinds of system that people bring, against its time on random integers.
func timeShapes(ctx context.Context, w io.Writer, suite shapeSuite) ([]target, error) {
	t := &shapeTimer{ctx: ctx, w: w}
	targets := []target{t.counting(suite), t.measuring(suite), t.streaming(suite), t.printing(suite)}
	return targets, t.err
}

func (t *shapeTimer) counting(suite shapeSuite) target {
	header(t.w, "system", "generators", "`Count`", "`SolveOne`", "over 4 × the first row + 2 × `SolveOne`")
	name, dense := t.system(suite.yardstick)
	generators, yardstick := t.count(dense)
	row(t.w, name, generators, duration(yardstick), "", "")
	var most worst
	for _, name := range suite.counted {
		name, s := t.system(name)
		generators, took := t.count(s)
		one := t.one(s)
		row(t.w, name, generators, duration(took), duration(one), most.note(name, took, 4*yardstick+2*one))
	}
	return most.target("`Count` over its allowance", 1)
}

func (t *shapeTimer) measuring(suite shapeSuite) target {
	header(t.w, "system", "entries", "generators", "`Count`", "over integers")
	var most worst
	for _, name := range suite.measured {
		name, integers := t.system(name)
		generators, twin := t.count(integers)
		row(t.w, name, "integers", generators, duration(twin), "")
		for _, r := range recodings {
			random := rand.New(rand.NewPCG(1, 1))
			recode := func(a tropical.Matrix) tropical.Matrix {
				rows, cols := a.Dims()
				return r.field.Build(rows, cols, func(i, j int) tropical.Scalar {
					value, ok := a.At(i, j).Int64()
					if !ok {
						return r.field.Zero()
					}
					x, _ := r.field.Float(r.of(float64(value), random.Float64())) // finite and positive
					return x
				})
			}
			generators, took := t.count(tropical.System{A: recode(integers.A), B: recode(integers.B)})
			row(t.w, "", r.name, generators, duration(took), most.note(name+", "+r.name, took, twin))
		}
	}
	return most.target("floats and prices over integers", 3)
}

func (t *shapeTimer) streaming(suite shapeSuite) target {
	header(t.w, "system", "first generator", "`SolveOne`", "ratio")
	var most worst
	for _, name := range suite.streamed {
		name, s := t.system(name)
		// Both start from text, as the commands do.
		textA, textB := s.A.String(), s.B.String()
		timeFromText := func(task func(tropical.System, tropical.Option) error) time.Duration {
			return t.time(func(stop tropical.Option) error {
				parse := tropical.MaxPlus.MustParse
				return task(tropical.System{A: parse(textA), B: parse(textB)}, stop)
			})
		}
		first := timeFromText(func(s tropical.System, stop tropical.Option) error {
			for _, err := range s.Generators(stop) {
				return err
			}
			return fmt.Errorf("%s has no generator", name)
		})
		one := timeFromText(func(s tropical.System, stop tropical.Option) error {
			_, err := s.SolveOne(stop)
			return err
		})
		row(t.w, name, duration(first), duration(one), most.note(name, first, one))
	}
	return most.target("the first generator over `SolveOne`, reading included", 10)
}

func (t *shapeTimer) printing(suite shapeSuite) target {
	name, s := t.system(suite.yardstick)
	header(t.w, name+", solved and printed as", "time", "over JSON")
	var most worst
	var json time.Duration
	for _, format := range []answer.Format{answer.JSON, answer.CSV, answer.Text, answer.LaTeX} {
		took := t.time(func(stop tropical.Option) error {
			solution, err := s.Solve(stop)
			if err != nil {
				return err
			}
			return answer.Printer{Out: io.Discard, Notes: new(strings.Builder), Format: format}.Solution(solution)
		})
		if format == answer.JSON {
			json = took
		}
		row(t.w, string(format), duration(took), most.note(string(format), took, json))
	}
	return most.target("other formats over JSON", 3)
}
