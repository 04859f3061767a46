package view_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/document/documenttest"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

// everyPage returns the worksheet after each step of closing its branches from right to left.
func everyPage(w tropical.Worksheet) []tropical.Worksheet {
	pages := []tropical.Worksheet{w}
	for !w.Done() {
		if choices := w.Choices(); len(choices) > 0 {
			w = w.Keep(choices[len(choices)-1])
		} else {
			w = w.Back()
		}
		pages = append(pages, w)
	}
	return append(pages, w.Back())
}

func TestAWorksheetAlwaysSaysWhereItStands(t *testing.T) {
	for k, f := range semifields {
		m := carrier(f)
		for _, s := range []tropical.System{
			{A: m("1 . .; . 1 .; 0 . ."), B: m(". 0 0; 0 . 2; . 1 0")},
			{A: m("0 1"), B: m("2 ."), D: m("0"), Relation: tropical.Eq},
			{A: m("1 .; . 1"), B: m(". 0; 0 .")},
			{A: m("0 0; 1 ."), B: m("1 1; . 0")},
		} {
			for _, w := range everyPage(s.Begin(tropical.WithPruning(tropical.Pruning(k)))) {
				text := shown(t, w, document.Plain)
				documenttest.Parse(t, shown(t, w, document.HTML))
				assert.Contains(t, text, "The tree", "%v", w)
				assert.Equal(t, !w.Done(), strings.Contains(text, "partial"), "%v", w)
				assert.Equal(t, !w.Done(), strings.Contains(text, "not been tried"), "%v", w)
				assert.Equal(t, w.Done(), strings.Contains(text, "Done, by hand"), "%v", w)
				assert.False(t, !w.Done() && strings.Contains(text, "egular solution"), "an early verdict: %v", w)
				assert.NotContains(t, text, "Hint:")
				assert.Contains(t, shown(t, w.Hint(), document.Plain), "Hint:")
			}
		}
	}
}

func TestAFinishedWorksheetSaysSoAfterBack(t *testing.T) {
	w := exampleTwo().Begin().Keep("b12").Finish().Back()
	for _, format := range []document.Format{document.Plain, document.HTML, document.LaTeX} {
		assert.Contains(t, shown(t, w, format), "Done, with Finish")
	}
}

func TestALargeWorksheetStaysSmall(t *testing.T) {
	A := large(8, 6)
	B := A.Rows(4, 5, 6, 7).Scale(tropical.MaxPlus.Int(9))
	many := tropical.Begin(A.Rows(0, 1, 2, 3), B, tropical.WithPruning(tropical.NoPruning)).Finish()
	require.Greater(t, len(many.Candidates()), 100)
	wide := tropical.Begin(large(60, 60), large(61, 61).Rows(1).Cols(0).Mul(large(1, 60)).Rows(make([]int, 60)...))
	for range 30 {
		wide = wide.Keep(wide.Choices()[0])
	}
	for _, w := range []tropical.Worksheet{many, wide} {
		d, _ := view.Of(w)
		bundle := d.Bundle()
		assert.Less(t, len(must(json.Marshal(bundle))), 1<<20)
		assert.Contains(t, bundle[string(document.Plain)], "not shown")
	}
}

func exampleTwo() tropical.System {
	m := tropical.MaxPlus.MustParse
	return tropical.System{A: m(". . . 0 4 2 6; . 5 6 . . . 2"), B: m("0 1 5 . . . .; 3 . . 0 2 4 .")}
}

// BenchmarkWorksheetPage draws the pages of Example 2 in all three formats.
func BenchmarkWorksheetPage(b *testing.B) {
	pages := everyPage(exampleTwo().Begin())
	for name, w := range map[string]tropical.Worksheet{"halfway": pages[len(pages)/2], "done": pages[len(pages)-2]} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				d, _ := view.Of(w)
				d.Bundle()
			}
		})
	}
}
