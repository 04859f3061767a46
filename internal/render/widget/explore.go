package widget

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

// An explorer is a worksheet whose steps are buttons.
type explorer struct {
	*Panel
	sheet   tropical.Worksheet
	hint    *tropical.Hint // for this step, if it was asked for
	refusal string

	entries                [][]*Model
	back, advise, conclude *Model
	looks                  map[tropical.EntryState]State
}

// Explore returns the panel of a worksheet for Ax ≤ Bx.
func Explore(A, B tropical.Matrix, opts []tropical.Option) *Panel {
	requireSmall("display.Explore", "A", A)
	e := &explorer{Panel: new(Panel), sheet: tropical.Begin(A, B, opts...)}
	e.Caption = "A = " + inOneLine(A) + ", B = " + inOneLine(B)
	e.job = func() Job {
		values := []any{e.sheet, replay(e.sheet)}
		if e.hint != nil {
			values = append([]any{*e.hint}, values...)
		}
		return func() ([]any, error) { return values, nil }
	}
	begin := func() { e.stand(tropical.Begin(A, B, tropical.WithPruning(e.sheet.Pruning()))) }
	matrices := e.box("HBox", flowing,
		e.matrix("A", A, func(edited tropical.Matrix) { A = edited; begin() }),
		e.matrix("B", B, func(edited tropical.Matrix) { B = edited; begin() }),
		e.choices())

	narrow := e.layout(State{"width": "auto"})
	button := func(label, tooltip string, step func(tropical.Option)) *Model {
		return e.button(State{"description": label, "tooltip": tooltip, "layout": narrow}, step)
	}
	e.back = button("Back", "Take back the last choice", func(tropical.Option) { e.stand(e.sheet.Back()) })
	e.advise = button("Hint", "Say where each choice leads", func(stop tropical.Option) {
		e.hint, e.Stale = new(e.sheet.Hint(stop)), true
	})
	e.conclude = button("Finish", "Let the program do the rest", func(stop tropical.Option) { e.stand(e.sheet.Finish(stop)) })
	again := button("Start again", "Forget every choice", func(tropical.Option) { begin() })
	steps := e.box("HBox", State{"margin": "6px 0 0"}, e.back, e.advise, e.conclude, again)

	e.problems = append(e.problems, &e.refusal)
	e.stand(e.sheet)
	return e.finish(matrices, steps)
}

// button adds a button that takes a step, which the option lets the stop button
// end. A step that fails leaves the worksheet as it was, and says why.
func (e *explorer) button(state State, step func(stop tropical.Option)) *Model {
	m := e.control("Button", state)
	m.click = func(ctx context.Context) {
		defer func() {
			switch failure := recover(); {
			case failure == nil:
			case ctx.Err() != nil:
				e.refusal = "Interrupted. The worksheet is as it was."
			default:
				e.refusal = reason(fmt.Errorf("%v", failure))
			}
		}()
		e.refusal = ""
		step(tropical.WithContext(ctx))
	}
	return m
}

// choices adds B̂, with a button for each entry. One that is no choice can still
// be pressed, to learn why not.
func (e *explorer) choices() *Model {
	look := func(colour string, style State) State {
		return State{"button_style": colour, "style": e.style("Button", style)}
	}
	const unfilled = "transparent"
	e.looks = map[tropical.EntryState]State{
		tropical.EntryOpen:     look("success", State{"font_weight": "bold"}),
		tropical.EntryKept:     look("primary", State{"font_weight": "bold"}),
		tropical.EntryRemoved:  look("", State{"button_color": unfilled, "text_decoration": "line-through"}),
		tropical.EntryExplored: look("", State{"font_style": "italic"}),
		tropical.EntryWaiting:  look("", nil),
		tropical.EntryZero:     look("", State{"button_color": unfilled}),
	}
	rows, cols := e.sheet.Refinement().B.Dims()
	layout := e.layout(State{"width": "auto", "min_width": "96px"}) // room for the tick, so that nothing shifts
	var all []*Model
	for i := range rows {
		for j := range cols {
			all = append(all, e.button(State{"layout": layout}, func(stop tropical.Option) {
				e.stand(e.sheet.Keep(e.sheet.Entry(i, j).Name, stop))
			}))
		}
		e.entries = append(e.entries, all[i*cols:])
	}
	return e.bracketed("B̂", cols, all)
}

// stand moves to a worksheet, and makes the buttons show it.
func (e *explorer) stand(w tropical.Worksheet) {
	e.sheet, e.hint, e.refusal, e.Stale = w, nil, "", true
	refined := w.Refinement().B
	for i, row := range e.entries {
		for j, button := range row {
			entry, name := w.Entry(i, j), view.Entry("b", i, j).String()
			label := name + " = " + view.Scalar(refined.At(i, j)).Short(12)
			switch entry.State {
			case tropical.EntryZero:
				label = "·"
			case tropical.EntryKept:
				label = "✓ " + label
			case tropical.EntryExplored:
				label = "[" + label + "]"
			case tropical.EntryOpen:
				entry.Reason = "Keep " + name
			}
			button.set(State{"description": label, "tooltip": entry.Reason})
			button.set(e.looks[entry.State])
		}
	}
	e.back.set(State{"disabled": w.Depth() == 0})
	e.advise.set(State{"disabled": w.Done()})
	e.conclude.set(State{"disabled": w.Done()})
}

// replay writes a cell that makes the worksheet.
func replay(w tropical.Worksheet) string {
	system := w.System()
	field := map[tropical.Semifield]string{
		tropical.MaxPlus: "MaxPlus", tropical.MinPlus: "MinPlus", tropical.MaxTimes: "MaxTimes", tropical.MinTimes: "MinTimes",
	}[system.A.Semifield()]
	var cell strings.Builder
	cell.WriteString("// To replay your clicks, paste this into a cell.\nw := tropical.Begin(\n")
	for _, side := range []tropical.Matrix{system.A, system.B} {
		fmt.Fprintf(&cell, "    tropical.%s.MustParse(%q),\n", field, matrixText(side))
	}
	if pruning, other := map[tropical.Pruning]string{
		tropical.NoPruning: "NoPruning", tropical.Closure: "Closure", tropical.AsPrinted: "AsPrinted",
	}[w.Pruning()]; other {
		fmt.Fprintf(&cell, "    tropical.WithPruning(tropical.%s),\n", pruning)
	}
	cell.WriteString(")\n")
	for line := range slices.Chunk(w.Calls(), 6) {
		cell.WriteString("w = w." + strings.Join(line, ".") + "\n")
	}
	return cell.String() + "w"
}
