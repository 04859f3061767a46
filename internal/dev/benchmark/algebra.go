package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/internal/dev/peers"
	"github.com/tropkernel/tropkernel/tropical"
)

// An algebraCase is one operation on random n×n matrices.
type algebraCase struct {
	operation string
	entries   entryKind
	n         int
	goal      float64 // for our time over the fastest peer's, or 0 for none
}

// An entryKind draws max-plus entries. They are negative, so that a star exists.
type entryKind struct {
	name string
	draw func(*rand.Rand) float64
}

func integersTo(name string, most int64) entryKind {
	return entryKind{"integers to " + name, func(r *rand.Rand) float64 { return -float64(1 + r.Int64N(most)) }}
}

var (
	thousands = integersTo("10³", 1e3)
	millions  = integersTo("10⁶", 1e6)
	trillions = integersTo("10¹²", 1e12)
	floats    = entryKind{"17-digit floats", func(r *rand.Rand) float64 { return -r.Float64() }}

	algebraCases = []algebraCase{
		{"product", thousands, 768, 0.5}, {"product", millions, 768, 0.5}, {"product", trillions, 768, 0.5},
		{"star", thousands, 768, 0.5}, {"star", millions, 768, 0.5}, {"star", trillions, 768, 0.5},
		{"product", floats, 400, 2}, {"star", floats, 400, 2},
		{"determinant", thousands, 1000, 1}, {"determinant", millions, 1000, 1},
		{"cycle mean", millions, 1000, 0.2},
	}
)

func (c algebraCase) String() string {
	return fmt.Sprintf("%s, %s, n = %d", c.operation, c.entries.name, c.n)
}

// operands returns the entries of each operand in turn.
func (c algebraCase) operands() []float64 {
	random, entries := rand.New(rand.NewPCG(1, 2)), make([]float64, c.n*c.n)
	if c.operation == "product" {
		entries = make([]float64, 2*c.n*c.n)
	}
	for k := range entries {
		entries[k] = c.entries.draw(random)
	}
	return entries
}

// ours times the operation, and returns the sum of the numbers in its result.
func (c algebraCase) ours(
	ctx context.Context, f tropical.Semifield, entries []float64,
) (time.Duration, float64, error) {
	rows := slices.Collect(slices.Chunk(entries, c.n))
	A, err := f.FromFloats(rows[:c.n])
	B := A
	if err == nil && len(rows) > c.n {
		B, err = f.FromFloats(rows[c.n:])
	}
	if err != nil {
		return 0, 0, err
	}
	var result tropical.Matrix
	took, err := leastTime(func() (err error) {
		switch stop := tropical.WithContext(ctx); c.operation {
		case "product":
			result = A.Mul(B)
		case "star":
			result, err = A.Star(stop)
		case "determinant":
			var d *tropical.Determinant
			if d, err = tropical.Det(A, stop); err == nil {
				result = f.Vector(d.Value)
			}
		default:
			var best *tropical.CycleMean
			if best, err = tropical.MaxCycleMean(A, stop); err == nil {
				result = f.Vector(best.Mean.Inv()) // LEMON finds the least mean of the negatives
			}
		}
		return err
	})
	return took, sumOf(result), err
}

func (c algebraCase) theirs(ctx context.Context, lemon peers.Lemon, entries []float64) ([]peers.Timing, error) {
	if c.operation != "cycle mean" {
		return peers.Algebra(ctx, c.operation, c.n, entries)
	}
	arcs := make([]peers.Arc, len(entries))
	for k, entry := range entries {
		arcs[k] = peers.Arc{Tail: k / c.n, Head: k % c.n, Cost: -int64(entry)}
	}
	return lemon.Time(ctx, "mean", c.n, arcs)
}

func sumOf(a tropical.Matrix) (sum float64) {
	for _, t := range a.Terms() {
		sum += t.Value.Float64()
	}
	return sum
}

// timeAlgebra prints our times beside the peers', and those of max-times beside max-plus.
func timeAlgebra(ctx context.Context, w io.Writer, lemon peers.Lemon, cases []algebraCase) ([]target, error) {
	var r race
	header(w, "operation", "ours, one thread", "fastest peer", "its time", "ours over that")
	for _, c := range cases {
		entries := c.operands()
		took, result, err := c.ours(ctx, tropical.MaxPlus, entries)
		if err != nil {
			return nil, err
		}
		timings, err := c.theirs(ctx, lemon, entries)
		if err := r.report(ctx, w, entrant{c.String(), took, result, c.goal}, timings, err); err != nil {
			return nil, err
		}
		if c.entries.name != floats.name {
			continue
		}
		for k := range entries {
			entries[k] = -entries[k]
		}
		inTimes, _, err := c.ours(ctx, tropical.MaxTimes, entries)
		if err != nil {
			return nil, err
		}
		r.row(w, entrant{name: "the same " + c.operation + " in max-times", took: inTimes, goal: 2},
			"ours in max-plus", took)
	}
	return r.finish(w), nil
}

// An entrant is a computation of ours.
type entrant struct {
	name   string
	took   time.Duration
	result float64
	goal   float64
}

// A race gathers the targets of a table of times beside peers.
type race struct {
	targets []target
	missing []string // why a peer did not run
}

// report prints a row. A peer that did not run is only noted, and one with another result is an error.
func (r *race) report(ctx context.Context, w io.Writer, e entrant, timings []peers.Timing, peerErr error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	for _, t := range timings {
		if !(math.Abs(t.Result-e.result) <= 1e-9*math.Abs(e.result)) {
			return fmt.Errorf("%s: the result of %s adds up to %v, and ours to %v", e.name, t.Name, t.Result, e.result)
		}
	}
	if len(timings) > 0 {
		r.row(w, e, timings[0].Name, timings[0].Time)
		return nil
	}
	row(w, e.name, duration(e.took), "not run", "", "")
	reason := "python3 lacks the packages of the peers"
	if peerErr != nil {
		text := peerErr.Error()
		reason = text[strings.LastIndex(text, "\n")+1:]
	}
	if !slices.Contains(r.missing, reason) {
		r.missing = append(r.missing, reason)
	}
	return nil
}

func (r *race) row(w io.Writer, e entrant, peer string, theirs time.Duration) {
	ratio := e.took.Seconds() / theirs.Seconds()
	row(w, e.name, duration(e.took), peer, duration(theirs), times(ratio))
	if e.goal > 0 {
		r.targets = append(r.targets, target{e.name + ", over " + peer, times(e.goal), times(ratio), ratio <= e.goal})
	}
}

func (r *race) finish(w io.Writer) []target {
	for _, reason := range r.missing {
		fmt.Fprintf(w, "\nA peer is missing: %s.\n", reason)
	}
	return r.targets
}

// leastTime runs a task a few times on one core, as the peers' drivers do, and
// returns the least processor time.
func leastTime(task func() error) (time.Duration, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	least, spent := time.Duration(math.MaxInt64), time.Duration(0)
	for run := 0; run < 7 && spent < time.Second/2; run++ {
		runtime.GC()
		start := processorTime()
		if err := task(); err != nil {
			return 0, err
		}
		took := processorTime() - start
		least, spent = min(least, took), spent+took
	}
	return least, nil
}
