package display_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"image"
	"image/png"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
	"github.com/tropkernel/tropkernel/tropical"
)

const (
	plain = "text/plain"
	html  = "text/html"
	svg   = "image/svg+xml"
)

var parse = tropical.MaxPlus.MustParse

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func exampleOne() tropical.System {
	return tropical.System{A: parse("0 2 3; . -1 3; 3 2 -1"), B: parse("2 -1 2; 1 0 2; -1 3 1")}
}

func exampleTwo() tropical.System {
	return tropical.System{A: parse(". . . 0 4 2 6; . 5 6 . . . 2"), B: parse("0 1 5 . . . .; 3 . . 0 2 4 .")}
}

func requireSmall(t *testing.T, b display.Bundle) {
	t.Helper()
	require.Less(t, len(must(json.Marshal(b))), 1<<20)
}

func TestRenderGivesTropicalValuesThreeForms(t *testing.T) {
	for _, value := range []any{parse("1 ."), must(exampleOne().Solve()), []tropical.Matrix{parse("1")}, tropical.Progress{}} {
		bundle := display.Render(value)
		for _, mime := range []string{plain, html, "text/latex"} {
			assert.NotEmpty(t, bundle[mime], "%T as %s", value, mime)
		}
		assert.Equal(t, bundle, display.Render(value))
	}
}

func TestRenderFallsBackOnFmt(t *testing.T) {
	type node struct{ Next *node }
	for want, value := range map[string]any{
		"<nil>": nil, "3": 3, "<b>": "<b>", "[1 2]": []int{1, 2}, "map[a:1 b:2]": map[string]int{"b": 2, "a": 1},
		"&{<nil>}": &node{}, "1.5s": 1500 * time.Millisecond, "no": errors.New("no"), "min-plus": tropical.MinPlus,
	} {
		assert.Equal(t, display.Bundle{plain: want}, display.Render(value))
	}
	assert.Equal(t, display.Bundle{plain: "<nil>"}, display.Render((*display.Table)(nil)))
}

func TestRenderSurvivesValuesThatContainThemselves(t *testing.T) {
	list, table := []any{nil}, map[string]any{}
	list[0], table["self"] = list, table
	for _, value := range []any{list, table, &struct{ hidden []any }{list}} {
		assert.Contains(t, display.Render(value)[plain], "contains itself")
	}
}

func TestRenderElidesLongText(t *testing.T) {
	assert.True(t, strings.HasSuffix(display.Render(make([]int, 1_000_000))[plain], " 0 0 … 990,000 more elements not shown"))
	text := display.Render("a" + strings.Repeat("⊕", 1_000_000))[plain]
	assert.True(t, utf8.ValidString(text))
	assert.Equal(t, 1_000_000-950_001, strings.Count(text, "⊕"))
	assert.True(t, strings.HasSuffix(text, "950,001 more characters not shown"))
	requireSmall(t, display.Render(make([]string, 20_000)))
	requireSmall(t, display.Render(strings.Repeat("\x00", 2_000_000)))
}

func TestRenderSurvivesSharedParts(t *testing.T) {
	rows := slices.Repeat([][]int{make([]int, 300_000)}, 10_000)
	assert.True(t, strings.HasSuffix(display.Render(rows)[plain], "9,997 more elements not shown"))
	assert.Equal(t, "(a *[][]int with more than 1,000,000 parts, too large to show)", display.Render(&rows)[plain])
}

func TestRenderReportsPartsThatDoNotFit(t *testing.T) {
	d := must(exampleOne().Explain())
	d.Origins = nil
	assert.Contains(t, display.Render(d)[plain], "*tropical.Derivation do not fit together")
	d.Candidates = nil
	_, err := display.Tree(d)
	assert.ErrorContains(t, err, "do not fit together")
}

func TestBundlesAlwaysHavePlainText(t *testing.T) {
	own := display.Bundle{html: "<b>x</b>"}
	assert.Equal(t, display.Bundle{html: "<b>x</b>", plain: "[rich output]"}, display.Render(own))
	assert.Len(t, own, 1)
	assert.Equal(t, display.Bundle{plain: ""}, display.Render(display.Bundle(nil)))
}

func TestPage(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, image.NewGray(image.Rect(0, 0, 3, 2))))
	page := display.Page("<T> & co", display.HTML("<b>bold</b>"), display.Render("<i>"), display.SVG("<svg/>"),
		display.PNG(file.Bytes()), display.PNG([]byte("text")), display.Markdown("# x"), display.LaTeX("$x$"))
	for _, want := range []string{
		"<title>&lt;T&gt; &amp; co</title>", "<b>bold</b>", "<pre>&lt;i&gt;</pre>", "data:image/svg+xml;base64,PHN2Zy8+",
		"data:image/png;base64,iVBOR", "3 × 2", "not a PNG", "<pre># x</pre>", "<pre>$x$</pre>", "prefers-color-scheme: dark",
	} {
		assert.Contains(t, page, want)
	}
}

func TestTableCells(t *testing.T) {
	for want, value := range map[string]any{
		"0.333333": 1.0 / 3, "0.1": float32(0.1), "1234568": 1234567.8, "1e-09": 1e-9, "-inf": math.Inf(-1), "NaN": math.NaN(),
		"7": uint8(7), "2ms": 2 * time.Millisecond, "true": true, "2/3": big.NewRat(2, 3), "12": big.NewInt(12), "<nil>": (*big.Rat)(nil),
		"-5/2": parse("-2.5").At(0, 0), "(1, -inf)": parse("1; ."), "(1, 2; 3, 4)": parse("1 2; 3 4"), "": nil,
	} {
		var table display.Table
		table.Add(value)
		lines := strings.Split(table.Render()[plain], "\n")
		assert.Equal(t, want, lines[len(lines)-1])
	}
}

func hostileTable() display.Table {
	table := display.Table{Title: documenttest.Hostile[0], Columns: documenttest.Hostile[:2]}
	for k, label := range documenttest.Hostile {
		table.Add(label, -1e-7*float64(k), documenttest.Hostile[3])
	}
	return table
}

func TestTableKeepsTextAndExtraCells(t *testing.T) {
	page := documenttest.Parse(t, hostileTable().Render()[html])
	assert.Empty(t, page.Find("script"))
	assert.Equal(t, documenttest.Hostile[0], page.Find("caption")[0].Text)
	assert.Equal(t, documenttest.Hostile[3], page.Find("td")[2].Text)
}

func TestTableCompiles(t *testing.T) { documenttest.Compile(t, hostileTable().Render()["text/latex"]) }

func BenchmarkRender(b *testing.B) {
	for name, value := range map[string]any{"Example2": must(exampleTwo().Explain()), "Matrix1000": tropical.MaxPlus.Identity(1000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				display.Render(value)
			}
		})
	}
}
