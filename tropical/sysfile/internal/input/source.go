// Package input is what all readers share: the settings of one input, errors
// with a place, and the limits on size.
package input

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/memory"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// Stated is a setting that may have been left unsaid.
type Stated[T comparable] struct {
	Value T
	Given bool
}

// State returns a setting that was given.
func State[T comparable](value T) Stated[T] { return Stated[T]{value, true} }

// Is reports whether the setting was given as value.
func (s Stated[T]) Is(value T) bool { return s.Given && s.Value == value }

// A Source is one input being read, with what the options and its own text have said of it.
type Source struct {
	Semifield Stated[tropical.Semifield]
	Relation  Stated[tropical.Relation]
	Header    Stated[bool]
	RowLabels Stated[bool]
	Encoding  string
	Separator rune
	Decimal   rune
	Name      string
	Sparse    bool
	Triplets  Stated[bool]
	Literal   bool
	Notes     func(string)
	Objective *tropical.Objective // where the caller wants it

	File      string // for messages, and for its extension
	Preferred string // the part to take from a file of several, when name is not given
	Digits    int    // of the long numbers read so far
	Frame     *Frame // of the lists of triplets read so far
	Goal      *Goal  // the objective that the input states

	budget   memory.Budget
	told     map[string]bool // the notes so far
	passages []passage
	mentions []mention          // the first of each kind
	heard    tropical.Semifield // from them
}

// Field returns the semifield, which is max-plus until another is stated.
func (in *Source) Field() tropical.Semifield {
	if in.Semifield.Given {
		return in.Semifield.Value
	}
	return in.heard
}

// The options, as messages name them to users of the commands and of Go alike.
const (
	FixSemifield = "--semifield (in Go, sysfile.WithSemifield)"
	FixRelation  = "--relation (in Go, sysfile.WithRelation)"
	FixTriplets  = "--triplets or --triplets=no (in Go, sysfile.WithTriplets)"
	FixLiteral   = "--literal (in Go, sysfile.WithLiteral)"
	FixHeader    = "--header=yes or --header=no (in Go, sysfile.WithHeader)"
	FixRowLabels = "--row-labels=yes or --row-labels=no (in Go, sysfile.WithRowLabels)"
	FixEncoding  = "--encoding (in Go, sysfile.WithEncoding)"
	FixSeparator = "--separator (in Go, sysfile.WithSeparator)"
	FixDecimal   = "--decimal=point or --decimal=comma (in Go, sysfile.WithDecimal)"
	FixName      = "--name (in Go, sysfile.WithName)"
	FixSparse    = "--sparse (in Go, sysfile.WithSparse)"
)

func (in *Source) validate() error {
	if _, err := tropical.ParseSemifield(in.Field().String()); err != nil {
		return Unprefixed(err)
	}
	if in.Decimal != 0 && in.Decimal != '.' && in.Decimal != ',' {
		return fmt.Errorf("the decimal mark must be '.' or ',', not %q", in.Decimal)
	}
	if s := in.Separator; s == '"' || s == '\n' || s == '\r' || s == '.' || s == '-' || s < 0 || '0' <= s && s <= '9' {
		return fmt.Errorf("%q cannot separate cells", s)
	}
	return nil
}

// Note tells the listener, if there is one, of something harmless.
func (in *Source) Note(line int, format string, args ...any) {
	in.tell(&Fault{File: in.File, Line: line, Err: fmt.Errorf(format, args...)})
}

// tell gives each note once, though a matrix may be read twice.
func (in *Source) tell(note *Fault) {
	if text := note.Error(); in.Notes != nil && !in.told[text] {
		if in.told == nil {
			in.told = map[string]bool{}
		}
		in.told[text] = true
		in.Notes(text)
	}
}

