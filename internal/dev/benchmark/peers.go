package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/internal/dev/peers"
	"github.com/tropkernel/tropkernel/tropical"
)

// slow is the time from which TPLib's ratio counts towards a target.
const slow = 10 * time.Second

// A peer is another solver. solve returns the context's error if it runs out of time.
type peer struct {
	name, program string
	solve         func(ctx context.Context, program string, s family.System) (peers.Answer, error)
}

var (
	tplib    = peer{"TPLib", peers.TPLibProgram, peers.TPLib}
	polymake = peer{"polymake", peers.PolymakeProgram, func(ctx context.Context, program string, s family.System) (peers.Answer, error) {
		answers, err := peers.Polymake(ctx, program, []family.System{s})
		if err != nil {
			return peers.Answer{}, err
		}
		return answers[0], nil
	}}
)

// A contest gathers the ratios of the peers' times to ours.
type contest struct {
	timeout  time.Duration
	agreed   int
	all      []float64
	byFamily map[string][]float64 // TPLib's, where it is slow
}

func timePeers(ctx context.Context, w io.Writer, timeout time.Duration, named []string) ([]target, error) {
	found := map[string]bool{}
	for _, p := range []peer{tplib, polymake} {
		_, err := exec.LookPath(p.program)
		if found[p.name] = err == nil; err != nil {
			fmt.Fprintf(w, "\n%s is missing: there is no %s on PATH.\n", p.name, p.program)
		}
	}
	names := named
	if len(named) == 0 {
		names = slices.Concat(largeSystems, smallSystems)
	}
	c := contest{timeout: timeout, byFamily: map[string][]float64{}}
	header(w, "system", "generators", "Solve, one thread", "TPLib", "ratio", "polymake", "ratio")
	for _, name := range names {
		s, err := parseSystem(name)
		if err != nil {
			return nil, err
		}
		S, ours, err := timeSolve(ctx, tropicalSystem(s))
		if err != nil {
			return nil, err
		}
		_, count := S.Dims()
		cells := []string{s.Name, wording.Thousands(count), duration(ours)}
		for _, p := range []peer{tplib, polymake} {
			took, ratio := "not run", ""
			if found[p.name] && (p.name == tplib.name || len(named) > 0 || slices.Contains(smallSystems, name)) {
				if took, ratio, err = c.challenge(ctx, p, s, S, ours); err != nil {
					return nil, err
				}
			}
			cells = append(cells, took, ratio)
		}
		row(w, cells...)
	}
	if c.agreed > 0 {
		fmt.Fprintf(w, "\nIn all %d runs that finished, the peer returned the same set as Solve.\n", c.agreed)
	}
	return c.targets(), nil
}

// timeSolve repeats a short run for about half a second.
func timeSolve(ctx context.Context, s tropical.System) (S tropical.Matrix, took time.Duration, err error) {
	solve := func() error {
		solution, err := s.Solve(tropical.WithContext(ctx), tropical.WithThreads(1))
		if err == nil {
			S = solution.S
		}
		return err
	}
	result, err := medians(1, solve)
	if err == nil && result[0] < time.Second {
		result, err = medians(min(3+int(time.Second/2/(result[0]+1)), 1001), solve)
	}
	if err != nil {
		return S, 0, err
	}
	return S, result[0], nil
}

// challenge runs a peer and returns its two cells. It fails if the peer's set is not S.
func (c *contest) challenge(ctx context.Context, p peer, s family.System, S tropical.Matrix, ours time.Duration) (took, ratio string, err error) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	answer, err := p.solve(ctx, p.program, s)
	over := "" // a run that was stopped still bounds the ratio from below
	switch {
	case errors.Is(err, context.DeadlineExceeded) && answer.Time == 0:
		return "stopped at " + duration(c.timeout), "", nil
	case errors.Is(err, context.DeadlineExceeded):
		over = "over "
	case err != nil:
		return "", "", err
	case !sameRays(S, answer.Rays):
		_, count := S.Dims()
		return "", "", fmt.Errorf("%s: the %d generators of %s are not the %d of Solve", s.Name, len(answer.Rays), p.name, count)
	default:
		c.agreed++
	}
	r := answer.Time.Seconds() / ours.Seconds()
	if c.all = append(c.all, r); p.name == tplib.name && answer.Time >= slow {
		c.byFamily[familyOf(s)] = append(c.byFamily[familyOf(s)], r)
	}
	return over + duration(answer.Time), over + times(r), nil
}

func sameRays(S tropical.Matrix, rays [][]int64) bool {
	if _, count := S.Dims(); count != len(rays) {
		return false
	}
	for j, ray := range rays {
		for i, want := range ray {
			x := S.At(i, j)
			if got, ok := x.Int64(); x.IsZero() != (want == family.Zero) || !x.IsZero() && (!ok || got != want) {
				return false
			}
		}
	}
	return true
}

// familyOf counts square, wide and tall dense systems as three families.
func familyOf(s family.System) string {
	kind, _, _ := strings.Cut(s.Name, " ")
	switch {
	case kind == "dense" && s.Cols() >= 2*len(s.A):
		return "wide"
	case kind == "dense" && len(s.A) >= 2*s.Cols():
		return "tall"
	}
	return kind
}

func (c *contest) targets() (targets []target) {
	var means []float64
	for _, kind := range slices.Sorted(maps.Keys(c.byFamily)) {
		goal, least := 2000.0, slices.Min(c.byFamily[kind])
		switch kind {
		case "dense", "wide", "tall", "sparse", "tied":
			means = append(means, geometricMean(c.byFamily[kind]))
		case "cyclic":
			goal = 300
		default:
			continue
		}
		targets = append(targets, target{kind + ", least ratio where TPLib needs 10 s", times(goal), times(least), least >= goal})
	}
	if len(means) > 0 {
		mean := geometricMean(means)
		targets = append(targets, target{fmt.Sprintf("geometric mean of %d random families", len(means)), times(5000), times(mean), mean >= 5000})
	}
	if len(c.all) > 0 {
		least := slices.Min(c.all)
		targets = append(targets, target{"least ratio on any system, to either peer", times(1), times(least), least >= 1})
	}
	return targets
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}
