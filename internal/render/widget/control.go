package widget

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

// A Control describes one input of [Interact].
type Control struct {
	name      string
	low, high int   // of a slider
	options   []any // of a choice
	start     any   // an int (for a choice, the index), a bool or a matrix
}

// Slider describes a whole number from low to high.
func Slider(name string, low, high int) Control {
	const widest = 1 << 53 // a browser's numbers are float64
	if low > high || int64(low) < -widest || int64(high) > widest {
		panic(misusef("display.Slider: %q cannot run from %d to %d: give the lower end first, and stay within ±2⁵³",
			name, low, high))
	}
	return Control{name: name, low: low, high: high, start: low + (high-low)/2}
}

// Choice describes one of the options, or of the elements of a lone slice.
func Choice(name string, options []any) Control {
	if len(options) == 1 && reflect.ValueOf(options[0]).Kind() == reflect.Slice {
		list := reflect.ValueOf(options[0])
		options = nil
		for _, element := range list.Seq2() {
			options = append(options, element.Interface())
		}
	}
	if len(options) == 0 {
		panic(misusef("display.Choice: %q has nothing to choose from", name))
	}
	return Control{name: name, options: append([]any(nil), options...), start: 0}
}

// Checkbox describes a bool.
func Checkbox(name string, checked bool) Control { return Control{name: name, start: checked} }

// Matrix describes a matrix whose entries can be retyped.
func Matrix(name string, a tropical.Matrix) Control {
	requireSmall("display.EditableMatrix", name, a)
	return Control{name: name, start: a}
}

// Start returns the control with another first value.
func Start(c Control, value any) Control {
	for i, option := range c.options {
		if reflect.DeepEqual(option, value) {
			c.start = i
			return c
		}
	}
	if c.options != nil || reflect.TypeOf(value) != reflect.TypeOf(c.start) {
		panic(misusef("Start: the control %q cannot have the value %v", c.name, value))
	}
	switch value := value.(type) {
	case int:
		if value < c.low || value > c.high {
			panic(misusef("Start: the slider %q runs from %d to %d, and cannot start at %d", c.name, c.low, c.high, value))
		}
	case tropical.Matrix:
		return Matrix(c.name, value)
	}
	c.start = value
	return c
}

// values returns one value of each type that the control can give.
func (c Control) values() []any {
	if c.options != nil {
		return c.options
	}
	return []any{c.start}
}

// build adds the control to a panel, and passes it each value, beginning with the first.
func (c Control) build(p *Panel, moved func(any)) *Model {
	wholeLabel := State{"description_width": "initial"}
	switch start := c.start.(type) {
	case tropical.Matrix:
		moved(start)
		return p.matrix(c.name, start, func(a tropical.Matrix) { moved(a) })
	case bool:
		moved(start)
		box := p.control("Checkbox", State{"description": c.name, "value": start, "indent": false})
		return onChange(box, "value", func(checked bool) bool { moved(checked); return true })
	}
	if c.options == nil {
		moved(c.start)
		slider := p.control("IntSlider", State{
			"description": c.name, "min": c.low, "max": c.high, "value": c.start, "style": p.style("Slider", wholeLabel),
		})
		return onChange(slider, "value", func(n int) bool {
			if n < c.low || n > c.high {
				return false
			}
			moved(n)
			return true
		})
	}
	moved(c.options[c.start.(int)])
	list := p.control("Dropdown", State{
		"description": c.name, "_options_labels": c.labels(), "index": c.start, "style": p.style("Description", wholeLabel),
	})
	return onChange(list, "index", func(i int) bool {
		if i < 0 || i >= len(c.options) {
			return false
		}
		moved(c.options[i])
		return true
	})
}

// labels names the options. The browser tells them apart by name, so a repeated one is numbered.
func (c Control) labels() []string {
	labels, seen := make([]string, len(c.options)), map[string]int{}
	for i, option := range c.options {
		label := inOneLine(option)
		if seen[label]++; seen[label] > 1 {
			label += fmt.Sprintf(" (%d)", seen[label])
		}
		labels[i] = label
	}
	return labels
}

func inOneLine(value any) string {
	if a, ok := value.(tropical.Matrix); ok {
		return "[" + matrixText(a) + "]"
	}
	return strings.Join(strings.Fields(fmt.Sprint(value)), " ")
}
