package exercise

import (
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/internal/view"
)

// Render shows the question and its data, and nothing of the answer.
func (e Exercise) Render() display.Bundle {
	if e.kind == nil {
		return display.Bundle{"text/plain": "an exercise that was never posed"}
	}
	heading := doc.F("**%v** (%v, %v). %v", e.name, doc.Noun{"point", "points"}.Count(e.points), e.given[0].Semifield(), doc.F(e.kind.question))
	var data doc.Beside
	for i, name := range e.kind.shown {
		data = append(data, view.Matrix(doc.Name(name), e.given[i]))
	}
	document := doc.Document{doc.Paragraph(heading)}
	if data != nil {
		document = append(document, data)
	}
	return document.Bundle()
}

// String returns the question and its data as text.
func (e Exercise) String() string { return e.Render()["text/plain"] }

// Render shows the verdict and the feedback.
func (r Result) Render() display.Bundle {
	tone := doc.Neutral
	if r.Correct {
		tone = doc.Good
	} else if r.Answered {
		tone = doc.Bad
	}
	verdict, detail := r.words()
	return doc.Document{doc.Notice{Tone: tone, Text: doc.F("**%v**%v", verdict, detail)}}.Bundle()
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
