package display_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

func TestToLaTeX(t *testing.T) {
	assert.Equal(t, `$\frac{1}{3}$`, display.ToLaTeX(parse("1/3").At(0, 0)))
	assert.Equal(t, `$-7$`, display.ToLaTeX(-7))
	assert.Equal(t, `5$\%$ of $\phi$ and $\epsilon$`, display.ToLaTeX("5% of ϕ and ϵ"))
	assert.Equal(t, `$x$`, display.ToLaTeX(display.LaTeX("$x$")))
	tall := tropical.MaxPlus.Random(100, 2, 0, 9, 1)
	assert.Equal(t, 99, strings.Count(display.ToLaTeX(tall), `\\`), "no row is elided")
}

func TestAWideMatrixIsCutToFitAPageAndReadsBack(t *testing.T) {
	assert.NotContains(t, display.ToLaTeX(tropical.MaxPlus.Random(2, 12, 0, 9, 1)), "% columns")
	wide := tropical.MinPlus.Random(3, 26, -999, 999, 1)
	for _, m := range []tropical.Matrix{wide, wide.WithLabels([]string{"a", "b", "c"}, strings.Split("abcdefghijklmnopqrstuvwxyz", ""))} {
		source := display.ToLaTeX(m)
		assert.Equal(t, 4, strings.Count(source, `\begin{array}`))
		back, err := sysfile.ParseMatrix(source)
		require.NoError(t, err)
		assert.Equal(t, m.String(), back.String())
		assert.True(t, back.Equal(m))

		slabs := strings.Split(source, "\n\n")
		for _, some := range [][]string{slabs[:3], slabs[1:], {slabs[0], slabs[2], slabs[3]}} {
			_, err = sysfile.ParseMatrix(strings.Join(some, "\n\n"))
			assert.ErrorContains(t, err, "the matrix was cut into parts, and the one with column")
		}
	}
	documenttest.Compile(t, display.ToLaTeX(wide))
}

func TestATableDrawsItsMatrices(t *testing.T) {
	A := parse("1 2; . 4")
	bundle := display.Table{Rows: [][]any{{A, A.Cols()}}}.Render()
	assert.Len(t, documenttest.Parse(t, bundle[html]).Find("table"), 2)
	assert.Contains(t, bundle["text/latex"], "\\left[\\begin{array}{rr}\n1 & 2 \\\\\n-\\infty & 4\n\\end{array}\\right]\\phantom{.} & 2")
	assert.Regexp(t, `\(1, 2; .inf, 4\) +2 × 0, empty`, bundle["text/plain"])
	documenttest.Compile(t, bundle["text/latex"])
}
