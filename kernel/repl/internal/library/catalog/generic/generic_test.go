// Package generic_test holds the stand-ins to the standard library's behaviour.
package generic_test

import (
	"cmp"
	"container/heap"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	ouratomic "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/atomic"
	ourcmp "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/cmp"
	ourerrors "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/errors"
	ourheap "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/heap"
	ouriter "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/iter"
	ourmaps "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/maps"
	ourrand "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/rand"
	ourslices "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/slices"
	oursync "github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/generic/sync"
)

type (
	E = float64
	S = []E
	M = map[int]E
)

// pairs holds each real function beside its stand-in.
var pairs = [][2]any{
	{cmp.Compare[E], ourcmp.Compare[E]}, {cmp.Less[E], ourcmp.Less[E]}, {cmp.Or[E], ourcmp.Or[E]},

	{maps.All[M], ourmaps.All[M]}, {maps.Keys[M], ourmaps.Keys[M]}, {maps.Values[M], ourmaps.Values[M]},
	{maps.Insert[M], ourmaps.Insert[M]}, {maps.Collect[int, E], ourmaps.Collect[int, E]},
	{maps.Clone[M], ourmaps.Clone[M]}, {maps.Copy[M, M], ourmaps.Copy[M, M]},
	{maps.DeleteFunc[M], ourmaps.DeleteFunc[M]},
	{maps.Equal[M, M], ourmaps.Equal[M, M]}, {maps.EqualFunc[M, M], ourmaps.EqualFunc[M, M]},

	{slices.All[S], ourslices.All[S]}, {slices.Backward[S], ourslices.Backward[S]},
	{slices.Values[S], ourslices.Values[S]}, {slices.Chunk[S], ourslices.Chunk[S]},
	{slices.AppendSeq[S], ourslices.AppendSeq[S]}, {slices.Collect[E], ourslices.Collect[E]},
	{slices.Sorted[E], ourslices.Sorted[E]}, {slices.SortedFunc[E], ourslices.SortedFunc[E]},
	{slices.SortedStableFunc[E], ourslices.SortedStableFunc[E]},
	{slices.Sort[S], ourslices.Sort[S]}, {slices.SortFunc[S], ourslices.SortFunc[S]},
	{slices.SortStableFunc[S], ourslices.SortStableFunc[S]},
	{slices.IsSorted[S], ourslices.IsSorted[S]}, {slices.IsSortedFunc[S], ourslices.IsSortedFunc[S]},
	{slices.BinarySearch[S], ourslices.BinarySearch[S]},
	{slices.BinarySearchFunc[S, E, E], ourslices.BinarySearchFunc[S, E, E]},
	{slices.Max[S], ourslices.Max[S]}, {slices.MaxFunc[S], ourslices.MaxFunc[S]},
	{slices.Min[S], ourslices.Min[S]}, {slices.MinFunc[S], ourslices.MinFunc[S]},
	{slices.Index[S], ourslices.Index[S]}, {slices.IndexFunc[S], ourslices.IndexFunc[S]},
	{slices.Contains[S], ourslices.Contains[S]}, {slices.ContainsFunc[S], ourslices.ContainsFunc[S]},
	{slices.Equal[S], ourslices.Equal[S]}, {slices.EqualFunc[S, S], ourslices.EqualFunc[S, S]},
	{slices.Compare[S], ourslices.Compare[S]}, {slices.CompareFunc[S, S], ourslices.CompareFunc[S, S]},
	{slices.Clip[S], ourslices.Clip[S]}, {slices.Clone[S], ourslices.Clone[S]}, {slices.Grow[S], ourslices.Grow[S]},
	{slices.Concat[S], ourslices.Concat[S]}, {slices.Repeat[S], ourslices.Repeat[S]},
	{slices.Reverse[S], ourslices.Reverse[S]},
	{slices.Delete[S], ourslices.Delete[S]}, {slices.DeleteFunc[S], ourslices.DeleteFunc[S]},
	{slices.Compact[S], ourslices.Compact[S]}, {slices.CompactFunc[S], ourslices.CompactFunc[S]},
	{slices.Insert[S], ourslices.Insert[S]}, {slices.Replace[S], ourslices.Replace[S]},
}

// arguments draws the same arguments for each function of a pair.
type arguments struct {
	*rand.Rand
	earlier S
}

func (a *arguments) element() E {
	return S{0, math.Copysign(0, -1), 1, 1.25, 1.5, 2, 2.5, 3, -7, math.NaN()}[a.IntN(10)]
}

