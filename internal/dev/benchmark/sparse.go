package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/internal/dev/peers"
	"github.com/tropkernel/tropkernel/tropical"
)

// sparseUnknowns is the size of the large sparse systems. The small ones have a tenth of it.
const sparseUnknowns = 100_000

// withLemon runs a part of the benchmark with the driver for LEMON, if that can be built.
func withLemon(ctx context.Context, w io.Writer, part func(peers.Lemon) ([]target, error)) ([]target, error) {
	dir, err := os.MkdirTemp("", "lemon")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	lemon, err := peers.BuildLemon(ctx, dir)
	if err != nil {
		fmt.Fprintf(w, "\nLEMON is missing: %v\n", err)
	}
	return part(lemon)
}

// A sparseProblem is a system with what the operations on it need.
type sparseProblem struct {
	family.Sparse
	system          tropical.System
	floored, capped tropical.System // with one more row: x₁ ≥ 0, or x ≤ 0
	form, x         tropical.Matrix
	square          tropical.Matrix // B⁻A, the digraph of the rows
}

func newSparseProblem(kind string, n int) (*sparseProblem, error) {
	s, err := family.NewSparse(kind, n, 1)
	if err != nil {
		return nil, err
	}
	f, p := tropical.MaxPlus, &sparseProblem{Sparse: s}
	matrix := func(rows, cols int, entries []family.Term) (a tropical.Matrix) {
		terms := make([]tropical.Term, len(entries))
		for k, t := range entries {
			terms[k] = tropical.Term{Row: t.Row, Col: t.Col, Value: f.Int(int(t.Value))}
		}
		if err == nil {
			a, err = f.FromTerms(rows, cols, terms)
		}
		return a
	}
	p.system = tropical.System{A: matrix(s.Rows, n, s.A), B: matrix(s.Rows, n, s.B)}
	blank, first := matrix(1, n, nil), matrix(1, n, []family.Term{{}})
	constant := matrix(s.Rows+1, 1, []family.Term{{Row: s.Rows}})
	if err != nil {
		return nil, err
	}
	p.form = f.Build(1, n, func(int, int) tropical.Scalar { return f.One() })
	p.square = p.system.B.Conj().Mul(p.system.A)
	p.x = p.form.T()
	p.floored = tropical.System{A: p.system.A.Stack(blank), C: constant, B: p.system.B.Stack(first)}
	p.capped = tropical.System{A: p.system.A.Stack(p.form), B: p.system.B.Stack(blank), D: constant}
	return p, nil
}

var sparseOperations = []string{"SolveOne", "Holds", "Minimize", "Maximize", "MaxCycleMean"}

func (p *sparseProblem) run(ctx context.Context, operation string) (err error) {
	switch stop := tropical.WithContext(ctx); operation {
	case "SolveOne":
		var one *tropical.Feasibility
		if one, err = p.system.SolveOne(stop); err == nil && one.Regular {
			p.x = one.X
		}
	case "Holds":
		p.system.Holds(p.x)
	case "Minimize":
		_, err = p.floored.Minimize(p.form, stop)
	case "Maximize":
		_, err = p.capped.Maximize(p.form, stop)
	default:
		_, err = tropical.MaxCycleMean(p.square, stop)
	}
	return err
}

// arcs returns a system of pure precedence as a digraph, and nil for any other.
func (p *sparseProblem) arcs() (arcs []peers.Arc) {
	if len(p.B) != p.Rows {
		return nil
	}
	for _, t := range p.A {
		arcs = append(arcs, peers.Arc{Tail: p.B[t.Row].Col, Head: t.Col, Cost: p.B[t.Row].Value - t.Value})
	}
	return arcs
}

// timeSparse prints the times on systems of n unknowns, how they grow from a
// tenth of that size, and SolveOne beside LEMON.
func timeSparse(ctx context.Context, w io.Writer, lemon peers.Lemon, n int) ([]target, error) {
	const timeout = 5 * time.Second // Bellman–Ford can take a round for each link of a chain
	header(w, append([]string{wording.Thousands(n) + " unknowns (over a tenth of them)"}, sparseOperations...)...)
	var precedence []*sparseProblem
	var entrants []entrant
	growth := 0.0
	for _, kind := range family.SparseKinds {
		_, small, err := timeSparseProblem(ctx, kind, n/10)
		if err != nil {
			return nil, err
		}
		p, large, err := timeSparseProblem(ctx, kind, n)
		if err != nil {
			return nil, err
		}
		cells := []string{kind}
		for k := range large {
			ratio := large[k].Seconds() / small[k].Seconds()
			cells, growth = append(cells, fmt.Sprintf("%s (%s)", duration(large[k]), times(ratio))), max(growth, ratio)
		}
		row(w, cells...)
		// Where there is no solution Bellman–Ford takes a round for each unknown, which is no contest.
		if p.arcs() != nil && p.system.Holds(p.x) {
			precedence = append(precedence, p)
			entrants = append(entrants, entrant{"SolveOne, " + kind, large[0], sumOf(p.x), 2})
		}
	}
	r := race{targets: []target{{"sparse, growth at ten times the size", times(15), times(growth), growth <= 15}}}
	header(w, "pure precedence", "ours, one thread", "peer", "its time", "ours over that")
	for k, p := range precedence {
		limited, cancel := context.WithTimeout(ctx, timeout)
		timings, err := lemon.Time(limited, "paths", n, p.arcs())
		if cancel(); errors.Is(err, context.DeadlineExceeded) {
			e := entrants[k]
			row(w, e.name, duration(e.took), "LEMON, Bellman-Ford", "stopped at "+duration(timeout), "")
			continue
		}
		if err := r.report(ctx, w, entrants[k], timings, err); err != nil {
			return nil, err
		}
	}
	return r.finish(w), nil
}

func timeSparseProblem(ctx context.Context, kind string, n int) (*sparseProblem, []time.Duration, error) {
	p, err := newSparseProblem(kind, n)
	took := make([]time.Duration, len(sparseOperations))
	for k := 0; k < len(took) && err == nil; k++ {
		took[k], err = leastTime(func() error { return p.run(ctx, sparseOperations[k]) })
	}
	return p, took, err
}
