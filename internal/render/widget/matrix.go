package widget

import (
	"fmt"
	"html"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

// maxEntries bounds a matrix of controls. Each entry is a model, and a browser takes seconds over a thousand.
const maxEntries = 400

// flowing sets controls side by side, on as many lines as they need.
var flowing = State{"flex_flow": "row wrap", "align_items": "center", "grid_gap": "6px 24px"}

func requireSmall(caller, name string, a tropical.Matrix) {
	if rows, cols := a.Dims(); rows*cols > maxEntries {
		panic(misusef("%s: %s is %d×%d, and at most %d entries can be shown as controls", caller, name, rows, cols, maxEntries))
	}
}

// matrix adds a box of text for each entry, and calls edited with each new matrix.
// Text that is no entry stays in its box, marked, and the matrix keeps its last value.
func (p *Panel) matrix(name string, a tropical.Matrix, edited func(tropical.Matrix)) *Model {
	rows, cols := a.Dims()
	widest := 3
	for k := range rows * cols {
		widest = max(widest, len(entryText(a.At(k/cols, k%cols))))
	}
	border := func(line string) string {
		return p.layout(State{
			"width": fmt.Sprintf("calc(%dch + 20px)", min(widest, 20)), "margin": "0",
			"border_top": line, "border_right": line, "border_bottom": line, "border_left": line,
		})
	}
	plain, marked := border("2px solid transparent"), border("2px dashed #e5484d")

	boxes := make([]*Model, rows*cols)
	for k := range boxes {
		i, j, problem := k/cols, k%cols, new(string)
		place := fmt.Sprintf("%s, row %d, column %d", name, i+1, j+1)
		p.problems = append(p.problems, problem)
		box := p.control("Text", State{
			"value": entryText(a.At(i, j)), "continuous_update": false, "tooltip": place, "layout": plain,
		})
		boxes[k] = onChange(box, "value", func(text string) bool {
			x, err := a.Semifield().ParseScalar(text)
			if err != nil {
				*problem = fmt.Sprintf("%s: %s. The entry is still %s.", place, reason(err), entryText(a.At(i, j)))
				box.set(State{"layout": marked})
				return true
			}
			*problem = ""
			box.set(State{"layout": plain})
			if x != a.At(i, j) {
				a = a.With(i, j, x)
				edited(a)
			}
			return true
		})
	}
	return p.bracketed(name, cols, boxes)
}

// bracketed shows "name = [entries]".
func (p *Panel) bracketed(name string, cols int, entries []*Model) *Model {
	bracket := func(side string) *Model {
		const line = "1.5px solid currentColor"
		return p.box("Box", State{"flex": "0 0 6px", "border_top": line, "border_bottom": line, side: line})
	}
	label := p.control("HTML", State{
		"value":  "<b>" + html.EscapeString(name) + "</b>&nbsp;=&nbsp;",
		"layout": p.layout(State{"flex": "none", "align_self": "center"}),
	})
	grid := p.box("GridBox", State{
		"grid_template_columns": fmt.Sprintf("repeat(%d, max-content)", cols), "padding": "2px 0",
	}, entries...)
	return p.box("HBox", State{"margin": "2px 0"}, label, bracket("border_left"), grid, bracket("border_right"))
}

func reason(err error) string { return strings.TrimPrefix(err.Error(), "tropical: ") }

// entryText writes an entry as Parse reads it.
func entryText(x tropical.Scalar) string {
	if x.IsZero() {
		return "."
	}
	return x.String()
}

// matrixText writes a matrix on one line, as Parse reads it.
func matrixText(a tropical.Matrix) string {
	rows, cols := a.Dims()
	lines, entries := make([]string, rows), make([]string, cols)
	for i := range lines {
		for j := range entries {
			entries[j] = entryText(a.At(i, j))
		}
		lines[i] = strings.Join(entries, " ")
	}
	return strings.Join(lines, "; ")
}
