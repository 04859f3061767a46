package sysfile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

func TestFilesThatCannotBeRead(t *testing.T) {
	dir := t.TempDir()
	_, err := ReadSystem(filepath.Join(dir, "missing.json"))
	require.ErrorIs(t, err, fs.ErrNotExist)
	_, err = ReadMatrix(dir)
	require.ErrorContains(t, err, "cannot read "+dir)

	huge := save(t, "huge.csv", "")
	require.NoError(t, os.Truncate(huge, input.MaxFileSize+1))
	_, err = ReadMatrix(huge)
	require.EqualError(t, err, huge+": the input is larger than the limit of 512 MiB")
}

func TestShortTextCannotAskForAHugeMatrix(t *testing.T) {
	var text strings.Builder
	for k := range 8000 {
		fmt.Fprintf(&text, "x%d <= y\n", k)
	}
	_, err := ParseSystem(text.String())
	require.ErrorContains(t, err, "a matrix of 8000 × 8001 is over the limit")

	_, err = ParseMatrix(`{"matrix": [], "rows": 5000000, "columns": 5000000}`)
	require.ErrorContains(t, err, "is empty, but should be")

	in := configure("", nil)
	in.Digits = input.MaxDigits - 9999
	_, err = matrix(in, "1e5000 1e-5000")
	require.ErrorContains(t, err, "row 1, column 2: written out, the numbers up to here are over the limit")
}

// denseSystem returns a system of order n in each of the forms that are read.
func denseSystem(b *testing.B, n int) map[string]string {
	A := tropical.MaxPlus.Build(n, n, func(i, j int) tropical.Scalar { return tropical.MaxPlus.Int((i*7919 + j*104729 + i*j) % 1000) })
	texts := map[string]string{}
	for _, format := range []Format{JSON, CSV, LaTeX} {
		var text strings.Builder
		require.NoError(b, EncodeSystem(&text, tropical.System{A: A, B: A.T()}, format))
		texts[string(format)] = text.String()
	}
	texts["matlab"] = fmt.Sprintf("A = [%v];\nB = [%v];", A, A.T())
	var notation, tplib strings.Builder
	for i := range n {
		var terms, numbers []string
		for j := range n {
			terms, numbers = append(terms, fmt.Sprintf("x%d + %v", j, A.At(i, j))), append(numbers, A.At(i, j).String())
		}
		fmt.Fprintf(&notation, "max(%s) <= max(%[1]s)\n", strings.Join(terms, ", "))
		fmt.Fprintf(&tplib, "[%s,%[1]s]\n", strings.Join(numbers, ","))
	}
	texts["notation"], texts["tplib"] = notation.String(), tplib.String()
	return texts
}

// Reading is linear if the rate is the same at both sizes.
func BenchmarkParseSystem(b *testing.B) {
	for _, n := range []int{250, 1000} {
		texts := denseSystem(b, n)
		for _, form := range []string{"json", "csv", "matlab", "tplib", "tex", "notation"} {
			b.Run(fmt.Sprintf("%s/%d", form, n), func(b *testing.B) {
				b.SetBytes(int64(len(texts[form])))
				for b.Loop() {
					_, err := ParseSystem(texts[form])
					require.NoError(b, err)
				}
			})
		}
	}
}

func TestInputBeyondTheMemoryIsRefused(t *testing.T) {
	const n = 400_000
	texts := map[string]string{
		"a table":    strings.Repeat("1,2,3,4\n", n),
		"a literal":  "A = [" + strings.Repeat("1 2;", n) + "]",
		"a long sum": "x <= max(" + strings.Repeat("y,", n) + "y)",
		"a range":    "A <- matrix(1:40000000, 2)",
	}
	runtime.GC()
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(int64(heap.HeapAlloc) + 32<<20))
	for name, text := range texts {
		_, err := ParseSystem(text)
		require.ErrorContains(t, err, "too large for the memory", name)
	}
}

func TestEntriesAreCountedBeforeTheyAreRead(t *testing.T) {
	require.Equal(t, 4, input.CountWords("[[1, Fraction(1, 3)],\n [-inf 2]] 5 6", true))
	_, err := ParseMatrix(strings.Repeat("1e5000,1e5000\n", 60_000))
	require.ErrorContains(t, err, "line 50001: written out, the numbers up to here are over the limit")
	_, err = ParseMatrix(strings.Repeat(",", input.MaxEntries+input.MaxLines))
	require.ErrorContains(t, err, "over the limit of 50000000 entries")
}
