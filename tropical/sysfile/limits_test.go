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
	_, err := ParseMatrix("%%MatrixMarket matrix coordinate real general\n6000000 6000000 0")
	require.ErrorContains(t, err, "a matrix of 6000000 × 6000000 is over the limit")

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

// schedule returns, in each of the sparse forms, a system of 2n rows in which task k follows tasks k-1 and k-2.
func schedule(n int) map[string]string {
	var notation, a, b strings.Builder
	for i := range 2 * n {
		after, before := i/2+1, (i/2+n-1-i%2)%n+1
		fmt.Fprintf(&notation, "x%d + %d <= x%d\n", before, i%7-9, after)
		fmt.Fprintln(&a, i+1, before, i%7-9)
		fmt.Fprintln(&b, i+1, after, 0)
	}
	banner := fmt.Sprintf("%%%%MatrixMarket matrix coordinate integer general\n%d %d %[1]d\n", 2*n, n)
	return map[string]string{
		"notation": notation.String(),
		"market":   banner + a.String() + banner + b.String(),
		"triplets": "A\n" + a.String() + "B\n" + b.String(),
	}
}

func TestSparseSystemTakesNoRoomForItsZeros(t *testing.T) {
	const n = 10_000 // in full, each matrix would be four times the limit on entries
	for form, text := range schedule(n) {
		s, err := ParseSystem(text, WithTriplets(form == "triplets"))
		require.NoError(t, err, form)
		rows, cols := s.A.Dims()
		require.Equal(t, [2]int{2 * n, n}, [2]int{rows, cols}, form)
		terms := s.A.Terms()
		require.Len(t, terms, 2*n, form)
		require.Equal(t, tropical.Term{Row: 5, Col: 0, Value: tropical.MaxPlus.Int(-4)}, terms[5], form)
		require.Equal(t, tropical.MaxPlus.One(), s.B.At(2*n-1, n-1), form)
	}
}

func BenchmarkParseSparseSystem(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		texts := schedule(n)
		for _, form := range []string{"notation", "market", "triplets"} {
			b.Run(fmt.Sprintf("%s/%d", form, n), func(b *testing.B) {
				b.SetBytes(int64(len(texts[form])))
				for b.Loop() {
					_, err := ParseSystem(texts[form], WithTriplets(form == "triplets"))
					require.NoError(b, err)
				}
			})
		}
	}
}
