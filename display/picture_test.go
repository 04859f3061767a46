package display_test

import (
	"encoding/base64"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
	"github.com/tropkernel/tropkernel/tropical"
)

// pictures returns one of each kind, with the given three names.
func pictures(names []string) map[string]display.Bundle {
	affine := tropical.System{
		A: parse(". 0; 0 .; . .").WithLabels(nil, names[:2]), C: parse(".; .; 1"),
		B: parse("2 .; . 1; 0 0"), D: parse("0; 3; ."),
	}
	chart := display.Chart{Title: names[0], XLabel: names[1], YLabel: names[2], LogY: true}
	for n := 1.0; n <= 8; n++ {
		chart.Add(names[0], n, n*n)
		chart.Add(names[1], n, math.Exp2(n))
	}
	return map[string]display.Bundle{
		"plane":   must(display.Plane(affine)),
		"tree":    must(display.Tree(must(affine.Explain()))),
		"digraph": must(display.Digraph(parse("2 5 .; 3 3 1; 7 1 -6").WithLabels(names, nil))),
		"chart":   chart.Render(),
	}
}

// The manual's pictures are the golden files, so that they cannot go stale.
func TestPicturesInTheManual(t *testing.T) {
	all := pictures([]string{"x1", "x2", "x3"})
	all["tree"] = must(display.Tree(must(exampleTwo().Explain())))
	all["digraph"] = pictures([]string{"Delft", "Gouda", "Leiden"})["digraph"]
	for _, name := range []string{"plane", "tree", "digraph"} {
		documenttest.Golden(t, "../docs/images/display-"+name+".svg", all[name][svg])
	}
	documenttest.Golden(t, "testdata/chart.svg", all["chart"][svg])
}

func TestHostileLabelsStayTextInPictures(t *testing.T) {
	for names := range slices.Chunk(documenttest.Hostile, 3) {
		for name, bundle := range pictures(names) {
			picture := documenttest.Parse(t, bundle[svg])
			for _, e := range picture.All() {
				require.True(t, slices.Contains([]string{"svg", "title", "g", "rect", "path", "circle", "text"}, e.Name), e.Name)
			}
			assert.Contains(t, picture.Text, string([]rune(document.Printable(names[0]))[:8]), name)

			image := documenttest.Parse(t, bundle[html])
			assert.Equal(t, "img", image.Name)
			assert.Equal(t, "data:image/svg+xml;base64,"+base64.StdEncoding.EncodeToString([]byte(bundle[svg])), image.Attributes["src"])
			assert.Equal(t, "["+image.Attributes["alt"]+"]", bundle[plain])
		}
	}
	long := strings.Repeat("<&", 500_000)
	for _, bundle := range pictures([]string{long, long + "1", long + "2"}) {
		requireSmall(t, bundle)
	}
}

func TestTreeHasEveryBranch(t *testing.T) {
	for pruning, want := range map[tropical.Pruning][3]int{tropical.Criteria: {3, 6, 3}, tropical.NoPruning: {3, 9, 0}, tropical.Closure: {3, 0, 9}} {
		tree := documenttest.Parse(t, must(display.Tree(must(exampleTwo().Explain(tropical.WithPruning(pruning)))))[svg])
		assert.Equal(t, want, [3]int{len(tree.Find("accepted")), len(tree.Find("rejected")), len(tree.Find("pruned"))}, pruning)
	}
	assert.Contains(t, must(display.Tree(must(exampleOne().Explain(tropical.WithPruning(tropical.AsPrinted)))))[plain], "as the paper prints it")
	assert.Contains(t, must(display.Tree(must(tropical.Explain(parse("0"), parse(".")))))[plain], "There is no G")
	assert.Contains(t, must(display.Tree(must(tropical.Explain(parse("0"), parse("1")))))[plain], "nothing to choose")
	for _, d := range []*tropical.Derivation{nil, {}} {
		_, err := display.Tree(d)
		assert.Error(t, err)
	}
}

func TestLargeTreeCountsWhatItLeavesOut(t *testing.T) {
	repeated := func(rows int, A, B string) *tropical.Derivation {
		return must(tropical.Explain(parse(strings.Repeat(A+";", rows)), parse(strings.Repeat(B+";", rows)), tropical.WithPruning(tropical.NoPruning)))
	}
	wide := must(display.Tree(repeated(5, "0 . . .", ". 0 0 0")))
	assert.Len(t, documenttest.Parse(t, wide[svg]).Find("accepted"), 80)
	assert.Contains(t, wide[svg], "… 163 G’s (163 accepted) and 0 pruned branches not drawn")
	assert.Contains(t, must(display.Tree(repeated(50, "0 .", ". 0")))[svg], "leads to 1 G (1 accepted)")
}