func (a *arguments) slice() S {
	switch a.IntN(8) {
	case 0:
		return nil
	case 1: // overlaps another argument
		return a.earlier[a.IntN(len(a.earlier)+1):]
	}
	s := make(S, a.IntN([]int{4, 9, 60}[a.IntN(3)]))
	for i := range s {
		s[i] = a.element()
	}
	a.earlier = s
	return s[:len(s)-a.IntN(len(s)/2+1)]
}

func (a *arguments) draw(typ reflect.Type) any {
	switch reflect.Zero(typ).Interface().(type) {
	case int:
		return a.IntN(8) - 1
	case E:
		return a.element()
	case S:
		return a.slice()
	case []S:
		return []S{a.slice(), a.slice(), a.slice()}[:a.IntN(4)]
	case M:
		if s := a.slice(); s != nil {
			return maps.Collect(slices.All(s))
		}
		return M(nil)
	case iter.Seq[E]:
		return slices.Values(a.slice())
	case iter.Seq2[int, E]:
		return slices.Backward(a.slice())
	case func(E) bool:
		return func(x E) bool { return x > 1.5 }
	case func(int, E) bool:
		return func(k int, x E) bool { return E(k) < x }
	case func(E, E) bool: // neither symmetric nor transitive, to show the order of the arguments
		return func(x, y E) bool { return x >= y && x-y < 1 }
	case func(E, E) int: // with ties
		return func(x, y E) int { return 3 * cmp.Compare(math.Floor(x), math.Floor(y)) }
	}
	panic(typ)
}

// observe describes a value, with its spare capacity. It runs a sequence in
// full, and then stops it early.
func observe(v reflect.Value, ordered bool) any {
	switch x := v.Interface().(type) {
	case S:
		return fmt.Sprintf("%#v %v", x, x[len(x):cap(x)])
	case iter.Seq[E], iter.Seq[int], iter.Seq[S], iter.Seq2[int, E]:
		var seen []string
		for _, limit := range []int{math.MaxInt, 2} {
			count := 0
			v.Call([]reflect.Value{reflect.MakeFunc(v.Type().In(0), func(values []reflect.Value) []reflect.Value {
				text := "stopping"
				if count++; ordered || limit > 2 {
					text = fmt.Sprint(observe(values[0], true), values[len(values)-1])
				}
				seen = append(seen, text)
				return []reflect.Value{reflect.ValueOf(count < limit)}
			})})
		}
		if !ordered {
			slices.Sort(seen)
		}
		return seen
	}
	if v.Kind() == reflect.Func {
		return nil
	}
	return fmt.Sprintf("%#v", v)
}

// trial returns what a call returns and leaves in its arguments, or its panic.
func trial(function any, seed uint64) (seen []any) {
	defer func() {
		if r := recover(); r != nil {
			seen = []any{"panic", fmt.Sprint(r)}
		}
	}()
	f, a := reflect.ValueOf(function), &arguments{Rand: rand.New(rand.NewPCG(seed, 0))}
	var args []reflect.Value
	for param := range f.Type().Ins() {
		args = append(args, reflect.ValueOf(a.draw(param)))
	}
	call := f.Call
	if f.Type().IsVariadic() {
		call = f.CallSlice
	}
	for _, v := range append(call(args), args...) {
		seen = append(seen, observe(v, args[0].Kind() != reflect.Map))
	}
	return seen
}

func TestFunctionsAgree(t *testing.T) {
	for _, pair := range pairs {
		name := runtime.FuncForPC(reflect.ValueOf(pair[0]).Pointer()).Name()
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(300) {
				require.Equal(t, trial(pair[0], seed), trial(pair[1], seed), "seed %d of %T", seed, pair[0])
			}
		})
	}
}

func TestPullAgrees(t *testing.T) {
	type pull = func(iter.Seq2[int, int]) (func() (int, int, bool), func())
	trace := func(pull pull, script string, failAt int) (events []string) {
		next, stop := pull(func(yield func(int, int) bool) {
			defer func() { events = append(events, "cleaned up") }()
			for i := range 3 {
				if i == failAt {
					panic("failed")
				}
				events = append(events, fmt.Sprint("yielded ", yield(i, -i)))
			}
		})
		for _, step := range script + "s" {
			func() {
				defer func() { events = append(events, fmt.Sprint(recover())) }()
				if step == 's' {
					stop()
				} else {
					events = append(events, fmt.Sprint(next()))
				}
			}()
		}
		return events
	}
	for _, script := range []string{"", "sn", "n", "nsnn", "nnnnn"} {
		for failAt := range 4 {
			assert.Equal(t, trace(iter.Pull2, script, failAt), trace(ouriter.Pull2, script, failAt), "%s %d", script, failAt)
		}
	}
}

