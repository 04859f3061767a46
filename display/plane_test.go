package display_test

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
	"github.com/tropkernel/tropkernel/tropical"
)

// These tests read the finished SVG as a person does: they find a vector's place
// from the numbers on the axes, and look whether it is painted there.

type pixel [2]float64

func number(text string) float64 {
	if bottom, ok := strings.CutPrefix(text, "1/"); ok {
		return 1 / number(bottom)
	}
	return must(strconv.ParseFloat(strings.NewReplacer("−", "-", ",", "").Replace(text), 64))
}

func position(e *documenttest.Element, x, y string) pixel {
	return pixel{number(e.Attributes[x]), number(e.Attributes[y])}
}

// subpaths returns the corners of each part of a path of straight lines.
func subpaths(path *documenttest.Element) (parts [][]pixel) {
	for _, part := range strings.Split(strings.NewReplacer("Z", "", "h0", "").Replace(path.Attributes["d"]), "M")[1:] {
		var corners []pixel
		for corner := range strings.SplitSeq(part, "L") {
			x, y, _ := strings.Cut(corner, ",")
			corners = append(corners, pixel{number(x), number(y)})
		}
		parts = append(parts, corners)
	}
	return parts
}

// scale returns the place of a value on an axis, from its first and last labels.
func scale(panel *documenttest.Element, axis int, log bool) func(float64) float64 {
	name := []string{"x", "y"}[axis]
	ticks := panel.Find(name + "-tick")
	first, last := ticks[0], ticks[len(ticks)-1]
	stretch := func(x float64) float64 {
		if log {
			return math.Log(x)
		}
		return x
	}
	a, b, from, to := stretch(number(first.Text)), stretch(number(last.Text)), number(first.Attributes[name]), number(last.Attributes[name])
	return func(x float64) float64 { return from + (stretch(x)-a)/(b-a)*(to-from) }
}

const tolerance = 0.1 // pixels

func nearSegment(p, a, b pixel) bool {
	dx, dy := b[0]-a[0], b[1]-a[1]
	t := min(max(((p[0]-a[0])*dx+(p[1]-a[1])*dy)/max(dx*dx+dy*dy, 1e-12), 0), 1)
	return math.Hypot(a[0]+t*dx-p[0], a[1]+t*dy-p[1]) < tolerance
}

// A painting is the shapes of one figure.
type painting struct{ areas, lines [][]pixel }

func readPainting(figure *documenttest.Element) (p painting) {
	for _, e := range figure.All() {
		switch e.Attributes["class"] {
		case "area":
			p.areas = append(p.areas, subpaths(e)...)
		case "segments", "infinite":
			p.lines = append(p.lines, subpaths(e)...)
		case "point":
			p.lines = append(p.lines, []pixel{position(e, "cx", "cy"), position(e, "cx", "cy")})
		}
	}
	return p
}

// covers takes the point to be inside the window or else in the band, where areas are clipped away.
func (p painting) covers(at pixel, inBand bool) bool {
	for _, line := range p.lines {
		for k := 1; k < len(line); k++ {
			if nearSegment(at, line[k-1], line[k]) {
				return true
			}
		}
	}
	winding := 0 // as SVG fills
	for _, area := range p.areas {
		for k, a := range area {
			b := area[(k+1)%len(area)]
			if !inBand && nearSegment(at, a, b) {
				return true
			}
			if (a[1] > at[1]) != (b[1] > at[1]) && at[0] < a[0]+(at[1]-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
				winding += int(math.Copysign(1, b[1]-a[1]))
			}
		}
	}
	return !inBand && winding != 0
}

// A view is a panel as read from the SVG.
type view struct {
	axes     [2]func(float64) float64
	min, max pixel // the window
	band     float64
	field    tropical.Semifield
}

func readView(panel *documenttest.Element, f tropical.Semifield) view {
	band, window := panel.Find("rect")[0], panel.Find("rect")[1]
	v := view{field: f, min: position(window, "x", "y"), axes: [2]func(float64) float64{scale(panel, 0, f.IsTimes()), scale(panel, 1, f.IsTimes())}}
	side := number(window.Attributes["width"])
	v.max, v.band = pixel{v.min[0] + side, v.min[1] + side}, (number(band.Attributes["width"])-side)/4
	return v
}