// Assume settles a doubt by the likely reading if there is a listener to tell,
// and otherwise returns the doubt as an error: nothing is guessed in silence.
func (in *Source) Assume(line int, doubt, reading, fix string) error {
	if in.Notes == nil {
		return ErrorOnLine(line, "%s; %s", doubt, fix)
	}
	in.Note(line, "%s; %s; if that is wrong, %s", doubt, reading, fix)
	return nil
}

// DeclareSemifield records the semifield that the file itself names.
func (in *Source) DeclareSemifield(name string) error {
	s, err := tropical.ParseSemifield(name)
	if err != nil {
		return Unprefixed(err)
	}
	if in.Semifield.Given && in.Semifield.Value != s {
		return fmt.Errorf("the semifield here is %v, but %v was asked for", s, in.Semifield.Value)
	}
	in.Semifield = State(s)
	return nil
}

// DeclareRelation records the relation that the file itself states.
func (in *Source) DeclareRelation(sign string) error {
	r, ok := relations[strings.TrimSpace(sign)]
	if !ok {
		return fmt.Errorf("unknown relation %s: use <=, >= or =", wording.Quote(sign))
	}
	if in.Relation.Given && in.Relation.Value != r {
		return fmt.Errorf("the relation here is %v, but %v was asked for", r, in.Relation.Value)
	}
	in.Relation = State(r)
	return nil
}

var relations = map[string]tropical.Relation{
	"<=": tropical.Leq, "≤": tropical.Leq, ">=": tropical.Geq, "≥": tropical.Geq, "=": tropical.Eq, "==": tropical.Eq,
}

var settingLine = Pattern(`^\s*(?:\$\$)?([#%]|//)?\s*"?(?i:(semifield|` +
	`relation))"?\s*([:=,;\t])\s*"?([^"#%,;\t]*?)"?[\s,;]*(?:[#%].*)?$`)

// TakeSettings applies lines such as "semifield: min-plus", and returns the text with them blank.
func (in *Source) TakeSettings(text string) (string, error) {
	if strings.Count(text, "\n") > MaxLines {
		return "", fmt.Errorf("the text is over the limit of %d lines", MaxLines)
	}
	return in.BlankLines(text, func(number int, line string) (bool, error) {
		word := strings.TrimLeft(line, " \t$#%/\"")
		if len(word) < 9 || len(line) > 1000 ||
			!strings.EqualFold(word[:8], "semifiel") && !strings.EqualFold(word[:8], "relation") {
			return false, nil
		}
		m := settingLine().FindStringSubmatch(line)
		if m == nil {
			return false, nil
		}
		declare := (*Source).DeclareSemifield
		if strings.EqualFold(m[2], "relation") {
			declare = (*Source).DeclareRelation
		}
		// A comment or a header may start with the same word.
		if err := declare(&Source{}, m[4]); err != nil && (m[1] != "" || m[3] != ":") {
			return false, nil
		}
		return true, PlaceOnLine(number, declare(in, m[4]))
	})
}

// BlankLines empties the lines for which take is true. The others keep their numbers.
func (in *Source) BlankLines(text string, take func(number int, line string) (bool, error)) (string, error) {
	var rest strings.Builder
	number, offset, copied := 0, 0, 0
	for whole := range strings.Lines(text) {
		number++
		line := strings.TrimSuffix(whole, "\n")
		if taken, err := take(number, line); err != nil {
			return "", err
		} else if taken {
			if copied == 0 {
				in.Spend(len(text))
				rest.Grow(len(text))
			}
			rest.WriteString(text[copied:offset])
			copied = offset + len(line)
		}
		offset += len(whole)
	}
	if copied == 0 {
		return text, nil
	}
	rest.WriteString(text[copied:])
	return rest.String(), nil
}

// HasExtension reports whether the file's name ends in one of these.
func (in *Source) HasExtension(extensions ...string) bool {
	for _, extension := range extensions {
		if strings.EqualFold(filepath.Ext(in.File), extension) {
			return true
		}
	}
	return false
}
