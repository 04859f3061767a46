package view

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/family"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

func BenchmarkLargeSolution(b *testing.B) {
	s := family.Must("dense", 20, 26, 1)
	A, _ := tropical.MaxPlus.FromStrings(family.Strings(s.A, "."))
	B, _ := tropical.MaxPlus.FromStrings(family.Strings(s.B, "."))
	solved, err := tropical.Solve(A, B)
	require.NoError(b, err)
	for _, format := range []document.Format{document.Plain, document.LaTeX} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, solution(*solved).Write(io.Discard, format))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*rows(solved.S)*cols(solved.S)), "ns/entry")
		})
	}
}
