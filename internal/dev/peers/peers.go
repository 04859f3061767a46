// Package peers runs other solvers of max-plus systems, to check ours against
// them and to time it beside them.
package peers

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/internal/dev/family"
)

// An Answer is a peer's solution of one system.
type Answer struct {
	// Rays are the extreme rays in canonical form: the last entry of each that
	// is not [family.Zero] is 0, and they are sorted from the last entry to the first.
	Rays [][]int64
	// Time is TPLib's processor time, or the wall time of polymake's solver call.
	Time time.Duration
}

// output runs a program on some input. A cancelled run returns the context's error.
func output(ctx context.Context, input, program string, args ...string) (text string, cpu time.Duration, err error) {
	cmd := exec.CommandContext(ctx, program, args...)
	var stdout, stderr bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = strings.NewReader(input), &stdout, &stderr, time.Second
	err = cmd.Run()
	if cmd.ProcessState != nil {
		cpu = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	if err != nil && ctx.Err() != nil {
		err = ctx.Err()
	} else if err != nil {
		err = fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return stdout.String(), cpu, err
}

// parseRay reads n entries, and scales them.
func parseRay(words []string, zero string, n int) ([]int64, error) {
	if len(words) != n {
		return nil, fmt.Errorf("the ray %v should have %d entries", words, n)
	}
	ray, scale := slices.Repeat([]int64{family.Zero}, n), int64(family.Zero)
	for j, word := range slices.Backward(words) {
		if word == zero {
			continue
		}
		value, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("the ray %v: %w", words, err)
		}
		if scale == family.Zero {
			scale = value
		}
		ray[j] = value - scale
	}
	return ray, nil
}

func sortRays(rays [][]int64) {
	slices.SortFunc(rays, func(x, y []int64) int {
		j := len(x) - 1
		for j > 0 && x[j] == y[j] {
			j--
		}
		return slices.Compare(x[j:j+1], y[j:j+1])
	})
}
