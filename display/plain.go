package display

import (
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

const (
	// mostPlainBytes keeps an output under a megabyte even if JSON escapes every byte as six.
	mostPlainBytes = 150_000
	// mostElements is how much of a slice is formatted at all.
	mostElements = 10_000
	// mostParts bounds the memory that formatting takes, as parts may be shared.
	mostParts = 1_000_000
	// deepest is far more nesting than can be read, and far less than would overflow the stack.
	deepest = 1000
)

// plainText is fmt's %v, within a size, and safe on a value that contains itself.
func plainText(v any) string {
	value, hidden, left := reflect.ValueOf(v), 0, allowance(mostParts)
	fits := true
	switch kind := value.Kind(); {
	case kind == reflect.Slice && !formatsItself(value):
		shown := 0
		for shown < min(value.Len(), mostElements) && left.covers(value.Index(shown), 1) {
			shown++
		}
		hidden, v = value.Len()-shown, value.Slice(0, shown).Interface()
		fits = shown > 0 || hidden == 0
	case kind != reflect.String:
		fits = left.covers(value, 0)
	}
	if !fits && left < 0 {
		return fmt.Sprintf("(a %T with more than %s parts, too large to show)", v, wording.Thousands(mostParts))
	} else if !fits {
		return fmt.Sprintf("(a %T that contains itself, or is nested more than %d deep)", v, deepest)
	}
	text := fmt.Sprint(v)
	var omitted []string
	if len(text) > mostPlainBytes {
		end := mostPlainBytes
		for end > mostPlainBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
			end--
		}
		omitted = append(omitted, wording.Noun{"more character", "more characters"}.Count(utf8.RuneCountInString(text[end:])))
		text = text[:end]
	}
	if hidden > 0 {
		text = strings.TrimSuffix(text, "]")
		omitted = append(omitted, wording.Noun{"more element", "more elements"}.Count(hidden))
	}
	if omitted != nil {
		text += " … " + strings.Join(omitted, " and ") + " not shown"
	}
	return text
}

func formatsItself(v reflect.Value) bool {
	if !v.IsValid() || !v.CanInterface() || v.Type().NumMethod() == 0 {
		return false
	}
	switch v.Interface().(type) {
	case fmt.Formatter, fmt.Stringer, error:
		return true
	}
	return false
}

// An allowance is how many more parts of a value may be formatted.
type allowance int

// covers goes wherever fmt would, which would end the process if there were no
// bottom, or more text than memory.
func (left *allowance) covers(v reflect.Value, depth int) bool {
	const bytesPerPart = 32
	if *left--; v.Kind() == reflect.String {
		*left -= allowance(v.Len() / bytesPerPart)
	}
	switch {
	case *left < 0 || depth > deepest:
		return false
	case !v.IsValid() || formatsItself(v):
		return true
	}
	fits := true
	switch v.Kind() {
	case reflect.Pointer:
		fits = depth > 0 || left.covers(v.Elem(), depth+1) // deeper ones print as addresses
	case reflect.Interface:
		fits = left.covers(v.Elem(), depth+1)
	case reflect.Struct:
		for i := 0; fits && i < v.NumField(); i++ {
			fits = left.covers(v.Field(i), depth+1)
		}
	case reflect.Slice, reflect.Array:
		for i := 0; fits && i < v.Len(); i++ {
			fits = left.covers(v.Index(i), depth+1)
		}
	case reflect.Map:
		for entries := v.MapRange(); fits && entries.Next(); {
			fits = left.covers(entries.Value(), depth+1)
		}
	}
	return fits
}
