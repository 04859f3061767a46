package widget

import (
	"reflect"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A Boxing moves values between interfaces and a function's own types. Only an
// interpreter needs one; the zero value suits compiled code.
type Boxing struct {
	Argument func(held any) any
	Result   func(i int, result reflect.Value) any
}

// Interact returns the panel that calls function with the values of the controls.
func Interact(function any, controls []Control, boxing Boxing) *Panel {
	f := reflect.ValueOf(function)
	if f.Kind() != reflect.Func || f.IsNil() {
		panic(misusef("display.Interact: the first argument must be a function, such as func(t int) any { return t * t }"))
	}
	if f.Type().NumIn() != len(controls) || f.Type().IsVariadic() {
		panic(misusef("display.Interact: the function has %s, and there must be one for each control: it was given %s",
			wording.Count(f.Type().NumIn(), "parameter", "parameters"), wording.Count(len(controls), "control", "controls")))
	}
	p := new(Panel)
	args := make([]reflect.Value, len(controls))
	rows, position := make([]*Model, len(controls)), make([]string, len(controls))
	for i, control := range controls {
		parameter := f.Type().In(i)
		if control.start == nil {
			panic(misusef("display.Interact: control %d is empty: make it with display.Slider or its kin", i+1))
		}
		for _, value := range control.values() {
			if !boxing.argument(value, parameter).IsValid() {
				panic(misusef("display.Interact: the control %q gives values such as %s, but parameter %d has type %v",
					control.name, inOneLine(value), i+1, parameter))
			}
		}
		rows[i] = control.build(p, func(value any) {
			if position[i] == "" {
				position[i] = control.name + " = " + inOneLine(value)
			}
			args[i], p.Stale = boxing.argument(value, parameter), true
		})
	}
	p.Caption = strings.Join(position, ", ")
	p.job = func() Job {
		args := slices.Clone(args)
		return func() ([]any, error) { return boxing.results(f.Call(args)) }
	}
	return p.finish(p.box("HBox", flowing, rows...))
}

// argument returns a control's value as a parameter takes it, or the zero Value if it cannot.
func (b Boxing) argument(value any, parameter reflect.Type) reflect.Value {
	if b.Argument != nil && parameter.Kind() != reflect.Interface {
		value = b.Argument(value)
	}
	switch v := reflect.ValueOf(value); {
	case value == nil && parameter.Kind() == reflect.Interface:
		return reflect.Zero(parameter)
	case value == nil:
	case v.Type().AssignableTo(parameter):
		return v
	case v.Kind() == reflect.Int && (parameter.Kind() == reflect.Int64 || parameter.Kind() == reflect.Float64):
		return v.Convert(parameter)
	}
	return reflect.Value{}
}

// results returns what to show of a function's results. As in a cell, a last error is a failure.
func (b Boxing) results(results []reflect.Value) (values []any, _ error) {
	for i, result := range results {
		value := result.Interface()
		if b.Result != nil {
			value = b.Result(i, result)
		}
		switch {
		case value == nil:
		case i == len(results)-1 && result.Type() == reflect.TypeFor[error]():
			return nil, value.(error)
		default:
			several, ok := value.([]any)
			if !ok {
				several = []any{value}
			}
			values = append(values, several...)
		}
	}
	return values, nil
}
