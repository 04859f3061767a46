package display_test

import (
	"encoding/base64"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
)

// barsOf reads a chart back: the labels along its foot, and each bar's height as a share of the tallest.
func barsOf(t require.TestingT, chart display.Renderer) (labels []string, shares []float64) {
	picture, tallest := documenttest.Parse(t, chart.Render()[svg]), 0.0
	for _, tick := range picture.Find("x-tick") {
		labels = append(labels, tick.Text)
	}
	for _, bar := range picture.Find("bar") {
		height, err := strconv.ParseFloat(bar.Attributes["height"], 64)
		require.NoError(t, err)
		shares, tallest = append(shares, height), max(tallest, height)
	}
	for k := range shares {
		shares[k] = math.Round(100*shares[k]/tallest) / 100
	}
	return labels, shares
}

func TestBarsStandInTheOrderOfTheirLabels(t *testing.T) {
	for want, heights := range map[string]any{
		"−1 2 10": map[int]int{10: 4, 2: 2, -1: 1},
		"a b c":   map[string]float64{"c": 2, "a": 0.5, "b": 1},
		"1 2 3":   []uint8{10, 20, 40},
		"u v w":   parse("1 2 4").WithLabels(nil, []string{"u", "v", "w"}),
	} {
		labels, shares := barsOf(t, display.Bars{Heights: heights})
		assert.Equal(t, strings.ReplaceAll(want, "−", "-"), strings.ReplaceAll(strings.Join(labels, " "), "−", "-"))
		assert.Equal(t, []float64{0.25, 0.5, 1}, shares, want)
	}
}

func TestChartsSayWhatTheyCannotDraw(t *testing.T) {
	for want, chart := range map[string]display.Renderer{
		`Heights must hold numbers, but has "x" at 2`:      display.Bars{Heights: []any{1, "x"}},
		"Heights is a 2×2 matrix":                          display.Bars{Heights: parse("1 2; 3 4")},
		"Values must be a map, a slice of numbers":         display.Histogram{Values: 3},
		"1 bar left out: not finite":                       display.Bars{Heights: parse("1 .")},
		"100 more bars not drawn":                          display.Bars{Heights: make([]int, 300)},
		"3 values in 3 intervals. 1 value left out":        display.Histogram{Values: parse("1 2; 3 .")},
		"4,500 points not drawn: the others are an even s": display.Scatter{Series: []display.Series{{X: make([]float64, 6750), Y: make([]float64, 6750)}}},
	} {
		assert.Contains(t, strings.Join(strings.Fields(chart.Render()["text/plain"]), " "), want)
	}
}

func TestHistogramPutsAValueOnAnEdgeInTheUpperInterval(t *testing.T) {
	_, shares := barsOf(t, display.Histogram{Values: []float64{0.1, 0.2, 0.3, 0.3, 0.39, 0.35, 0.6, 0.7}, Bins: 7})
	assert.Equal(t, []float64{0.25, 0.25, 1, 0, 0, 0.25, 0.25}, shares)
	labels, shares := barsOf(t, display.Histogram{Values: []int{-1, 1, 1, 2}})
	assert.Equal(t, []string{"−1", "0", "1", "2"}, labels)
	assert.Equal(t, []float64{0.5, 0, 1, 0.5}, shares)
}

func TestHistogramTakesAnyNumbers(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		values, most := rapid.SliceOfN(rapid.Float64(), 1, 6).Draw(t, "values"), rapid.IntRange(4, 30).Draw(t, "bins")
		histogram := display.Histogram{Values: values, Bins: most}
		require.NotRegexp(t, "NaN|Inf", histogram.Render()[svg])
		_, shares := barsOf(t, histogram)
		require.LessOrEqual(t, len(shares), most)
		require.Positive(t, shares[0]*shares[len(shares)-1])
	})
}

func TestScatterJoinsNoPoints(t *testing.T) {
	var scatter display.Scatter
	for k := range 100 {
		scatter.Add("", float64(k*k%17), float64(k))
	}
	picture := documenttest.Parse(t, scatter.Render()[svg])
	assert.Len(t, picture.Find("circle"), 100)
	assert.Empty(t, picture.Find("line"))
}

func TestEveryPictureIsAlsoAPDF(t *testing.T) {
	pdftotext, path := testenv.Tool(t, "pdftotext"), filepath.Join(t.TempDir(), "picture.pdf")
	for name, bundle := range pictures([]string{"(é)\\λ", "中", "c"}) {
		content, err := base64.StdEncoding.DecodeString(bundle["application/pdf"])
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(path, content, 0o600))
		text, err := exec.Command(pdftotext, "-raw", path, "-").CombinedOutput()
		require.NoError(t, err)
		assert.NotContains(t, string(text), "Error", name)
		if name != "tree" {
			assert.Contains(t, string(text), "(é)\\λ", name)
			assert.Contains(t, string(text), "[U+4E2D]", name)
		}
	}
}
