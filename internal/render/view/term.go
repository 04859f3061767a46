package view

import (
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

func bareTerm(t tropical.Term) document.Document {
	return document.Document{paragraph("Row %v, column %v: %v.", t.Row+1, t.Col+1, Scalar(t.Value))}
}

func bareTerms(terms []tropical.Term) document.Document {
	return document.Document{document.Table{
		Columns: []document.Column{numeric("Row"), numeric("Column"), numeric("Entry")},
		Len:     len(terms), Noun: wording.Noun{"entry", "entries"},
		Row: func(k int) document.Row {
			t := terms[k]
			return document.Row{Cells: []document.Text{numbers(t.Row), numbers(t.Col), Scalar(t.Value)}}
		},
	}}
}
