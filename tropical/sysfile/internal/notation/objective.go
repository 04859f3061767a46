package notation

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// An Objective is a parsed line such as "minimize: max(x, y) - z".
type Objective struct {
	*parser
	tree     *expr
	maximize bool // as a number, whatever the semifield's order
}

var (
	// A spreadsheet puts quotes round a line that has commas.
	objectiveStart = input.Pattern(`^[ \t,;]*("?)(?i:m(in|ax)imi[sz]e)[ \t]*:`)
	objectiveEnd   = input.Pattern(`^"?[,; \t]*(?:\s*(?i:subject to\b|s\.t\.)[ \t]*:?)?`)
)

// StartsObjective reports whether a line starts with "minimize:" or "maximize:".
func StartsObjective(line string) bool {
	word := strings.TrimLeft(line, " \t,;\"")
	return word != "" && (word[0] == 'm' || word[0] == 'M') && objectiveStart().MatchString(input.Head(line))
}

// TakeObjective parses the objective of a text, if it has one, and returns the
// text with that blank. "minimize: x <= y" is no objective, but a row with a label.
func TakeObjective(in *input.Source, text string) (rest string, found *Objective, err error) {
	rest, offset := text, 0
	for line := range strings.Lines(text) {
		start := offset
		offset += len(line)
		if !StartsObjective(line) {
			continue
		}
		m := objectiveStart().FindStringSubmatch(input.Head(line))
		within := text
		if closing := strings.LastIndexByte(line, '"'); m[1] != "" && closing >= len(m[0]) {
			within = text[:start+closing]
		}
		o := parseObjective(in, within, start+len(m[0]), strings.EqualFold(m[2], "ax"))
		if isRelation(o.tok.Kind) {
			continue
		}
		if !endsStatement(o.tok.Kind) {
			o.unexpected()
		}
		if o.checkCommas(); o.err != nil {
			return "", nil, o.err
		}
		goal := input.Goal{Line: input.LineAt(text, start), Text: text[start:o.previous.End], Read: o.For}
		if err := in.DeclareGoal(goal); err != nil {
			return "", nil, err
		}
		end := o.previous.End + len(objectiveEnd().FindString(text[o.previous.End:]))
		in.Spend(len(text))
		rest, found = rest[:start]+blank(text[start:end])+rest[end:], o
	}
	return rest, found, nil
}

// blank keeps only the lines and the length of a text.
func blank(text string) string {
	blanks := []byte(text)
	for k, c := range blanks {
		if c != '\n' {
			blanks[k] = ' '
		}
	}
	return string(blanks)
}

func parseObjective(in *input.Source, text string, start int, maximize bool) *Objective {
	p := newParser(in, "") // the rest of the text may be a table, whose tokens are not to be counted
	p.Text, p.Pos, p.tok = text, start, lex.Token{Kind: lex.Colon, Start: max(start-1, 0), End: start}
	p.advanceOverLines()
	return &Objective{p, p.side(), maximize}
}

// ParseObjective parses a text that is only the expression of an objective.
func ParseObjective(in *input.Source, text string, maximize bool) (*Objective, error) {
	p := newParser(in, text)
	return &Objective{p, p.expression(), maximize}, p.err
}

// needsMin reports whether the objective, like min(x, y) to be minimized, rules out max-plus by its min.
func (o *Objective) needsMin() bool {
	if o.firstMin == nil || o.firstMax != nil {
		return false
	}
	_, err := newLinearizer(&input.Source{}, o.Text).quotients(o.tree, o.maximize)
	return err != nil
}

// introduce adds the objective's unknowns to those of the constraints.
func (o *Objective) introduce(l *linearizer) error {
	if o == nil {
		return nil
	}
	constrained := len(l.unknowns)
	for todo := []*expr{o.tree}; len(todo) > 0; todo = append(todo[1:], todo[0].operands...) {
		if e := todo[0]; e.kind == lex.Name {
			if _, err := l.column(e.text, e.start); err != nil {
				return err
			}
		}
	}
	if 0 < constrained && constrained < len(l.unknowns) && !l.declared {
		u := l.unknowns[constrained]
		l.Note(input.LineAt(o.Text, u.offset),
			"%s is in the objective, but in no constraint", wording.Quote(u.spelling))
	}
	return nil
}

