package display

import (
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/doc"
)

const (
	// mostPlainBytes keeps an output under a megabyte even if JSON escapes every byte as six.
	mostPlainBytes = 150_000
	// mostElements is how much of a slice is formatted at all.
	mostElements = 10_000
	// deepest is far more nesting than can be read, and far less than would overflow the stack.
	deepest = 1000
)

// plainText is fmt's %v, within a size, and safe on a value that contains itself.
func plainText(v any) string {
	value, hidden := reflect.ValueOf(v), 0
	if value.Kind() == reflect.Slice && !formatsItself(value) && value.Len() > mostElements {
		hidden, value = value.Len()-mostElements, value.Slice(0, mostElements)
		v = value.Interface()
	}
	if tooDeep(value, 0) {
		return fmt.Sprintf("(a %T that contains itself, or is nested more than %d deep)", v, deepest)
	}
	text := fmt.Sprint(v)
	var omitted []string
	if len(text) > mostPlainBytes {
		end := mostPlainBytes
		for end > mostPlainBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
			end--
		}
		omitted = append(omitted, doc.Noun{"more character", "more characters"}.Count(utf8.RuneCountInString(text[end:])))
		text = text[:end]
	}
	if hidden > 0 {
		text = strings.TrimSuffix(text, "]")
		omitted = append(omitted, doc.Noun{"more element", "more elements"}.Count(hidden))
	}
	if omitted != nil {
		text += " … " + strings.Join(omitted, " and ") + " not shown"
	}
	return text
}

func formatsItself(v reflect.Value) bool {
	if !v.CanInterface() || v.Type().NumMethod() == 0 {
		return false
	}
	switch v.Interface().(type) {
	case fmt.Formatter, fmt.Stringer, error:
		return true
	}
	return false
}

// tooDeep goes wherever fmt would, which would end the process if it had no bottom.
func tooDeep(v reflect.Value, depth int) bool {
	switch {
	case depth > deepest:
		return true
	case !v.IsValid() || formatsItself(v):
		return false
	}
	switch v.Kind() {
	case reflect.Pointer:
		return depth == 0 && tooDeep(v.Elem(), depth+1) // deeper ones print as addresses
	case reflect.Interface:
		return tooDeep(v.Elem(), depth+1)
	case reflect.Struct:
		for i := range v.NumField() {
			if tooDeep(v.Field(i), depth+1) {
				return true
			}
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			if tooDeep(v.Index(i), depth+1) {
				return true
			}
		}
	case reflect.Map:
		for _, element := range v.Seq2() {
			if tooDeep(element, depth+1) {
				return true
			}
		}
	}
	return false
}