// locate returns where a vector belongs, and false if that is out of sight.
func (v view) locate(x tropical.Matrix) (at pixel, visible bool) {
	// The pixels of the band where each coordinate is 𝟘, and those opposite.
	zero, opposite := pixel{v.min[0] - v.band, v.max[1] + v.band}, pixel{v.max[0] + v.band, v.min[1] - v.band}
	if v.field.IsMin() {
		zero, opposite = opposite, zero
	}
	a, b, c := x.At(0, 0), x.At(1, 0), x.At(2, 0)
	switch {
	case !c.IsZero():
		at, visible = zero, true
		for axis, entry := range []tropical.Scalar{a, b} {
			if !entry.IsZero() {
				at[axis] = v.axes[axis](entry.Div(c).Float64())
				visible = visible && at[axis] > v.min[axis]+1 && at[axis] < v.max[axis]-1
			}
		}
		return at, visible
	case a.IsZero():
		return pixel{zero[0], opposite[1]}, !b.IsZero()
	case b.IsZero():
		return pixel{opposite[0], zero[1]}, true
	}
	// Follow the diagonal through (a, b) until it meets the far band.
	at = pixel{v.axes[0](a.Float64()), v.axes[1](b.Float64())}
	sign := math.Copysign(1, opposite[0]-zero[0])
	toSide, toTop := sign*(opposite[0]-at[0]), sign*(at[1]-opposite[1])
	run := sign * min(toSide, toTop)
	return pixel{at[0] + run, at[1] - run}, math.Abs(toSide-toTop) < v.max[0]-v.min[0]
}

// power returns the entry that stands for k in max-plus.
func power(f tropical.Semifield, k int) tropical.Scalar {
	return f.MustParseScalar([]string{"1", "-1", "2", "1/2"}[f]).Pow(k)
}

func drawPlaneSystem(t *rapid.T) tropical.System {
	f := tropical.Semifield(rapid.IntRange(0, 3).Draw(t, "semifield"))
	matrix := func(rows, cols int) tropical.Matrix {
		return f.Build(rows, cols, func(int, int) tropical.Scalar {
			if k := rapid.IntRange(-2, 4).Draw(t, "entry"); k <= 2 {
				return power(f, 2*k) // even, so that whole numbers fall between the edges too
			}
			return f.Zero()
		})
	}
	m := rapid.IntRange(1, 3).Draw(t, "rows")
	s := tropical.System{A: matrix(m, 3), B: matrix(m, 3), Relation: rapid.SampledFrom([]tropical.Relation{0, 0, 0, 1, 2}).Draw(t, "relation")}
	if rapid.Bool().Draw(t, "from generators") {
		s = must(tropical.Inequalities(matrix(3, rapid.IntRange(1, 3).Draw(t, "generators"))))
	}
	if rows, _ := s.A.Dims(); rows > 0 && rapid.Bool().Draw(t, "affine") {
		s.A, s.B, s.C, s.D = s.A.Cols(0, 1), s.B.Cols(0, 1), s.A.Col(2), s.B.Col(2)
	}
	return s
}

// probes returns a grid of vectors, those with 𝟘 entries included.
func probes(f tropical.Semifield, affine bool) (vectors []tropical.Matrix) {
	values := []tropical.Scalar{f.Zero()}
	for k := -11; k <= 11; k++ {
		values = append(values, power(f, k))
	}
	for _, a := range values {
		for _, b := range values {
			vectors = append(vectors, f.Vector(a, b, f.One()))
		}
		if !affine {
			vectors = append(vectors, f.Vector(a, f.One(), f.Zero()), f.Vector(f.One(), a, f.Zero()))
		}
	}
	return vectors
}

