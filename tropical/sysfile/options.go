package sysfile

import (
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// An Option tells a reader something that the file leaves open.
type Option func(*config)

type config input.Source

func configure(file string, opts []Option) *input.Source {
	in := &input.Source{File: file, Frame: &input.Frame{}}
	for _, opt := range opts {
		if opt != nil {
			opt((*config)(in))
		}
	}
	return in
}

// WithSemifield names the semifield of a file that does not say. The default
// is max-plus, or min-plus for ordinary notation that uses min alone. It
// outranks a mention in a title or a comment, but a file that has a line or a
// key for another semifield is refused.
func WithSemifield(s tropical.Semifield) Option {
	return func(in *config) { in.Semifield = input.State(s) }
}

// WithRelation gives the relation between Ax and Bx, in the semifield's order,
// for a file that does not say. The default is [tropical.Leq]. It outranks
// a formula in a title or a comment, but a file that has a line or a key for
// another relation is refused.
func WithRelation(r tropical.Relation) Option {
	return func(in *config) { in.Relation = input.State(r) }
}

// WithHeader says whether the first row of a table names its columns.
func WithHeader(present bool) Option { return func(in *config) { in.Header = input.State(present) } }

// WithRowLabels says whether the first column of a table names its rows.
func WithRowLabels(present bool) Option {
	return func(in *config) { in.RowLabels = input.State(present) }
}

// WithEncoding names the encoding of a file that has no byte-order mark, such
// as "windows-1251", "shift_jis" or "macintosh".
func WithEncoding(name string) Option { return func(in *config) { in.Encoding = name } }

// WithSeparator gives the character between the cells of a table. A space
// stands for any run of blanks.
func WithSeparator(separator rune) Option { return func(in *config) { in.Separator = separator } }

// WithDecimal gives the decimal mark, '.' or ','. In a table the other one may
// then group thousands.
func WithDecimal(mark rune) Option { return func(in *config) { in.Decimal = mark } }

// WithName picks one part of a file that holds several: a sheet of a workbook,
// a variable in pasted text, or a key of a JSON object such as "A" or "points".
func WithName(name string) Option { return func(in *config) { in.Name = name } }

// WithSparse reads an empty cell of a table as 𝟘 instead of refusing it. The
// table needs a header and row labels, since only they can show its size.
func WithSparse() Option { return func(in *config) { in.Sparse = true } }

// WithTriplets says whether each table is a list of "row, column, weight": the
// entries of a sparse matrix, whose others are 𝟘. Rows and columns are named, or
// numbered from 1; from 0 if any index of the system is 0.
func WithTriplets(listed bool) Option { return func(in *config) { in.Triplets = input.State(listed) } }

// WithLiteral keeps every digit of a number such as 1.000000000000000056e-01.
// Without it, a table whose long numbers are all prints of float64s is read as
// [tropical.Semifield.FromFloats] would read those, which makes that one 0.1.
func WithLiteral() Option { return func(in *config) { in.Literal = true } }

// WithNotes has the reader call tell with each thing that it assumed or left
// out, such as a code page or a title line. A reader that can tell makes a few
// likely assumptions about names, never about numbers; without this option it
// refuses those files instead.
func WithNotes(tell func(note string)) Option { return func(in *config) { in.Notes = tell } }
