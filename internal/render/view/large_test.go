package view

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// A large matrix takes short cuts in both writers, and each entry must still land in its place.
func TestLargeMatrixIsWrittenAsItsEntries(t *testing.T) {
	const m, n = 3, 25_000
	f := tropical.MinPlus
	wide := f.Build(m, n, func(i, j int) tropical.Scalar {
		if (i+j)%5 == 0 {
			return f.Zero()
		}
		return f.Int(j*(i-1) - 7).Root(1 + j%7/6)
	})
	var plain, latex strings.Builder
	page := document.Document{Matrix(nil, wide)}
	require.NoError(t, page.Write(&plain, document.Plain))
	require.True(t, f.MustParse(plain.String()).Equal(wide))
	lines := strings.Split(plain.String(), "\n")
	require.Equal(t, []int{len(lines[0]), len(lines[0])}, []int{len(lines[1]), len(lines[2])})

	require.NoError(t, page.Write(&latex, document.LaTeX))
	_, body, _ := strings.Cut(latex.String(), "\n}\n")
	body, _, _ = strings.Cut(body, `\end`)
	asText := strings.NewReplacer(`\\`, ";", "&", " ", "\n", " ", `+\infty`, ".", `\frac{`, "", "}{", "/", "}", "")
	require.True(t, f.MustParse(asText.Replace(body)).Equal(wide))
}