type converting struct{ error }

func (converting) As(target any) bool {
	number, ok := target.(**strconv.NumError)
	if ok {
		*number = &strconv.NumError{Func: "As"}
	}
	return ok
}

func TestAsTypeAgrees(t *testing.T) {
	first, second := &strconv.NumError{Func: "first", Err: io.EOF}, &strconv.NumError{Func: "second", Err: io.EOF}
	for i, err := range []error{
		nil, io.EOF, first, converting{io.EOF}, &fs.PathError{}, &fs.PathError{Err: first},
		errors.Join(io.EOF, fmt.Errorf("deep: %w", first), second),
	} {
		want, wantOK := errors.AsType[*strconv.NumError](err)
		got, gotOK := ourerrors.AsType[*strconv.NumError](err)
		assert.Equal(t, []any{want, wantOK}, []any{got, gotOK}, i)
	}
}

func TestOnceValue(t *testing.T) {
	calls := 0
	one := oursync.OnceValue(func() int { calls++; return calls })
	two := oursync.OnceValues(func() (int, string) { calls++; return calls, "x" })
	assert.Equal(t, []int{1, 1}, []int{one(), one()})
	assert.Equal(t, []string{"2 x\n", "2 x\n"}, []string{fmt.Sprintln(two()), fmt.Sprintln(two())})
	for _, once := range []func(func() int) func() int{sync.OnceValue[int], oursync.OnceValue[int]} {
		failing := once(func() int { panic("always") })
		assert.PanicsWithValue(t, "always", func() { failing() })
		assert.PanicsWithValue(t, "always", func() { failing() })
	}
}

func TestPointerAgrees(t *testing.T) {
	type pointer interface {
		Load() *int
		Store(*int)
		Swap(*int) *int
		CompareAndSwap(_, _ *int) bool
	}
	a, b := new(1), new(2)
	trace := func(p pointer) []any {
		before := p.Load()
		p.Store(a)
		return []any{before, p.CompareAndSwap(b, nil), p.Swap(b), p.CompareAndSwap(b, a), p.Load()}
	}
	assert.Equal(t, trace(new(atomic.Pointer[int])), trace(new(ouratomic.Pointer[int])))
}

func TestN(t *testing.T) {
	seen := map[int8]bool{}
	for range 1000 {
		seen[ourrand.N(int8(3))] = true
	}
	assert.Equal(t, map[int8]bool{0: true, 1: true, 2: true}, seen)
	assert.PanicsWithValue(t, "invalid argument to N", func() { ourrand.N(0) })
}

// A loggedHeap notes each call that it gets.
type loggedHeap struct {
	items []int
	calls []string
}

func (h *loggedHeap) note(call ...any) { h.calls = append(h.calls, fmt.Sprint(call...)) }

func (h *loggedHeap) Len() int           { h.note("Len"); return len(h.items) }
func (h *loggedHeap) Less(i, j int) bool { h.note("Less", i, j); return h.items[i] < h.items[j] }
func (h *loggedHeap) Push(x any)         { h.note("Push", x); h.items = append(h.items, x.(int)) }

func (h *loggedHeap) Swap(i, j int) {
	h.note("Swap", i, j)
	h.items[i], h.items[j] = h.items[j], h.items[i]
}

func (h *loggedHeap) Pop() any {
	last := h.items[len(h.items)-1]
	h.note("Pop")
	h.items = h.items[:len(h.items)-1]
	return last
}

func TestHeapMakesTheSameCalls(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for size := 1; size < 40; size++ {
		theirs := &loggedHeap{items: r.Perm(size)}
		ours := &loggedHeap{items: slices.Clone(theirs.items)}
		heap.Init(theirs)
		ourheap.Init(ours)
		for range size {
			x, i := r.IntN(size), r.IntN(size)
			heap.Push(theirs, x)
			ourheap.Push(ours, x)
			theirs.items[i], ours.items[i] = size-x, size-x
			heap.Fix(theirs, i)
			ourheap.Fix(ours, i)
			if x%2 == 0 {
				assert.Equal(t, heap.Pop(theirs), ourheap.Pop(ours))
			} else {
				assert.Equal(t, heap.Remove(theirs, i), ourheap.Remove(ours, i))
			}
		}
		require.Equal(t, theirs, ours)
	}
}
