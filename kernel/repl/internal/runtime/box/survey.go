package box

import (
	"encoding/json"
	"fmt"
	"reflect"
	"sync"
	"unsafe"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/breath"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/rtype"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

const (
	// maxNesting bounds the depth of a printed or encoded value, and so the stack that it takes.
	maxNesting = min(50_000, breath.MaxDepth)
	// References are remembered only below this many, which spares ordinary values the cost.
	trustedReferences = maxNesting / 50
	// mostShownParts is more than package display formats of any value.
	mostShownParts = 2_000_000
	// Text takes this many times its size as its buffer grows and is then copied.
	textOverhead = 5
)

// A Survey goes through values before the library turns them into text, which
// would end the process in three cases: a value contains itself, its text does
// not fit in memory, or another goroutine writes to one of its maps. In the
// first two the survey fails the caller's task. The maps it holds until Release.
//
// It goes wherever fmt or encoding/json would, and so stops at a value that
// has a method to write itself.
type Survey struct {
	verb     rune // of fmt, or 0 for JSON
	goSyntax bool
	eliding  bool // only what is in boxes will be written whole

	bytes, reserved int // about the size of the text so far, and how much of that is known to fit
	parts           int
	references      int // on the way to the present part
	above           map[reference]bool
	members         map[*rtype.Type][]member
	releases        []func()
}

type reference struct {
	typ    *rtype.Type
	to     unsafe.Pointer
	length int
}

// A bottomless value has a cycle through the type, or if that is nil is just too deep.
type bottomless struct{ via *rtype.Type }

var errContainsItself = fmt.Errorf("%w: the value contains itself", vm.ErrStackOverflow)

// compiledTypes describes operands that come with no box, and so no table.
var compiledTypes = sync.OnceValue(func() *rtype.Table {
	return rtype.NewTable(func(_ reflect.Type, method reflect.Method) reflect.Value { return method.Func })
})

// Print surveys an operand that fmt will print with the verb.
func (s *Survey) Print(operand any, verb rune, goSyntax bool) {
	s.verb, s.goSyntax = verb, goSyntax
	switch fault := s.operand(operand); {
	case fault == nil:
	case fault.via == nil:
		vm.Fail(fmt.Errorf("%w: the value is nested more than %d deep", vm.ErrStackOverflow, maxNesting))
	default:
		vm.Fail(errContainsItself)
	}
}

// Show surveys a value for display.Render, which leaves out most of a large one.
func (s *Survey) Show(v any) {
	b, boxed := v.(Box)
	if _, renders := v.(display.Renderer); renders && (!boxed || has[func() display.Bundle](b, "Render")) {
		return
	}
	s.eliding = true
	s.Print(v, 'v', false)
}

// Marshal surveys a value for encoding/json, for which a cycle is only an error.
func (s *Survey) Marshal(v any) error {
	fault := s.operand(v)
	if fault == nil {
		return nil
	}
	why := fmt.Sprintf("nested more than %d deep", maxNesting)
	if fault.via != nil {
		why = "encountered a cycle via " + fault.via.String()
	}
	return &json.UnsupportedValueError{Value: reflect.ValueOf(v), Str: why}
}

// Release lets other goroutines write to the maps again.
func (s *Survey) Release() {
	for _, release := range s.releases {
		release()
	}
}

// Bytes returns about how long the text of the values will be.
func (s *Survey) Bytes() int { return s.bytes }

// Add counts more text, and fails the task if there is no room for it.
func (s *Survey) Add(bytes int) {
	if s.bytes += bytes; s.bytes > s.reserved {
		s.reserved = s.bytes + max(s.bytes/8, 64<<10)
		vm.Reserve(s.bytes, textOverhead)
	}
}

// A position is where in an operand the survey is.
type position struct {
	depth    int
	exported bool // below an unexported field, fmt calls no methods
	boxed    bool // a Box prints this part
	first    bool // fmt follows a pointer only here
}

func (at position) below() position {
	return position{depth: at.depth + 1, exported: at.exported, boxed: at.boxed}
}

func (s *Survey) operand(v any) *bottomless {
	return s.held(v, position{exported: true, first: true})
}

// held surveys what an interface holds.
func (s *Survey) held(held any, at position) *bottomless {
	if _, boxed := held.(Box); boxed && !at.boxed {
		at.boxed, at.first = true, at.exported // To its Format method, a box is a whole operand.
	}
	t, v := Open(compiledTypes(), held)
	if t == nil {
		return nil
	}
	return s.value(t, v, at)
}

func (s *Survey) value(t *rtype.Type, v reflect.Value, at position) *bottomless {
	if s.parts++; s.parts%(1<<16) == 0 {
		pollStop()
	}
	whole := at.boxed || !s.eliding
	switch {
	case at.depth > maxNesting:
		return &bottomless{}
	case !whole && s.parts > mostShownParts:
		return nil
	case t.Kind == reflect.Interface:
		return s.held(v.Interface(), at)
	case whole:
		s.Add(s.ownBytes(t, v))
	}
	switch {
	case isFlat(t) || t.Kind == reflect.String || t.Kind == reflect.Slice && isFlat(t.Elem):
	case t.Is(reflect.Pointer, reflect.Slice, reflect.Map) && v.IsNil():
	case at.exported && s.writesItself(t):
		if whole && t.Native != nil {
			s.Add(storedText(reflect.Indirect(v)))
		}
	case t.Kind == reflect.Pointer && s.verb != 0 && (!at.first || t.Elem.Is(reflect.Pointer, reflect.Interface)):
	case t.Kind == reflect.Struct:
		return s.fields(t, rtype.Addressable(v), at.below())
	case t.Kind == reflect.Array:
		return s.contents(t, v, at.below())
	default:
		return s.follow(t, v, at.below())
	}
	return nil
}

// isFlat reports whether values of t have no parts to survey outside their own bytes.
func isFlat(t *rtype.Type) bool {
	return !t.Holds(reflect.String, reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface)
}

// ownBytes is about how much text v makes, without the parts that are surveyed in their turn.
func (s *Survey) ownBytes(t *rtype.Type, v reflect.Value) int {
	switch {
	case t.Kind == reflect.String && s.verb == 0:
		return 2 * (v.Len() + 1) // JSON within JSON is all escapes.
	case t.Kind == reflect.String:
		return v.Len() + 1
	case t.Kind == reflect.Slice && isFlat(t.Elem):
		return v.Len() * (int(t.Elem.Rep().Size()) + 1)
	}
	return int(t.Rep().Size())
}

// storedText guesses what a compiled value will write of itself from the strings
// in its fields. That is where the errors of fmt.Errorf keep their message.
func storedText(v reflect.Value) (bytes int) {
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		if field := v.Field(i); field.Kind() == reflect.String {
			bytes += field.Len()
		}
	}
	return bytes
}

