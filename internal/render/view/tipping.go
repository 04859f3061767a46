package view

import (
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

func tipping(t tropical.Tipping) document.Document {
	s, f := t.System, t.System.A.Semifield()
	letter, side := "a", s.A
	if t.InB {
		letter, side = "b", s.B
	}
	name, now := Entry(letter, t.Row, t.Col), side.At(t.Row, t.Col)
	// The range is written between numbers, so it follows their order.
	low, high := t.Low, t.High
	if f.IsMin() {
		low, high = high, low
	}
	var verdict document.Notice
	exactly := func(format string, args ...any) {
		verdict = notice(document.Good, "%v has a regular solution exactly when %v.",
			Equation(s), document.F(format, args...).With(document.Bold))
	}
	switch {
	case !t.Finite && t.AtZero:
		exactly("$%v = %v$", name, Scalar(f.Zero()))
	case !t.Finite:
		verdict = notice(document.Bad, "**No value** of %v gives %v a regular solution.", name, Equation(s))
	case low == nil && high == nil:
		verdict = notice(document.Good, "**No tipping point.** %v has a regular solution for every %v.",
			Equation(s), anyValue(name, f, t.AtZero))
	case low == nil:
		exactly("$%v ≤ %v$", name, Scalar(high.Value))
	case high == nil:
		exactly("$%v ≥ %v$", name, Scalar(low.Value))
	case low.Value == high.Value:
		exactly("$%v = %v$", name, Scalar(low.Value))
	default:
		exactly("$%v ≤ %v ≤ %v$", Scalar(low.Value), name, Scalar(high.Value))
	}
	present := document.F("The entry is now %v, and all others stay as they are.", Scalar(now))
	if t.Finite && t.Low == nil && t.High != nil && !t.AtZero {
		present = document.F("%v The range leaves out $𝟘 = %v$.", present, Scalar(f.Zero()))
	}
	page := document.Document{verdict, document.Paragraph(present)}
	if !t.Finite {
		lead := document.F("Let %v have any value but $𝟘$.", name)
		page = append(page, proofFold("Why not", lead, s, t.Obstruction, coneRows(s)))
	}
	for k, end := range []*tropical.TippingEnd{low, high} {
		if end == nil {
			continue
		}
		beyond := []string{"smaller", "greater"}[k]
		lead := document.F("Let %v be %v than %v.", name, beyond, Scalar(end.Value))
		if k == 0 || low == nil || low.Value != high.Value {
			page = append(page, paragraph("A solution at $%v = %v$:", name, Scalar(end.Value)),
				vector("$x$", end.X, Unknowns(s)))
		}
		page = append(page, proofFold("Why no "+beyond+" value will do", lead, s, end.Obstruction, coneRows(s)))
	}
	return append(page, conventions(f))
}

func anyValue(name document.Text, f tropical.Semifield, zeroToo bool) document.Text {
	if zeroToo {
		return name
	}
	return document.F("%v but $𝟘 = %v$", name, Scalar(f.Zero()))
}

func tippingEnd(e tropical.TippingEnd) document.Document {
	return document.Document{
		paragraph("The last value with a regular solution is %v:", Scalar(e.Value).With(document.Bold)),
		vector("$x$", e.X, indexed("x").or(rowLabels(e.X))),
	}
}