func TestDigraphMarksTheCycle(t *testing.T) {
	weights := func(b display.Bundle) (marked, others []string) {
		for _, e := range documenttest.Parse(t, b[svg]).Find("weight") {
			if e.Attributes["font-weight"] == "bold" {
				marked = append(marked, e.Text)
			} else {
				others = append(others, e.Text)
			}
		}
		return marked, others
	}
	A := parse("2 5 .; 3 -3 1; 7 . .")
	critical := must(display.Digraph(A))
	marked, others := weights(critical)
	assert.Equal(t, []string{"5", "1", "7"}, marked)
	assert.Equal(t, []string{"2", "3", "−3"}, others)
	assert.Contains(t, critical[plain], "maximum cycle mean is 13/3. The critical cycle 1 → 2 → 3 → 1 has weight 13 over 3 arcs. As 13 > 0, there is no Kleene star")
	assert.NotContains(t, must(display.Digraph(tropical.MinPlus.MustParse("2 5; 3 1")))[plain], "Kleene")
	assert.Contains(t, must(display.Digraph(parse(".")))[plain], "There is no cycle")

	given := must(display.DigraphWithCycles(A, tropical.Cycle{Nodes: []int{0, 1}}, tropical.Cycle{}))
	marked, _ = weights(given)
	assert.Equal(t, []string{"5", "3"}, marked)
	assert.Contains(t, given[plain], "has weight 8")

	for _, nodes := range [][]int{{0, 2}, {3}, {-1}} {
		_, err := display.DigraphWithCycles(A, tropical.Cycle{Nodes: nodes})
		assert.ErrorContains(t, err, "no such arc")
	}
	_, err := display.Digraph(parse("1 2"))
	assert.ErrorContains(t, err, "not 1×2")
}

func TestLargeDigraphKeepsItsCycle(t *testing.T) {
	A := tropical.MaxPlus.Build(100, 100, func(i, j int) tropical.Scalar { return tropical.MaxPlus.Int(i + j - 1000*(1-min(1, max(i-j, j-i)))) })
	bundle := must(display.Digraph(A))
	requireSmall(t, bundle)
	picture := documenttest.Parse(t, bundle[svg])
	assert.Len(t, picture.Find("marked"), 2)
	assert.Contains(t, picture.Text, "99 → 100 → 99")
	assert.Contains(t, strings.Join(strings.Fields(picture.Text), " "), "80 nodes and 9,600 arcs are not drawn")
}

func TestChartPutsPointsWhereItsAxesSay(t *testing.T) {
	for _, values := range [][]float64{{1, 2, 7}, {0.001, 0.0013, 0.0011}, {3, 40, 9000}, {1e9, 5e9, 2e9}, {2020, 2026, 2021}, {0.2, 8, 3}} {
		for _, log := range []bool{false, true} {
			if log && values[0] == 1e9 {
				continue // its labels are powers of ten, which number does not read
			}
			chart := display.Chart{LogX: log, LogY: log, Series: []display.Series{{X: values, Y: values}}}
			picture := documenttest.Parse(t, chart.Render()[svg])
			x, y := scale(picture, 0, log), scale(picture, 1, log)
			for k, at := range subpaths(picture.Find("line")[0])[0] {
				assert.InDeltaSlice(t, []float64{x(values[k]), y(values[k])}, at[:], tolerance, "%v, log %v", values, log)
			}
		}
	}
}

func TestChartTakesAnyNumbers(t *testing.T) {
	odd := []float64{0, -1, 1, 1 + 1e-15, 1e15, 5e-324, 1e-310, math.MaxFloat64, -math.MaxFloat64, math.Inf(1), math.NaN()}
	for _, a := range odd {
		for _, b := range odd {
			chart := display.Chart{LogY: true, Series: []display.Series{{X: []float64{a, b}, Y: []float64{1, 2}}, {X: []float64{a, a}, Y: []float64{a, b}}}}
			source := chart.Render()[svg]
			assert.False(t, strings.Contains(source, "NaN") || strings.Contains(source, "Inf"), "%v and %v", a, b)
		}
	}
	assert.Contains(t, display.Chart{}.Render()[plain], "no point")
	assert.Contains(t, display.Chart{Series: []display.Series{{Name: "t", X: []float64{1}}}}.Render()[plain], "Series 1 (t) has an X of length 1 and a Y of length 0")
}

func TestChartLeavesAGapAndSaysSo(t *testing.T) {
	bundle := display.Chart{LogY: true, Series: []display.Series{{X: []float64{1, 2, 3, 4}, Y: []float64{1, 0, 2, 3}}}}.Render()
	assert.Len(t, subpaths(documenttest.Parse(t, bundle[svg]).Find("line")[0]), 2)
	assert.Contains(t, bundle[plain], "1 point left out")
}

func TestLargeChartKeepsItsSpikes(t *testing.T) {
	var chart display.Chart
	for series := range 15 {
		for x := range 20_000 {
			chart.Add(fmt.Sprint(series), float64(x), float64(x*x%11))
		}
	}
	chart.Series[0].Y[12_345] = 100
	bundle := chart.Render()
	requireSmall(t, bundle)
	assert.Contains(t, bundle[plain], "3 more series not drawn")
	picture := documenttest.Parse(t, bundle[svg])
	top := scale(picture, 1, false)(100)
	assert.True(t, slices.ContainsFunc(subpaths(picture.Find("line")[0])[0], func(at pixel) bool { return math.Abs(at[1]-top) < tolerance }))
}
