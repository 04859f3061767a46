package guarded

import (
	"context"
	"crypto/rand"
	"reflect"
	"slices"
	"sync"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/console"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

// progressPrefix begins the id of each progress display. What those show
// depends on timing, so the notebook runner leaves them out.
const progressPrefix = "tropkernel-progress-"

// ownReplacements connects this module's packages to the session.
func (lib *Library) ownReplacements() map[string]any {
	return map[string]any{
		manifest.Module + "/display.Show": func(values ...any) {
			for _, v := range values {
				lib.console.Display("", Render(v))
			}
		},
		manifest.Module + "/display.Update": func(id string, v any) { lib.displays.update(id, Render(v)) },
		manifest.Module + "/display.Clear": func() {
			lib.displays.hide()
			lib.console.Clear(false)
		},
		manifest.Module + "/tropical.WithProgress": func(report func(tropical.Progress)) tropical.Option {
			if report == nil {
				return tropical.WithProgress(nil)
			}
			spawn := vm.Spawner() // The solver reports from a goroutine that must not be ended.
			return tropical.WithProgress(func(p tropical.Progress) { <-spawn(func() { report(p) }) })
		},
	}
}

// displays keeps track of the ids that display.Update has been given.
type displays struct {
	console *console.Console
	mu      sync.Mutex
	visible map[string]bool // each id ever used, and whether the running cell shows it
}

// update shows data under an id. The first update in a cell always makes a
// display: the earlier one is gone if this cell is being run again.
func (d *displays) update(id string, data display.Bundle) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.visible == nil {
		d.visible = map[string]bool{}
	}
	visible, known := d.visible[id]
	if known && id != "" {
		d.console.Update(id, data)
	}
	if !visible || id == "" {
		d.console.Display(id, data)
	}
	d.visible[id] = true
}

func (d *displays) hide() {
	d.mu.Lock()
	defer d.mu.Unlock()
	for id := range d.visible {
		d.visible[id] = false
	}
}

// BeginCell tells the library that output now goes to a new cell.
func (lib *Library) BeginCell() { lib.displays.hide() }

// Options returns the options that stop a computation when ctx is done and show
// its progress. Call done when it has ended.
func (lib *Library) Options(ctx context.Context) (options []tropical.Option, done func()) {
	var (
		mu sync.Mutex
		id string // "" while nothing is shown
	)
	done = func() {
		mu.Lock()
		defer mu.Unlock()
		if id != "" {
			lib.console.Update(id, display.Bundle{"text/plain": ""})
			id = ""
		}
	}
	return []tropical.Option{tropical.WithContext(ctx), tropical.WithProgress(func(p tropical.Progress) {
		if p.Done {
			done()
			return
		}
		mu.Lock()
		defer mu.Unlock()
		if id == "" {
			id = progressPrefix + rand.Text()
			lib.console.Display(id, display.Render(p))
		} else {
			lib.console.Update(id, display.Render(p))
		}
	})}, done
}

// withOptions puts the session's options before the user's, if the variadic
// function takes any. That is how the stop button reaches the solver: a cell's
// tropical.Solve(A, B, mine) runs as
//
//	tropical.Solve(A, B, WithContext(theCellsContext), WithProgress(theCellsBar), mine)
func (lib *Library) withOptions(function reflect.Value) reflect.Value {
	signature := function.Type()
	last := signature.NumIn() - 1
	switch {
	case signature.In(last) == reflect.TypeFor[[]sysfile.Option]():
		return before(function, func(args []reflect.Value) {
			notes := sysfile.WithNotes(lib.console.Note)
			args[last] = reflect.AppendSlice(reflect.ValueOf([]sysfile.Option{notes}), args[last])
		})
	case signature.In(last) != reflect.TypeFor[[]tropical.Option]():
		return function
	case signature.NumOut() == 1 && signature.Out(0).PkgPath() == "iter":
		return lib.callAtEachLoop(function)
	}
	return reflect.MakeFunc(signature, func(args []reflect.Value) []reflect.Value {
		options, done := lib.Options(vm.Context())
		defer done()
		return function.CallSlice(prepend(options, args))
	})
}

// callAtEachLoop adapts a function that returns an iterator, which does its
// work in whichever cell ranges over it:
//
//	In [1]: all := system.Generators()
//	In [2]: for x, err := range all { … }
//
// It is the second cell that must be able to stop the work and show its
// progress. So the first only keeps the arguments, and each loop makes the call.
func (lib *Library) callAtEachLoop(function reflect.Value) reflect.Value {
	iterator := function.Type().Out(0)
	return reflect.MakeFunc(function.Type(), func(args []reflect.Value) []reflect.Value {
		last := len(args) - 1
		args[last] = reflect.ValueOf(slices.Clone(args[last].Interface().([]tropical.Option))) // The cell may change its slice.
		loop := func(body []reflect.Value) []reflect.Value {
			options, done := lib.Options(vm.Context())
			defer done()
			values := function.CallSlice(prepend(options, args))[0]
			return rtype.Compiled{Func: values}.Call(body)
		}
		return []reflect.Value{reflect.MakeFunc(iterator, loop)}
	})
}

// prepend returns a call's arguments with more options at the front of the last.
func prepend(options []tropical.Option, args []reflect.Value) []reflect.Value {
	last := len(args) - 1
	return append(args[:last:last], reflect.AppendSlice(reflect.ValueOf(options), args[last]))
}
