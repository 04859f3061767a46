// Package jsonfile reads problems, matrices and the output of the commands in JSON.
package jsonfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// A object is a problem, a matrix, or what a command printed.
type object struct {
	*input.Source
	text   string
	fields []field
}

var (
	systemKeys = []string{"semifield", "relation", "A", "B", "c", "d", "names", "rows"}
	matrixKeys = []string{"semifield", "matrix", "rows", "columns"}
	// Under these keys the commands print vectors, which are the columns of a matrix.
	columnKeys = []string{"generators", "points", "rays"}
)

// at returns a scanner at the value of a key, or nil if that is absent or null.
func (o *object) at(key string) *scanner {
	for _, f := range o.fields {
		if s := (scanner{o.text, f.value}); f.key == key && s.word() != "null" {
			return &scanner{o.text, f.value}
		}
	}
	return nil
}

// checkKeys refuses a key that is in neither list. Its message, which saved notebooks hold, has only the first.
func (o *object) checkKeys(known []string, more ...string) error {
	all := slices.Concat(known, more)
	for _, f := range o.fields {
		if slices.Contains(all, f.key) {
			continue
		}
		if k := slices.IndexFunc(all, func(key string) bool { return resembles(key, f.key) }); k >= 0 {
			return input.ErrorAt(o.text, f.keyAt, "unknown key %s: did you mean %q?", wording.Quote(f.key), all[k])
		}
		return input.ErrorAt(o.text, f.keyAt, "unknown key %s: the keys are %s",
			wording.Quote(f.key), input.QuoteAll(known))
	}
	return nil
}

// resembles reports whether typed differs from key in case, or in a couple of neighbouring letters.
func resembles(key, typed string) bool {
	a, b := strings.ToLower(key), strings.ToLower(strings.TrimSpace(typed))
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a+b == "" || len(key) > 4 && max(len(a), len(b)) <= 2
}

// setting passes the string under key, if there is one, to declare.
func (o *object) setting(key string, declare func(string) error) error {
	s := o.at(key)
	if s == nil {
		return nil
	}
	start := s.pos
	if s.peek() != '"' {
		return input.ErrorAt(o.text, start, "%q must be a string", key)
	}
	value, _ := s.quoted() // the whole text is known to be valid
	if err := declare(value); err != nil {
		return input.ErrorAt(o.text, start, "%w", err)
	}
	return nil
}

// System reads a problem.
func System(in *input.Source, text string) (s tropical.System, err error) {
	o := &object{Source: in, text: text}
	if o.fields, err = (&scanner{text: text}).object(); err != nil {
		return s, err
	}
	if err := o.checkProblem(); err != nil {
		return s, err
	}
	if err := o.setting("semifield", o.DeclareSemifield); err != nil {
		return s, err
	}
	if err := o.setting("relation", o.DeclareRelation); err != nil {
		return s, err
	}
	matrices := map[string]tropical.Matrix{}
	for _, key := range []string{"A", "B", "c", "d"} {
		if o.at(key) != nil {
			if matrices[key], err = o.named(key); err != nil {
				return s, err
			}
		} else if key == "A" || key == "B" {
			return s, fmt.Errorf(`the key %q is missing: a problem is {"A": [[…], …], "B": [[…], …]}`, key)
		}
	}
	return assemble.System(o.Source, matrices)
}

// Parts returns the matrices of an object.
func Parts(in *input.Source, text string) (parts []assemble.Part, err error) {
	o := &object{Source: in, text: text}
	if o.fields, err = (&scanner{text: text}).object(); err != nil {
		return nil, err
	}
	for _, key := range slices.Concat([]string{"matrix", "A", "B", "c", "d", "solution"}, columnKeys) {
		if o.at(key) != nil {
			parts = append(parts, assemble.Part{Name: key,
				Read: func() (tropical.Matrix, error) { return o.named(key) }, Unlabelled: true})
		}
	}
	switch {
	case o.at("regular") != nil: // a command's output, which may have any further keys
	case o.at("matrix") != nil:
		err = o.checkKeys(matrixKeys)
	default:
		err = o.checkProblem()
	}
	if err == nil {
		err = o.setting("semifield", o.DeclareSemifield)
	}
	return parts, err
}

// named reads the matrix or vector under a key, with its labels.
func (o *object) named(key string) (m tropical.Matrix, err error) {
	names := "names"
	if o.at(names) == nil {
		names = "dimension" // printed beside an empty list of generators
	}
	s, rowKey, columnKey := o.at(key), "rows", names
	switch {
	case key == "c" || key == "d":
		m, err = o.vector(s)
		return m, input.Within(key, err)
	case key == "solution":
		m, err = o.vector(s)
		rowKey, columnKey = names, ""
	case slices.Contains(columnKeys, key):
		m, err = o.rows(s)
		m, rowKey, columnKey = m.T(), names, ""
	case key == "matrix":
		m, err = o.rows(s)
		columnKey = "columns"
	default:
		m, err = o.rows(s)
	}
	if err != nil {
		return m, input.Within(key, err)
	}
	rows, cols := m.Dims()
	empty := rows+cols == 0
	rowLabels, err := o.labels(rowKey, &rows, empty)
	if err != nil {
		return m, err
	}
	columnLabels, err := o.labels(columnKey, &cols, empty)
	switch {
	case err != nil:
		return m, err
	case empty && rows > 0 && cols > 0:
		return m, input.ErrorAt(o.text, s.pos, "%s is empty, but should be %d × %d", key, rows, cols)
	case empty:
		m = o.Field().Zeros(rows, cols)
	}
	return m.WithLabels(rowLabels, columnLabels), nil
}

