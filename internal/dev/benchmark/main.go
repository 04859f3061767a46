// Benchmark times the solver beside the peers that it finds on PATH, checks that
// all of them return the same set, and prints the tables of docs/speed.md.
//
//	go run ./internal/dev/benchmark
//	go run ./internal/dev/benchmark -only peers dense:12x18:7 cyclic:24x16
//	go run ./internal/dev/benchmark -only algebra
//
// The parts algebra and sparse time matrix arithmetic and large sparse systems.
// Their peers are tropical-gemm, SciPy and lap in the python3 on PATH, and LEMON,
// which needs c++. The part shapes times the solver on floats, schedules, equations
// and systems with no solution, against its own time on random integers.
//
// A system is named FAMILY:ROWSxUNKNOWNS[:SEED]. The exit status is 1 if the
// solvers disagree or one of them fails; a missed target is only reported.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/internal/dev/peers"
	"github.com/tropkernel/tropkernel/tropical"
)

// The systems were picked by the peers' times alone: about 10 s to a minute for
// TPLib on the large ones, and seconds for polymake on the small ones.
var (
	largeSystems = []string{"dense:15x15:2", "dense:5x25:2", "dense:60x14:1", "dense:70x14:1", "sparse:16x17:6", "tied:20x16:3", "cyclic:20x20"}
	smallSystems = []string{"dense:3x3:1", "dense:8x8:1", "sparse:10x10:1", "tied:8x8:1", "cyclic:8x8"}
)

func main() {
	only := flag.String("only", "", "run one part: peers, cores, command, algebra, sparse or shapes")
	timeout := flag.Duration("timeout", 75*time.Second, "time that a peer gets for a system")
	flag.Parse()
	if !slices.Contains([]string{"", "peers", "cores", "command", "algebra", "sparse", "shapes"}, *only) {
		flag.Usage()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := compare(ctx, os.Stdout, *only, *timeout, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

// A target is a row of the last table.
type target struct {
	what, goal, measured string
	met                  bool
}

func compare(ctx context.Context, w io.Writer, only string, timeout time.Duration, named []string) error {
	fmt.Fprintf(w, "%s, %d cores, %s/%s, %s\n", processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
	var targets []target
	algebra := func(lemon peers.Lemon) ([]target, error) { return timeAlgebra(ctx, w, lemon, algebraCases) }
	sparse := func(lemon peers.Lemon) ([]target, error) { return timeSparse(ctx, w, lemon, sparseUnknowns) }
	// The command goes first: a child's peak memory starts from that of its parent.
	for _, part := range []struct {
		name string
		run  func() ([]target, error)
	}{
		{"command", func() ([]target, error) { return timeCommand(ctx, w) }},
		{"cores", func() ([]target, error) { return timeCores(ctx, w, longSystems) }},
		{"peers", func() ([]target, error) { return timePeers(ctx, w, timeout, named) }},
		{"algebra", func() ([]target, error) { return withLemon(ctx, w, algebra) }},
		{"sparse", func() ([]target, error) { return withLemon(ctx, w, sparse) }},
		{"shapes", func() ([]target, error) { return timeShapes(ctx, w, shapes) }},
	} {
		if only == "" || only == part.name {
			more, err := part.run()
			if err != nil {
				return err
			}
			targets = append(more, targets...)
		}
	}
	header(w, "target", "goal", "measured", "")
	for _, t := range targets {
		verdict := "**missed**"
		if t.met {
			verdict = "met"
		}
		row(w, t.what, t.goal, t.measured, verdict)
	}
	return nil
}

// parseSystem returns the system of a name such as dense:15x15:2.
func parseSystem(name string) (family.System, error) {
	kind, rest, _ := strings.Cut(name, ":")
	seeded := strings.Contains(rest, ":")
	if !seeded {
		rest += ":1"
	}
	var m, n int
	var seed uint64
	if _, err := fmt.Sscanf(rest+"\n", "%dx%d:%d\n", &m, &n, &seed); err != nil {
		return family.System{}, fmt.Errorf("%q is not FAMILY:ROWSxUNKNOWNS[:SEED]", name)
	}
	s, err := family.New(kind, m, n, seed)
	if seeded {
		s.Name += fmt.Sprintf(", seed %d", seed)
	}
	return s, err
}

func tropicalSystem(s family.System) tropical.System {
	side := func(entries [][]int64) tropical.Matrix {
		return tropical.MaxPlus.Build(len(entries), s.Cols(), func(i, j int) tropical.Scalar {
			if entries[i][j] == family.Zero {
				return tropical.MaxPlus.Zero()
			}
			return tropical.MaxPlus.Int(int(entries[i][j]))
		})
	}
	return tropical.System{A: side(s.A), B: side(s.B)}
}

// medians runs the tasks in turn, so that a slow spell of the machine falls on
// all of them, and returns the median wall time of each.
func medians(runs int, tasks ...func() error) ([]time.Duration, error) {
	times := make([][]time.Duration, len(tasks))
	for range runs {
		for k, task := range tasks {
			start := time.Now()
			if err := task(); err != nil {
				return nil, err
			}
			times[k] = append(times[k], time.Since(start))
		}
	}
	result := make([]time.Duration, len(tasks))
	for k := range times {
		slices.Sort(times[k])
		result[k] = times[k][runs/2]
	}
	return result, nil
}
