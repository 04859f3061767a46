// Package view describes the values of package tropical as documents.
//
// Labels and indices count from 1, as in the paper. Between symbols ≤ is the
// semifield's order, and between numbers it is the ordinary one.
package view

import (
	"reflect"

	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/tropical"
)

// A view describes the values of one type.
type view struct {
	of       reflect.Type
	describe func(reflect.Value) doc.Document
}

// always is the view of a type whose zero value means something.
func always[T any](describe func(T) doc.Document) view {
	return view{reflect.TypeFor[T](), func(v reflect.Value) doc.Document { return describe(v.Interface().(T)) }}
}

// result is the view of a type whose zero value no computation returns. It must
// not be read as an answer such as "no solution".
func result[T any](describe func(T) doc.Document) view {
	return view{reflect.TypeFor[T](), func(v reflect.Value) doc.Document {
		if v.IsZero() {
			return doc.Document{doc.Paragraph(doc.F("An empty %v: nothing has been computed.", v.Type()))}
		}
		return describe(v.Interface().(T))
	}}
}

var views = []view{
	always(func(x tropical.Scalar) doc.Document { return doc.Document{doc.Value(Scalar(x))} }),
	always(scalars), always(bareMatrix), always(bareCycle), always(progress), always(count),
	result(system), result(refinement), result(solution), result(derivation), result(candidate),
	always(candidates), always(choice), always(choices), result(cut), always(origin), always(origins),
	result(feasibility), result(obstacle), always(obstacles),
	result(oneSided), result(fixedPoint), result(separated), result(optimum),
	result(spectrum), result(eigenspace), result(cycleMean), result(determinant),
	result(membership), result(comparison),
}

// Of describes a value of package tropical, a pointer to one, or a slice or
// array of either. For any other value it returns false.
func Of(value any) (doc.Document, bool) {
	describe := describer(reflect.TypeOf(value), 0)
	if describe == nil {
		return nil, false
	}
	return describe(reflect.ValueOf(value)), true
}

func describer(t reflect.Type, depth int) func(reflect.Value) doc.Document {
	const deepest = 4 // a type such as "type T []T" has no bottom
	if t == nil || depth > deepest {
		return nil
	}
	for _, v := range views {
		if v.of == t {
			return v.describe
		}
	}
	if kind := t.Kind(); kind != reflect.Pointer && kind != reflect.Slice && kind != reflect.Array {
		return nil
	}
	element := describer(t.Elem(), depth+1)
	if element == nil {
		return nil
	}
	return func(v reflect.Value) doc.Document {
		switch {
		case v.Kind() == reflect.Pointer && v.IsNil():
			return doc.Document{doc.Paragraph(doc.F("A nil %v.", t))}
		case v.Kind() == reflect.Pointer:
			return element(v.Elem())
		case v.Len() == 0:
			return emptyList(t)
		}
		return doc.Document{doc.Sequence{Len: v.Len(), Noun: doc.Noun{"element", "elements"}, Item: func(i int) doc.Document {
			return append(doc.Document{doc.Heading(doc.F("%v of %v", i+1, v.Len()))}, element(v.Index(i))...)
		}}}
	}
}

func emptyList(t reflect.Type) doc.Document {
	return doc.Document{doc.Paragraph(doc.F("An empty %v.", t))}
}

func notice(tone doc.Tone, format string, args ...any) doc.Notice {
	return doc.Notice{Tone: tone, Text: doc.F(format, args...)}
}

func paragraph(format string, args ...any) doc.Paragraph {
	return doc.Paragraph(doc.F(format, args...))
}

func heading(format string, args ...any) doc.Heading { return doc.Heading(doc.F(format, args...)) }

func note(format string, args ...any) doc.Note { return doc.Note(doc.F(format, args...)) }

// column heads a column of words, and numeric one of numbers.
func column(head string) doc.Column  { return doc.Column{Head: doc.F(head)} }
func numeric(head string) doc.Column { return doc.Column{Head: doc.F(head), Right: true} }

var (
	rowNoun       = doc.Noun{"row", "rows"}
	columnNoun    = doc.Noun{"column", "columns"}
	unknownNoun   = doc.Noun{"unknown", "unknowns"}
	generatorNoun = doc.Noun{"generator", "generators"}
	lineNoun      = doc.Noun{"line", "lines"}
	candidateNoun = doc.Noun{"G", "G’s"}
)

// agree picks the word that goes with a count.
func agree(n int, one, many string) doc.Text {
	if n == 1 {
		return doc.F(one)
	}
	return doc.F(many)
}
