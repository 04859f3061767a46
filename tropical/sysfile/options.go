package sysfile

import (
	"fmt"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// An Option tells a reader something that the file leaves open.
type Option func(*config)

// stated is a setting that may have been left unsaid.
type stated[T comparable] struct {
	value T
	given bool
}

func state[T comparable](value T) stated[T] { return stated[T]{value, true} }

func (s stated[T]) is(value T) bool { return s.given && s.value == value }

type config struct {
	semifield stated[tropical.Semifield]
	relation  stated[tropical.Relation]
	header    stated[bool]
	rowLabels stated[bool]
	encoding  string
	separator rune
	decimal   rune
	name      string
	sparse    bool
	notes     func(string)

	file      string // for messages, and for its extension
	preferred string // the part to take from a file of several, when name is not given
	digits    int    // of the long numbers read so far
}

func configure(file string, opts []Option) *config {
	c := &config{file: file}
	for _, opt := range opts {
		if opt != nil {
			opt(c)
		}
	}
	return c
}

func (c *config) field() tropical.Semifield { return c.semifield.value }

// WithSemifield names the semifield of a file that does not say. The default
// is max-plus, or min-plus for ordinary notation that uses min alone. A file
// that names another semifield is refused.
func WithSemifield(s tropical.Semifield) Option {
	return func(c *config) { c.semifield = state(s) }
}

// WithRelation gives the relation between Ax and Bx, in the semifield's order,
// for a file that does not say. The default is [tropical.Leq]. A file that
// states another relation is refused.
func WithRelation(r tropical.Relation) Option {
	return func(c *config) { c.relation = state(r) }
}

// WithHeader says whether the first row of a table names its columns.
func WithHeader(present bool) Option { return func(c *config) { c.header = state(present) } }

// WithRowLabels says whether the first column of a table names its rows.
func WithRowLabels(present bool) Option { return func(c *config) { c.rowLabels = state(present) } }

// WithEncoding names the encoding of a file that has no byte-order mark, such
// as "windows-1251", "shift_jis" or "macintosh".
func WithEncoding(name string) Option { return func(c *config) { c.encoding = name } }

// WithSeparator gives the character between the cells of a table. A space
// stands for any run of blanks.
func WithSeparator(separator rune) Option { return func(c *config) { c.separator = separator } }

// WithDecimal gives the decimal mark, '.' or ','. In a table the other one may
// then group thousands.
func WithDecimal(mark rune) Option { return func(c *config) { c.decimal = mark } }

// WithName picks one part of a file that holds several: a sheet of a workbook,
// a variable in pasted text, or a key of a JSON object such as "A" or "points".
func WithName(name string) Option { return func(c *config) { c.name = name } }

// WithSparse reads an empty cell of a table as 𝟘 instead of refusing it. The
// table needs a header and row labels, since only they can show its size.
func WithSparse() Option { return func(c *config) { c.sparse = true } }

// WithNotes has the reader call tell with each thing that it assumed or left
// out, such as a code page or a title line. A reader that can tell makes a few
// likely assumptions about names, never about numbers; without this option it
// refuses those files instead.
func WithNotes(tell func(note string)) Option { return func(c *config) { c.notes = tell } }

// The options, as messages name them to users of the commands and of Go alike.
const (
	fixSemifield = "--semifield (in Go, sysfile.WithSemifield)"
	fixHeader    = "--header=yes or --header=no (in Go, sysfile.WithHeader)"
	fixRowLabels = "--row-labels=yes or --row-labels=no (in Go, sysfile.WithRowLabels)"
	fixEncoding  = "--encoding (in Go, sysfile.WithEncoding)"
	fixSeparator = "--separator (in Go, sysfile.WithSeparator)"
	fixDecimal   = "--decimal=point or --decimal=comma (in Go, sysfile.WithDecimal)"
	fixName      = "--name (in Go, sysfile.WithName)"
	fixSparse    = "--sparse (in Go, sysfile.WithSparse)"
)

func (c *config) validate() error {
	if _, err := tropical.ParseSemifield(c.field().String()); err != nil {
		return unprefixed(err)
	}
	if c.decimal != 0 && c.decimal != '.' && c.decimal != ',' {
		return fmt.Errorf("the decimal mark must be '.' or ',', not %q", c.decimal)
	}
	if s := c.separator; s == '"' || s == '\n' || s == '\r' || s == '.' || s == '-' || s < 0 || '0' <= s && s <= '9' {
		return fmt.Errorf("%q cannot separate cells", s)
	}
	return nil
}

// note tells the listener, if there is one, of something harmless.
func (c *config) note(line int, format string, args ...any) {
	if c.notes != nil {
		c.notes((&Error{File: c.file, Line: line, Err: fmt.Errorf(format, args...)}).Error())
	}
}

// assume settles a doubt by the likely reading if there is a listener to tell,
// and otherwise returns the doubt as an error: nothing is guessed in silence.
func (c *config) assume(line int, doubt, reading, fix string) error {
	if c.notes == nil {
		return errorOnLine(line, "%s; %s", doubt, fix)
	}
	c.note(line, "%s; %s; if that is wrong, %s", doubt, reading, fix)
	return nil
}

// declareSemifield records the semifield that the file itself names.
func (c *config) declareSemifield(name string) error {
	s, err := tropical.ParseSemifield(name)
	if err != nil {
		return unprefixed(err)
	}
	if c.semifield.given && c.semifield.value != s {
		return fmt.Errorf("the semifield here is %v, but %v was asked for", s, c.semifield.value)
	}
	c.semifield = state(s)
	return nil
}

// declareRelation records the relation that the file itself states.
func (c *config) declareRelation(sign string) error {
	r, ok := relations[strings.TrimSpace(sign)]
	if !ok {
		return fmt.Errorf("unknown relation %s: use <=, >= or =", wording.Quote(sign))
	}
	if c.relation.given && c.relation.value != r {
		return fmt.Errorf("the relation here is %v, but %v was asked for", r, c.relation.value)
	}
	c.relation = state(r)
	return nil
}

var relations = map[string]tropical.Relation{
	"<=": tropical.Leq, "≤": tropical.Leq, ">=": tropical.Geq, "≥": tropical.Geq, "=": tropical.Eq, "==": tropical.Eq,
}
