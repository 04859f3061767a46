package peers

import (
	"cmp"
	"context"
	_ "embed" // for the drivers
	"encoding/binary"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	//go:embed algebra.py
	algebraScript string
	// Under its proper suffix the go command would take this for a part of the package.
	//go:embed lemon.cc.txt
	lemonSource string
)

// A Timing is how one routine of a peer did.
type Timing struct {
	Name   string
	Time   time.Duration // the least processor time of a few runs
	Result float64       // the sum of the numbers that it returned
}

// Algebra times the routines for "product", "star" or "determinant" that the
// python3 on PATH has, among tropical-gemm, SciPy and lap. The operands are n×n,
// in max-plus, row after row. The fastest routine comes first.
func Algebra(ctx context.Context, operation string, n int, operands []float64) ([]Timing, error) {
	input, err := binary.Append(nil, binary.LittleEndian, operands)
	if err != nil {
		return nil, err
	}
	const oneThread = "import os; os.environ.update(RAYON_NUM_THREADS='1', OMP_NUM_THREADS='1')\n"
	text, _, err := output(ctx, string(input), "python3", "-c", oneThread+algebraScript, operation, strconv.Itoa(n))
	if err != nil {
		return nil, err
	}
	return parseTimings(text)
}

// Lemon is the path of a driver for the LEMON library.
type Lemon string

// BuildLemon compiles the driver into dir. It needs c++ on PATH, and LEMON installed.
func BuildLemon(ctx context.Context, dir string) (Lemon, error) {
	program := filepath.Join(dir, "lemon.exe")
	_, _, err := output(ctx, lemonSource, "c++", "-O3", "-march=native", "-DNDEBUG", "-w", "-x", "c++", "-",
		"-o", program, "-llemon")
	return Lemon(program), err
}

// An Arc is one of a digraph.
type Arc struct {
	Tail, Head int
	Cost       int64
}

// Time runs "mean", for the least cycle mean, or "paths", for the greatest x ≤ 0
// with x[Head] ≤ x[Tail] + Cost. That x is shifted so that its last entry is 0.
func (l Lemon) Time(ctx context.Context, operation string, nodes int, arcs []Arc) ([]Timing, error) {
	var input strings.Builder
	fmt.Fprintln(&input, nodes, len(arcs))
	for _, arc := range slices.SortedFunc(slices.Values(arcs), func(a, b Arc) int { return a.Tail - b.Tail }) {
		fmt.Fprintln(&input, arc.Tail, arc.Head, arc.Cost)
	}
	text, _, err := output(ctx, input.String(), string(l), operation)
	if err != nil {
		return nil, err
	}
	return parseTimings(text)
}

func parseTimings(text string) (timings []Timing, err error) {
	for line := range strings.Lines(text) {
		var seconds, result float64
		fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
		if _, err := fmt.Sscan(line, &seconds, &result); err != nil || len(fields) < 3 {
			return nil, fmt.Errorf("a peer's driver printed %q, and not a time, a result and a name", line)
		}
		timings = append(timings, Timing{fields[2], time.Duration(seconds * float64(time.Second)), result})
	}
	slices.SortFunc(timings, func(a, b Timing) int { return cmp.Compare(a.Time, b.Time) })
	return timings, nil
}
