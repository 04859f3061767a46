// Package view describes the values of package tropical as documents.
//
// Labels and indices count from 1, as in the paper. Between symbols ≤ is the
// semifield's order, and between numbers it is the ordinary one.
package view

import (
	"reflect"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// A view describes the values of one type.
type view struct {
	of       reflect.Type
	describe func(reflect.Value) document.Document
}

// always is the view of a type whose zero value means something.
func always[T any](describe func(T) document.Document) view {
	return view{reflect.TypeFor[T](), func(v reflect.Value) document.Document { return describe(v.Interface().(T)) }}
}

// result is the view of a type whose zero value no computation returns. It must
// not be read as an answer such as "no solution".
func result[T any](describe func(T) document.Document) view {
	return view{reflect.TypeFor[T](), func(v reflect.Value) document.Document {
		if v.IsZero() {
			return document.Document{document.Paragraph(document.F("An empty %v: nothing has been computed.", v.Type()))}
		}
		return describe(v.Interface().(T))
	}}
}

var views = []view{
	always(func(x tropical.Scalar) document.Document { return document.Document{document.Value(Scalar(x))} }),
	always(scalars), always(bareMatrix), always(bareCycle), always(progress), always(count),
	result(system), result(refinement), result(solution), result(derivation), result(candidate),
	always(candidates), always(choice), always(choices), result(cut), always(origin), always(origins),
	result(worksheet), result(hint), result(worksheetEntry), always(bareBranch), always(bareBranches),
	always(bareTerm), always(bareTerms),
	result(feasibility), result(obstacle), always(obstacles),
	result(oneSided), result(fixedPoint), result(separated), result(optimum),
	result(spectrum), result(eigenspace), result(cycleMean), result(determinant),
	result(membership), result(comparison),
}

// Of describes a value of package tropical, a pointer to one, or a slice or
// array of either. For any other value it returns false.
func Of(value any) (document.Document, bool) {
	describe := describer(reflect.TypeOf(value), 0)
	if describe == nil {
		return nil, false
	}
	return describe(reflect.ValueOf(value)), true
}

func describer(t reflect.Type, depth int) func(reflect.Value) document.Document {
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
	return func(v reflect.Value) document.Document {
		switch {
		case v.Kind() == reflect.Pointer && v.IsNil():
			return document.Document{document.Paragraph(document.F("A nil %v.", t))}
		case v.Kind() == reflect.Pointer:
			return element(v.Elem())
		case v.Len() == 0:
			return emptyList(t)
		}
		return document.Document{document.Sequence{Len: v.Len(), Noun: wording.Noun{"element", "elements"}, Item: func(i int) document.Document {
			return append(document.Document{document.Heading(document.F("%v of %v", i+1, v.Len()))}, element(v.Index(i))...)
		}}}
	}
}

func emptyList(t reflect.Type) document.Document {
	return document.Document{document.Paragraph(document.F("An empty %v.", t))}
}

func notice(tone document.Tone, format string, args ...any) document.Notice {
	return document.Notice{Tone: tone, Text: document.F(format, args...)}
}

func paragraph(format string, args ...any) document.Paragraph {
	return document.Paragraph(document.F(format, args...))
}

func heading(format string, args ...any) document.Heading {
	return document.Heading(document.F(format, args...))
}

func note(format string, args ...any) document.Note {
	return document.Note(document.F(format, args...))
}

// column heads a column of words, and numeric one of numbers.
func column(head string) document.Column { return document.Column{Head: document.F(head)} }
func numeric(head string) document.Column {
	return document.Column{Head: document.F(head), Right: true}
}

var (
	rowNoun       = wording.Noun{"row", "rows"}
	columnNoun    = wording.Noun{"column", "columns"}
	unknownNoun   = wording.Noun{"unknown", "unknowns"}
	generatorNoun = wording.Noun{"generator", "generators"}
	lineNoun      = wording.Noun{"line", "lines"}
	candidateNoun = wording.Noun{"G", "G’s"}
)

// agree picks the word that goes with a count.
func agree(n int, one, many string) document.Text {
	if n == 1 {
		return document.F(one)
	}
	return document.F(many)
}
