package display

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
)

// Render returns the forms in which v is displayed. A value of package
// tropical, a pointer to one or a slice of them has HTML, aligned plain text and
// LaTeX. A [Bundle] or [Renderer] is shown as it asks, and anything else as
// fmt's %v prints it. A large value is elided, with a count of what is hidden,
// so that the result stays under a megabyte.
func Render(v any) Bundle {
	switch v := v.(type) {
	case Bundle:
		return withPlainText(v)
	case Renderer:
		if pointer := reflect.ValueOf(v); pointer.Kind() == reflect.Pointer && pointer.IsNil() {
			return Bundle{mimePlain: "<nil>"}
		}
		return withPlainText(v.Render())
	}
	if bundle, ok := renderTropical(v); ok {
		return bundle
	}
	return Bundle{mimePlain: plainText(v)}
}

func renderTropical(v any) (bundle Bundle, ok bool) {
	// Results have exported fields, so a user can make one whose parts do not fit.
	defer func() {
		if problem := recover(); problem != nil {
			warning := document.F("**The parts of this %v do not fit together,** so it cannot be shown: %v", fmt.Sprintf("%T", v), problem)
			bundle, ok = document.Document{document.Notice{Tone: document.Bad, Text: warning}}.Bundle(), true
		}
	}()
	document, ok := view.Of(v)
	if !ok {
		return nil, false
	}
	return document.Bundle(), true
}

// withPlainText gives a bundle the one form that every front end can show.
func withPlainText(b Bundle) Bundle {
	if _, ok := b[mimePlain]; ok {
		return b
	}
	complete := Bundle{mimePlain: ""}
	for mime, content := range b {
		complete[mime], complete[mimePlain] = content, "[rich output]"
	}
	return complete
}

// ToLaTeX returns the LaTeX of a value, to paste into a paper. It needs only the
// packages amsmath and amssymb. Of a result of package tropical nothing is
// elided. A value that has no LaTeX of its own is set as the text that it prints.
func ToLaTeX(v any) string {
	bundle := Render(v)
	page, isTropical := view.Of(v)
	if source, ok := bundle[mimeLaTeX]; ok && !isTropical {
		return strings.TrimSuffix(strings.TrimPrefix(source, document.EmptyFormula), document.EmptyFormula)
	}
	if !isTropical {
		page = document.Document{document.Paragraph(document.Literal(bundle[mimePlain]))}
		if isNumber(v) {
			page = document.Document{document.Value(cell(v))}
		}
	}
	var source strings.Builder
	if err := page.Write(&source, document.LaTeX); err != nil {
		unwind.With(err)
	}
	return strings.TrimSuffix(source.String(), "\n")
}
