package display

import (
	"github.com/tropkernel/tropkernel/internal/render/widget"
	"github.com/tropkernel/tropkernel/tropical"
)

// A Control is one input of [Interact]. [Slider], [Choice], [Checkbox] and
// [EditableMatrix] make one.
type Control widget.Control

// Slider is a control for an int from low to high, which starts in the middle.
func Slider(name string, low, high int) Control { return Control(widget.Slider(name, low, high)) }

// Choice is a control for one of the options, which starts at the first. They
// may be of any type, and may also be given as one slice.
func Choice(name string, options ...any) Control { return Control(widget.Choice(name, options)) }

// Checkbox is a control for a bool.
func Checkbox(name string, checked bool) Control { return Control(widget.Checkbox(name, checked)) }

// EditableMatrix is a control for a matrix of the shape and semifield of a, with
// a box to type each entry in. It can have up to 400 entries.
func EditableMatrix(name string, a tropical.Matrix) Control { return Control(widget.Matrix(name, a)) }

// Start returns the control with another first value, as in Slider("t", -5, 5).Start(2).
func (c Control) Start(value any) Control { return Control(widget.Start(widget.Control(c), value)) }

// Interact shows the controls, and under them the result of calling f with their
// values. It calls f again whenever one of them moves.
//
//	display.Interact(func(k int) any { return A.Pow(k) }, display.Slider("k", 0, 9))
//
// The function has one parameter for each control. What it prints, shows and
// returns is displayed, and so is a panic or a last result that is an error.
// Where there are no controls to move, as in a compiled program, it is called once.
func Interact(f any, controls ...Control) {
	described := make([]widget.Control, len(controls))
	for i, control := range controls {
		described[i] = widget.Control(control)
	}
	showFirst(widget.Interact(f, described, widget.Boxing{}))
}

// Explore shows the worksheet of [tropical.Begin] for Ax ≤ Bx, with the entries
// of B̂ as buttons, and buttons to go back, get a hint and finish. A and B can be
// edited in place, which starts the worksheet again. Under it stand the calls
// that replay the clicks. [tropical.WithPruning] selects a variant of the method.
func Explore(A, B tropical.Matrix, opts ...tropical.Option) { showFirst(widget.Explore(A, B, opts)) }

func showFirst(panel *widget.Panel) {
	values, err := panel.Job()()
	if err != nil {
		values = []any{"Error: " + err.Error()}
	}
	Show(append([]any{panel.Caption}, values...)...)
}