func TestPlanePaintsExactlyTheSolutions(t *testing.T) {
	seen := map[[2]bool]int{}
	testenv.Check(t, func(t *rapid.T) {
		s := drawPlaneSystem(t)
		f, vectors := s.A.Semifield(), probes(s.A.Semifield(), s.IsAffine())
		A, B, err := s.Cone()
		require.NoError(t, err)
		panels := documenttest.Parse(t, must(display.Plane(s))[svg]).Find("panel")
		check := func(class string, member func(x tropical.Matrix) bool) {
			v, painted := readView(panels[0], f), readPainting(panels[0].Find(class)[0])
			for _, x := range vectors {
				if at, visible := v.locate(x); visible {
					inside := member(x)
					seen[[2]bool{inside, x.IsRegular()}]++
					if inside != painted.covers(at, !x.IsRegular()) {
						t.Fatalf("%s: %v at %v is a member: %v", class, x.T(), at, inside)
					}
				}
			}
			panels = panels[1:]
		}

		solution, main := must(s.Solve()), panels[0]
		if _, points := solution.Points.Dims(); !s.IsAffine() || points > 0 {
			_, n := solution.S.Dims()
			require.Len(t, main.Find("generator"), n)
			for j := range n {
				at, visible := readView(main, f).locate(solution.S.Col(j))
				require.True(t, visible, "generator %d is out of sight", j)
				isRay := s.IsAffine() && solution.S.At(2, j).IsZero()
				require.True(t, slices.ContainsFunc(main.Find("generator"), func(e *documenttest.Element) bool {
					if e.Name == "path" {
						tip := subpaths(e)[0][0]
						return isRay && math.Abs(math.Hypot(tip[0]-at[0], tip[1]-at[1])-8) < tolerance
					}
					return !isRay && nearSegment(at, position(e, "cx", "cy"), position(e, "cx", "cy"))
				}), "generator %d is not marked", j)
			}
		}
		check("solution", func(x tropical.Matrix) bool { return A.Mul(x).Leq(B.Mul(x)) })
		m, _ := s.A.Dims()
		for i := range m {
			rows := []int{i}
			if s.Relation == tropical.Eq {
				rows = append(rows, m+i)
			}
			a, b := A.Rows(rows...), B.Rows(rows...)
			check("half-space", func(x tropical.Matrix) bool { return a.Mul(x).Leq(b.Mul(x)) })
		}
		accepted := slices.DeleteFunc(must(s.Explain()).Candidates, func(c tropical.Candidate) bool { return !c.Accepted })
		for _, c := range accepted[:min(len(accepted), 12)] {
			check("piece", func(x tropical.Matrix) bool { return c.H.Mul(x).Leq(x) })
		}
		require.Empty(t, panels)
	})
	require.Len(t, seen, 4, "solutions and others, with and without 𝟘")
}

func TestPlaneKeepsItsShapeAtAnyScale(t *testing.T) {
	area := func(S tropical.Matrix) (corners []pixel) {
		picture := must(display.Plane(must(tropical.Inequalities(S))))[svg]
		require.NotContains(t, picture, "NaN")
		require.NotContains(t, picture, "Inf")
		for _, e := range documenttest.Parse(t, picture).Find("generator") {
			corners = append(corners, position(e, "cx", "cy"))
		}
		return corners
	}
	for _, c := range []struct {
		field       tropical.Semifield
		unit, shift string
	}{
		{tropical.MaxPlus, "1e400", "0"}, {tropical.MaxPlus, "1e-400", "0"}, {tropical.MaxPlus, "1/3", "1e30"}, {tropical.MinPlus, "1", "-1e500"},
		{tropical.MaxTimes, "1e300", "1"}, {tropical.MaxTimes, "1.000000000000000000001", "7"}, {tropical.MinTimes, "1.01", "1e-40"}, {tropical.MaxTimes, "2^(1/3)", "3^(1/2)"},
	} {
		unit, shift, one := c.field.MustParseScalar(c.unit), c.field.MustParseScalar(c.shift), c.field.One()
		corners := area(c.field.Vector(shift, unit, one).Join(c.field.Vector(shift.Mul(unit.Pow(4)), unit.Pow(2), one)))
		require.Len(t, corners, 2)
		width, height := corners[1][0]-corners[0][0], corners[0][1]-corners[1][1]
		assert.InDelta(t, 4, width/height, 0.01, c)
		assert.Greater(t, math.Abs(width), 100.0, c)
	}
}

