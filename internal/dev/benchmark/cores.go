package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"runtime"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// longSystems each take a second or more on two cores.
var longSystems = []string{"dense:9x48:1", "sparse:26x28:1", "tied:40x36:1", "cyclic:100x100"}

func timeCores(ctx context.Context, w io.Writer, names []string) ([]target, error) {
	if runtime.GOMAXPROCS(0) < 2 {
		fmt.Fprintln(w, "\nThere is only one core, so two cannot be timed.")
		return nil, nil
	}
	header(w, "system", "generators", "Solve, one core", "two cores", "ratio")
	least := math.Inf(1)
	for _, name := range names {
		s, err := parseSystem(name)
		if err != nil {
			return nil, err
		}
		system, count := tropicalSystem(s), 0
		on := func(cores int) func() error {
			return func() error {
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
				solution, err := system.Solve(tropical.WithContext(ctx))
				if err == nil {
					_, count = solution.S.Dims()
				}
				return err
			}
		}
		took, err := medians(3, on(1), on(2))
		if err != nil {
			return nil, err
		}
		ratio := took[0].Seconds() / took[1].Seconds()
		least = min(least, ratio)
		row(w, s.Name, wording.Thousands(count), duration(took[0]), duration(took[1]), times(ratio))
	}
	return []target{{"two cores against one, least ratio", times(1.7), times(least), least >= 1.7}}, nil
}