// labels reads a list of names, or only their number. That must be *count,
// unless the matrix is written [] and so leaves its size open.
func (o *object) labels(key string, count *int, open bool) (names []string, err error) {
	s := o.at(key)
	if s == nil || key == "" {
		return nil, nil
	}
	start, n := s.pos, 0
	if s.peek() == '[' {
		err = s.each(']', func() error {
			if s.peek() != '"' || len(names) == input.MaxLines {
				return errors.New("not a name")
			}
			name, err := s.quoted()
			names = input.Append(o.Source, names, name)
			return err
		})
		n = len(names)
	} else {
		n, err = strconv.Atoi(s.word())
	}
	switch {
	case err != nil || n < 0 || n > input.MaxLines:
		return nil, input.ErrorAt(o.text, start, "%q must be a list of at most %d names, each a string",
			key, input.MaxLines)
	case open:
		*count = n
	case n != *count:
		return nil, input.ErrorAt(o.text, start, "%q has %s, but the matrix needs %d",
			key, wording.Count(n, "name", "names"), *count)
	}
	return names, nil
}

// rows reads an array of arrays of entries.
func (o *object) rows(s *scanner) (tropical.Matrix, error) {
	if s.peek() != '[' {
		return tropical.Matrix{},
			input.ErrorAt(o.text, s.pos, "a matrix is a list of rows, such as [[0, 1], [null, 2]]")
	}
	var starts []int
	cols := 0
	err := s.each(']', func() error {
		if s.peek() != '[' {
			return input.ErrorAt(o.text, s.pos, "row %d must be a list of entries, such as [0, 1]", len(starts)+1)
		}
		start := s.pos
		length := s.count()
		if len(starts) == 0 {
			cols = length
		} else if length != cols {
			return input.ErrorOnLine(input.LineAt(o.text, start), "%w", tables.RaggedError(len(starts), length, cols))
		}
		starts = input.Append(o.Source, starts, start)
		return input.CheckSize(len(starts), cols)
	})
	if err != nil {
		return tropical.Matrix{}, err
	}
	return tables.Build(o.Source, len(starts), cols, func(i, j int) (tropical.Scalar, error) {
		if j == 0 {
			s.pos = starts[i]
		}
		return o.entry(s, i, j)
	})
}

// count passes an array and returns its length.
func (s *scanner) count() int {
	rest := s.text[s.pos+1:]
	// With no string or array inside, the commas tell.
	if inside := rest[:strings.IndexByte(rest, ']')]; strings.IndexByte(inside, '"') < 0 &&
		strings.IndexByte(inside, '[') < 0 && strings.TrimSpace(inside) != "" {
		s.pos += len(inside) + 2
		return strings.Count(inside, ",") + 1
	}
	n := 0
	_ = s.each(']', func() error { n++; return s.skip(0) }) // the whole text is known to be valid
	return n
}

// vector reads an array of entries, or a matrix.
func (o *object) vector(s *scanner) (tropical.Matrix, error) {
	if s.peek() != '[' {
		return tropical.Matrix{}, input.ErrorAt(o.text, s.pos, "a vector is a list of entries, such as [0, null]")
	}
	if inside := (scanner{o.text, s.pos + 1}); inside.peek() == '[' {
		return o.rows(s)
	}
	ahead := *s
	return tables.Build(o.Source, ahead.count(), 1,
		func(i, j int) (tropical.Scalar, error) { return o.entry(s, i, j) })
}

// entry reads the entry that follows the next bracket or comma.
func (o *object) entry(s *scanner, i, j int) (x tropical.Scalar, err error) {
	s.peek()
	s.pos++
	first := s.peek()
	start := s.pos
	switch first {
	case '"':
		text, _ := s.quoted() // the whole text is known to be valid
		x, err = tables.Scalar(o.Source, tables.Respell(text))
	case '[', '{':
		err = errors.New("an entry is a number, a string or null, not a list or an object")
	default:
		// Python writes -Infinity bare, which is not JSON but can mean only one thing.
		if word := s.word(); word == "null" {
			x = o.Field().Zero()
		} else {
			x, err = tables.Scalar(o.Source, word)
		}
	}
	if err != nil {
		return x, input.ErrorOnLine(input.LineAt(o.text, start), "%w", tables.EntryError(i, j, err))
	}
	return x, nil
}

// An object's first key is followed by a colon, unlike a quoted name after the brace of a system.
var jsonStart = input.Pattern(`^(?:\s*(?://|#).*\n)*\s*\{\s*(?:\}|\w+\s*:\s*\[\[|["'“].*?["'”]\s*:\s*(?:[\[{"'“]|` +
	`[-\w]+\s*[,}]))`)

// Detect reports whether text is meant for a JSON object.
func Detect(in *input.Source, text string) bool {
	return in.HasExtension(".json") && strings.HasPrefix(strings.TrimSpace(text), "{") ||
		jsonStart().MatchString(text[:min(len(text), 4096)])
}