// lens returns generators along two curves, whose hull has a staircase on either side.
func lens(steps int) tropical.Matrix {
	return tropical.MaxPlus.Build(3, steps, func(i, j int) tropical.Scalar { return tropical.MaxPlus.Int([]int{j, steps - j, 0}[i]) })
}

func TestPlaneCountsWhatItLeavesOut(t *testing.T) {
	bundle := must(display.Plane(must(tropical.Inequalities(lens(40)))))
	requireSmall(t, bundle)
	picture := documenttest.Parse(t, bundle[svg])
	assert.Len(t, picture.Find("generator"), 40)
	assert.Contains(t, picture.Text, "and 28 more")
	assert.Contains(t, picture.Text, "more rows not drawn")
}

func TestPlaneLabelsThePrintedMethod(t *testing.T) {
	assert.Contains(t, must(display.Plane(exampleOne(), tropical.WithPruning(tropical.AsPrinted)))[svg], "as the paper prints it")
	assert.NotContains(t, must(display.Plane(exampleOne()))[svg], "as the paper prints it")
}

func TestPlaneErrors(t *testing.T) {
	_, err := display.Plane(exampleTwo())
	assert.ErrorContains(t, err, "this one has 7 unknowns and no constants")
	_, err = display.Plane(tropical.System{A: parse("1 2 3"), B: parse("1 2")})
	assert.ErrorContains(t, err, "shapes must be the same")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = display.Plane(exampleOne(), tropical.WithContext(ctx))
	assert.ErrorIs(t, err, context.Canceled)
}

func TestPlaneShowsEveryCorner(t *testing.T) {
	// The edge y = 6 meets the diagonal at (6, 6), far from both finite generators.
	// With so many rows no piece is drawn, which would bring that corner into view too.
	A, B := strings.Repeat(". . 0;", 2000)+". . 0; . 0 .", strings.Repeat("0 . .;", 2000)+". 0 .; 0 . 6"
	picture := documenttest.Parse(t, must(display.Plane(tropical.System{A: parse(A), B: parse(B)}))[svg])
	_, visible := readView(picture.Find("panel")[0], tropical.MaxPlus).locate(parse("6; 6; 0"))
	assert.True(t, visible)
	assert.Contains(t, picture.Text, "too many G’s")

	// With even entries every corner has even coordinates.
	testenv.Check(t, func(t *rapid.T) {
		s := drawPlaneSystem(t)
		f := s.A.Semifield()
		A, B, _ := s.Cone()
		v := readView(documenttest.Parse(t, must(display.Plane(s))[svg]).Find("panel")[0], f)
		const reach = 20
		var member [2*reach + 1][2*reach + 1]bool
		at := func(i, j int) tropical.Matrix { return f.Vector(power(f, i-reach), power(f, j-reach), f.One()) }
		for i := range member {
			for j := range member {
				x := at(i, j)
				member[i][j] = A.Mul(x).Leq(B.Mul(x))
			}
		}
		// Away from corners, the set looks the same after a step along one of three directions.
		slides := func(i, j, di, dj int) bool {
			for _, n := range [][2]int{{0, 0}, {1, 0}, {0, 1}, {1, 1}, {-1, 0}, {0, -1}, {-1, -1}} {
				if a, b := n[0]+di, n[1]+dj; max(a, -a, b, -b, a-b, b-a) <= 1 && member[i+n[0]][j+n[1]] != member[i+a][j+b] {
					return false
				}
			}
			return true
		}
		for i := 2; i < 2*reach; i += 2 {
			for j := 2; j < 2*reach; j += 2 {
				if _, visible := v.locate(at(i, j)); !visible && member[i][j] && !slides(i, j, 1, 0) && !slides(i, j, 0, 1) && !slides(i, j, 1, 1) {
					t.Fatalf("the corner %v is out of sight", at(i, j).T())
				}
			}
		}
	})
}