// For returns the objective in the unknowns of a system. Those with no names answer to x1, x2 and so on.
func (o *Objective) For(s tropical.System) (result tropical.Objective, err error) {
	l := newLinearizer(o.in, o.Text)
	l.juxtaposes, l.unsure = o.tropicalSigns && l.Semifield.Given, o.tropicalSigns && !l.Semifield.Given
	_, n := s.A.Dims()
	names := s.Unknowns()
	for j := range n {
		if len(names) == j {
			names = append(names, "x"+strconv.Itoa(j+1))
		}
		if column, _ := l.column(names[j], 0); int(column) != j {
			return result, input.ErrorAt(o.Text, o.tree.start, "an objective cannot tell the unknowns %s and %s apart",
				wording.Quote(names[column]), wording.Quote(names[j]))
		}
	}
	if !o.tree.variable {
		return result, input.ErrorAt(o.Text, o.tree.start, "the objective has no unknown")
	}
	result.Maximize = o.maximize != l.Field().IsMin()
	all, err := l.quotients(o.tree, result.Maximize)
	switch {
	case errors.Is(err, errNotQuotient):
		return result, o.outsideClass(l, err)
	case err != nil:
		return result, err
	case len(l.unknowns) > n:
		return result, input.ErrorAt(o.Text, l.unknowns[n].offset, "%s is not an unknown of the system, which has %s",
			wording.Quote(l.unknowns[n].spelling), input.QuoteAll(names))
	case len(all) == 0:
		return result, input.ErrorAt(o.Text, o.tree.start, "the objective is infinite everywhere")
	}
	if result.C, result.D, err = l.matrices(merged(all), names); result.Maximize {
		result.C, result.D = result.D, result.C
	}
	return result, err
}

// outsideClass adds to a refusal what would have been accepted.
func (o *Objective) outsideClass(l *linearizer, refusal error) error {
	verb, outer, inner, quotient := "minimize", "max", "max", "differences"
	if o.maximize {
		verb, outer = "maximize", "min"
	}
	sign, term := " - ", "x + 2"
	if l.Field().IsTimes() {
		quotient, sign, term = "quotients", " / ", "2*x"
	}
	if l.Field().IsMin() {
		inner = "min"
	}
	fault := input.AsFault(refusal)
	fault.Err = errors.New(fault.Err.Error() + "; in " + l.Field().String() + " one can " + verb + " the " + outer +
		" of any number of " + quotient + " such as " + inner + "(" + term + ", y)" + sign + inner + "(z, 1)")
	return fault
}

// matrices returns the numerators and the denominators as rows, the former only once if they are all one form.
func (l *linearizer) matrices(all []quotient, names []string) (above, below tropical.Matrix, err error) {
	shared := !slices.ContainsFunc(all, func(q quotient) bool { return !q.above.is(all[0].above) })
	var sides [2][]input.Entry
	rows, n := [2]int{}, len(names)
	for i, q := range all {
		for k, f := range []form{q.above, q.below} {
			if k == 0 && i > 0 && shared {
				continue
			}
			rows[k]++
			for _, term := range f {
				if term.Row = int32(i); term.Col == constantTerm {
					term.Col, names = int32(n), append(names[:n], "𝟙")
				}
				sides[k] = input.Append(l.Source, sides[k], term)
			}
		}
	}
	if above, err = l.FromEntries(rows[0], len(names), sides[0]); err != nil {
		return above, below, err
	}
	if below, err = l.FromEntries(rows[1], len(names), sides[1]); err != nil {
		return above, below, err
	}
	return above.WithLabels(nil, names), below.WithLabels(nil, names), nil
}
