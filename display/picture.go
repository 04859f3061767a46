package display

import (
	"encoding/base64"
	"errors"
	"fmt"

	"github.com/tropkernel/tropkernel/display/internal/diagram"
	"github.com/tropkernel/tropkernel/display/internal/plane"
	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/mime"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

// picture offers a drawing as HTML too, since an untrusted notebook does not
// show an SVG output but keeps an image within HTML. The PDF is for LaTeX.
func picture(p svg.Picture) Bundle {
	return Bundle{
		mimePlain: "[" + p.Description + "]",
		mimeSVG:   p.Source,
		mimePDF:   base64.StdEncoding.EncodeToString(p.PDF()),
		mimeHTML:  mime.Image(mimeSVG, base64.StdEncoding.EncodeToString([]byte(p.Source)), p.Description),
	}
}

// Plane draws the solution set of a system with three unknowns, or of an affine
// system with two. Three unknowns appear as (x₁ − x₃, x₂ − x₃), or in a times
// semifield as (x₁/x₃, x₂/x₃) on logarithmic axes. Solutions and generators with
// a 𝟘 entry lie in a band round the edge, which stands for infinity. Smaller
// panels show the half-space of each row and the piece of each accepted G, which
// are numbered as Explain numbers them with the same options.
func Plane(system tropical.System, opts ...tropical.Option) (Bundle, error) {
	p, err := plane.Draw(system, opts...)
	if err != nil {
		return nil, err
	}
	return picture(p), nil
}

// Tree draws the backtracking tree of a derivation: each choice of an entry of
// B̂, the verdict on each G, and each pruned branch with the reason for it.
func Tree(d *tropical.Derivation) (_ Bundle, err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("display: the parts of this derivation do not fit together: %v", problem)
		}
	}()
	if d == nil || d.System.Validate() != nil {
		return nil, errors.New("display: Tree needs a derivation that Explain returned")
	}
	return picture(diagram.Tree(d)), nil
}

// Digraph draws the weighted digraph of a square matrix, which has an arc from
// i to j wherever aᵢⱼ ≠ 𝟘, and marks a critical cycle. If any cycle's weight is
// above 𝟙, so that A has no Kleene star, then that of the marked one is.
func Digraph(A tropical.Matrix, opts ...tropical.Option) (Bundle, error) {
	if err := requireSquare(A); err != nil {
		return nil, err
	}
	mean, err := tropical.MaxCycleMean(A, opts...)
	if err != nil {
		return nil, err
	}
	caption := view.Critical(*mean)
	if len(mean.Cycle.Nodes) == 0 {
		return picture(diagram.Digraph(A, nil, caption)), nil
	}
	if one := A.Semifield().One(); !mean.Mean.Leq(one) {
		caption = document.F("%v As %v, there is no Kleene star.", caption, view.Compare(mean.Cycle.Weight, one))
	}
	return picture(diagram.Digraph(A, []tropical.Cycle{mean.Cycle}, caption)), nil
}

// DigraphWithCycles is [Digraph] with the given cycles marked instead, such as
// the Cycle of a rejected candidate in its H, or the Cycles of an eigenspace.
func DigraphWithCycles(A tropical.Matrix, cycles ...tropical.Cycle) (Bundle, error) {
	if err := requireSquare(A); err != nil {
		return nil, err
	}
	n, _ := A.Dims()
	var marked []tropical.Cycle
	for k, c := range cycles {
		// The weight is taken from A, as the cycle may have come from another matrix.
		c.Weight = A.Semifield().One()
		for at, i := range c.Nodes {
			j := c.Nodes[(at+1)%len(c.Nodes)]
			if min(i, j) < 0 || max(i, j) >= n || A.At(i, j).IsZero() {
				return nil, fmt.Errorf("display: cycle %d goes from node %d to node %d, and the matrix has no such arc", k+1, i+1, j+1)
			}
			c.Weight = c.Weight.Mul(A.At(i, j))
		}
		if len(c.Nodes) > 0 {
			marked = append(marked, c)
		}
	}
	names := view.NodeNames(A)
	return picture(diagram.Digraph(A, marked, document.Join(len(marked), document.F(" "), func(k int) document.Text {
		return document.F("The cycle %v has weight %v.", view.Path(marked[k], names), view.Scalar(marked[k].Weight))
	}))), nil
}

func requireSquare(A tropical.Matrix) error {
	if rows, cols := A.Dims(); rows != cols || rows == 0 {
		return fmt.Errorf("display: a digraph needs a square matrix with at least one row, not %d×%d", rows, cols)
	}
	return nil
}
