// Package document is a small document model with three writers: HTML, aligned
// plain text and LaTeX. It knows nothing of tropical algebra.
//
// A [Document] describes its matrices, tables and lists by functions, so
// building one costs nothing however large the value is. [Document.Bundle]
// reads only the part that fits in a notebook, and [Document.Write] reads all.
//
// No text is ever taken as HTML or LaTeX: every writer escapes everything.
package document

import "github.com/tropkernel/tropkernel/internal/base/wording"

// A Document is a sequence of blocks.
type Document []Block

// A Block is one of the block types of this package.
type Block interface{ block() }

// A Heading opens a section.
type Heading Text

// A Paragraph is running text.
type Paragraph Text

// A Note is a paragraph of small print.
type Note Text

// A Value is one expression on its own, such as a scalar. LaTeX sets all of it
// as mathematics.
type Value Text

// A Tone tells what kind of news a notice is. It only adds colour, so the
// words must say it too.
type Tone uint8

// The tones.
const (
	Neutral Tone = iota
	Good
	Bad
	Warning
)

// A Notice is a paragraph that stands out, such as a verdict.
type Notice struct {
	Tone Tone
	Text Text
}

// A Bar shows how much of some work is done.
type Bar struct {
	Fraction float64
	Text     Text
}

// A List has one item to a line.
type List struct {
	Len     int
	Item    func(i int) Text
	Noun    wording.Noun // what an item is, to count those left out
	Bullets bool
}

// Bullets returns the bulleted list of the items.
func Bullets(items ...Text) List {
	return List{Len: len(items), Item: func(i int) Text { return items[i] }, Noun: wording.Noun{"item", "items"}, Bullets: true}
}

// A Sequence is many documents, one after another.
type Sequence struct {
	Len  int
	Item func(i int) Document
	Noun wording.Noun
}

// Beside sets matrices side by side, as far as there is room.
type Beside []Matrix

// A Fold is a part that HTML hides until its summary is clicked.
type Fold struct {
	Summary Text
	Body    Document
}

// Labelling tells which formats show the labels of a matrix.
type Labelling uint8

// The ways to label a matrix. HTML always shows labels.
const (
	Numbered  Labelling = iota // only in HTML, so that the text can be pasted into code
	Helpful                    // also in plain text; LaTeX stays as a paper would print it
	Essential                  // everywhere
)

// A Matrix is a grid of right-aligned entries between brackets.
type Matrix struct {
	Name       Text   // as in "Name = […]"; optional
	Caption    Text   // heads a matrix with no name, in HTML only
	Legend     Text   // follows the matrix, in HTML only
	Comment    string // in LaTeX only
	Rows, Cols int
	At         func(i, j int) Text

	Labelling          Labelling
	RowLabel, ColLabel func(int) Text // nil for numbers
	FootLabel          Text
	Foot               func(j int) Text // an optional row under the brackets, shown with the labels
}

// A Column heads a column of a table.
type Column struct {
	Head  Text
	Right bool // align to the right, as numbers do
}

// A Table has a row for each of many things.
type Table struct {
	Caption Text
	Columns []Column
	Len     int
	Row     func(i int) Row
	Noun    wording.Noun
}

// A Row is a row of a table. It may have fewer cells than there are columns.
type Row struct {
	Cells   []Text
	Tone    Tone
	Details func() Document // what a click on the row unfolds; optional
}

func (r Row) cell(j int) Text {
	if j < len(r.Cells) {
		return r.Cells[j]
	}
	return nil
}

func (Heading) block()   {}
func (Paragraph) block() {}
func (Note) block()      {}
func (Value) block()     {}
func (Notice) block()    {}
func (Bar) block()       {}
func (List) block()      {}
func (Sequence) block()  {}
func (Beside) block()    {}
func (Fold) block()      {}
func (Matrix) block()    {}
func (Table) block()     {}