func (s *Survey) writesItself(t *rtype.Type) bool {
	if s.verb != 0 {
		return printingMethod(t, s.verb, s.goSyntax) != ""
	}
	if t.Kind != reflect.Pointer {
		t = t.Pointer()
	}
	return hasMethod[marshal](t, "MarshalJSON") || hasMethod[marshal](t, "MarshalText")
}

// follow surveys what a pointer, slice or map refers to.
func (s *Survey) follow(t *rtype.Type, v reflect.Value, at position) *bottomless {
	if t.Kind == reflect.Map {
		s.releases = append(s.releases, vm.HoldMap(v, vm.Read))
	}
	s.references++
	defer func() { s.references-- }()
	if s.references > trustedReferences {
		here := reference{typ: t, to: v.UnsafePointer()}
		if t.Kind == reflect.Slice {
			here.length = v.Len()
		}
		if s.above[here] {
			return &bottomless{via: t}
		}
		if s.above == nil {
			s.above = map[reference]bool{}
		}
		s.above[here] = true
		defer delete(s.above, here)
	}
	return s.contents(t, v, at)
}

func (s *Survey) contents(t *rtype.Type, v reflect.Value, at position) (fault *bottomless) {
	switch {
	case t.Kind == reflect.Pointer:
		return s.value(t.Elem, t.Deref(v), at)
	case t.Kind != reflect.Map:
		for i := 0; fault == nil && i < v.Len(); i++ {
			fault = s.value(t.Elem, t.Index(v, i), at)
		}
		return fault
	}
	for entries := v.MapRange(); fault == nil && entries.Next(); {
		if fault = s.value(t.Key, rtype.Fit(entries.Key(), t.Key.Rep()), at); fault == nil {
			fault = s.value(t.Elem, rtype.Fit(entries.Value(), t.Elem.Rep()), at)
		}
	}
	return fault
}

func (s *Survey) fields(t *rtype.Type, v reflect.Value, at position) *bottomless {
	if s.verb != 0 {
		for i, f := range t.Fields() {
			at := at
			at.exported = at.exported && (rtype.Exported(f.Name) || f.Embedded && f.Type.Kind == reflect.Struct)
			if fault := s.value(f.Type, t.Field(v, i), at); fault != nil {
				return fault
			}
		}
		return nil
	}
	if s.members == nil {
		s.members = map[*rtype.Type][]member{}
	}
	if _, known := s.members[t]; !known {
		s.members[t] = members(t)
	}
	for _, m := range s.members[t] {
		if field := m.in(t, v, false); field.IsValid() {
			if fault := s.value(m.typ, field, at); fault != nil {
				return fault
			}
		}
	}
	return nil
}

// pollStop ends the goroutine if its task has been stopped.
func pollStop() {
	if vm.Context().Err() != nil {
		vm.Fail(vm.ErrInterrupted)
	}
}
