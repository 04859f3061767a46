package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/dev/family"
)

// The first two have about a million generators, and the last over ten times as many.
var commandSystems = []string{"dense:8x39:1", "dense:20x29:2", "dense:9x50:1"}

// A commandRun is what one form of the solve command took.
type commandRun struct {
	time time.Duration
	peak int64 // bytes, or 0 where the system does not tell
}

type commandRow struct {
	generators, cols, written int64
	count, stream, whole      commandRun
	copy                      time.Duration
}

func timeCommand(ctx context.Context, w io.Writer) ([]target, error) {
	dir, err := os.MkdirTemp("", "compare")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary := filepath.Join(dir, "tropkernel.exe") // Windows needs the suffix, and others do not mind
	if text, err := exec.CommandContext(ctx, "go", "build", "-o", binary, "github.com/tropkernel/tropkernel/cmd/tropkernel").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building tropkernel: %w: %s", err, text)
	}

	header(w, "system", "generators", "`--count`", "`--stream`", "`--format json`", "copying that output")
	var rows []commandRow
	for k, name := range commandSystems {
		s, err := parseSystem(name)
		if err != nil {
			return nil, err
		}
		whole := k < len(commandSystems)-1
		r, err := runCommands(ctx, binary, dir, s, whole)
		if err != nil {
			return nil, err
		}
		cells := []string{s.Name, wording.Thousands(r.generators), r.count.String(), r.stream.String(), "not run", ""}
		if whole {
			cells[4], cells[5] = r.whole.String(), duration(r.copy)+" for "+wording.Bytes(r.written)
		}
		row(w, cells...)
		rows = append(rows, r)
	}
	return commandTargets(rows[:len(rows)-1], rows[len(rows)-1]), nil
}

func (r commandRun) String() string {
	if r.peak == 0 {
		return duration(r.time)
	}
	return duration(r.time) + ", " + wording.Bytes(r.peak)
}

func commandTargets(millions []commandRow, larger commandRow) []target {
	var slowest, largest float64
	for _, r := range millions {
		slowest = max(slowest, r.whole.time.Seconds()/(2*r.count.time+r.copy).Seconds())
		largest = max(largest, float64(r.whole.peak)/float64(8*r.cols*r.generators))
	}
	targets := []target{{"`--format json` over twice `--count` plus copying", "at most 1×", times(slowest), slowest <= 1}}
	if largest == 0 {
		return targets
	}
	first := millions[0]
	growth := max(float64(larger.count.peak)/float64(first.count.peak), float64(larger.stream.peak)/float64(first.stream.peak))
	return append(targets,
		target{"its memory over S at 8 bytes an entry", "at most 2×", times(largest), largest <= 2},
		target{
			"memory of `--count` and `--stream`, for " + times(float64(larger.generators)/float64(first.generators)) + " the generators",
			"no growth (1.25× allows for noise)", times(growth), growth <= 1.25,
		})
}

// runCommands times the forms of the command on one system. The whole of S goes to a file, and the stream is discarded.
func runCommands(ctx context.Context, binary, dir string, s family.System, whole bool) (r commandRow, err error) {
	in := func(name string) string { return filepath.Join(dir, name) }
	problem, err := json.Marshal(map[string][][]string{"A": family.Strings(s.A, "-inf"), "B": family.Strings(s.B, "-inf")})
	if err != nil {
		return r, err
	}
	if err := os.WriteFile(in("problem.json"), problem, 0o600); err != nil {
		return r, err
	}
	// Each run writes a new file: freeing the last one's pages is no part of it.
	serial := 0
	fresh := func(kind string) string { serial++; return in(fmt.Sprint(kind, serial)) }
	var counted, written string
	solve := func(result *commandRun, output string, flags ...string) error {
		file, err := os.Create(output)
		if err != nil {
			return err
		}
		cmd := exec.CommandContext(ctx, binary, slices.Concat([]string{"solve", in("problem.json")}, flags)...)
		cmd.Stdout = file
		if err = cmd.Run(); err == nil {
			result.peak = max(result.peak, peakMemory(cmd.ProcessState))
		}
		return errors.Join(err, file.Close())
	}
	tasks, runs := []func() error{
		func() error { counted = fresh("count"); return solve(&r.count, counted, "--count", "--format", "json") },
		func() error { return solve(&r.stream, os.DevNull, "--stream") },
	}, 1
	if whole {
		var copied string
		tasks, runs = append(tasks,
			func() error { written = fresh("whole"); return solve(&r.whole, written, "--format", "json") },
			func() (err error) { copied = fresh("copy"); r.written, err = copyFile(copied, written); return err },
			func() error { return errors.Join(os.Remove(written), os.Remove(copied)) },
		), 9
	}
	took, err := medians(runs, tasks...)
	if err != nil {
		return r, fmt.Errorf("%s: %w", s.Name, err)
	}
	if r.count.time, r.stream.time = took[0], took[1]; whole {
		r.whole.time, r.copy = took[2], took[3]
	}
	var answer struct{ Count int64 }
	text, err := os.ReadFile(counted)
	if err == nil {
		err = json.Unmarshal(text, &answer)
	}
	r.generators, r.cols = answer.Count, int64(s.Cols())
	return r, err
}

func copyFile(to, from string) (int64, error) {
	source, err := os.Open(from)
	if err != nil {
		return 0, err
	}
	defer func() { _ = source.Close() }()
	copied, err := os.Create(to)
	if err != nil {
		return 0, err
	}
	n, err := io.Copy(copied, source)
	return n, errors.Join(err, copied.Close())
}
