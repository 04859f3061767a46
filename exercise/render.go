package exercise

import (
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
)

// Render shows the question and its data, and nothing of the answer.
func (e Exercise) Render() display.Bundle {
	if e.kind == nil {
		return display.Bundle{"text/plain": "an exercise that was never posed"}
	}
	heading := document.F("**%v** (%v, %v). %v", e.name, wording.Noun{"point", "points"}.Count(e.points), e.given[0].Semifield(), document.F(e.kind.question))
	var data document.Beside
	for i, name := range e.kind.shown {
		data = append(data, view.Matrix(document.Name(name), e.given[i]))
	}
	document := document.Document{document.Paragraph(heading)}
	if data != nil {
		document = append(document, data)
	}
	return document.Bundle()
}

// String returns the question and its data as text.
func (e Exercise) String() string { return e.Render()["text/plain"] }

// Render shows the verdict and the feedback.
func (r Result) Render() display.Bundle {
	tone := document.Neutral
	if r.Correct {
		tone = document.Good
	} else if r.Answered {
		tone = document.Bad
	}
	verdict, detail := r.words()
	return document.Document{document.Notice{Tone: tone, Text: document.F("**%v**%v", verdict, detail)}}.Bundle()
}

// String returns the verdict and the feedback as one line.
func (r Result) String() string {
	verdict, detail := r.words()
	return verdict + detail
}

func (r Result) words() (verdict, detail string) {
	switch {
	case r.Correct:
		return r.Name + ": correct.", ""
	case r.Answered:
		return r.Name + ": not yet,", " " + strings.TrimSuffix(r.Feedback, ".") + "."
	}
	return r.Name + ": no answer yet.", ""
}
