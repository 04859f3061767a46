package sysfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// A part is one of the matrices of a file. It is read only if it is wanted.
type part struct {
	name  string // empty if the file gives none
	line  int
	read  func() (tropical.Matrix, error)
	table *table // if it is one

	unlabelled bool // read's errors say which part they are in
}

func (p part) matrix() (tropical.Matrix, error) {
	m, err := p.read()
	if p.unlabelled {
		return m, err
	}
	return m, within(p.name, err)
}

func partNames(parts []part) []string {
	var names []string
	for _, p := range parts {
		if p.name != "" && !slices.Contains(names, p.name) {
			names = append(names, p.name)
		}
	}
	return names
}

// pick returns the one matrix of a file, or the one that was named.
func (c *config) pick(parts []part) (tropical.Matrix, error) {
	names := partNames(parts)
	named := func(name string) []part {
		return slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return p.name != name })
	}
	preferred := slices.IndexFunc(names, func(name string) bool { return c.preferred != "" && role(name) == c.preferred })
	switch {
	case len(parts) == 0:
		return tropical.Matrix{}, errors.New("there is no matrix in it")
	case c.name != "" && slices.Contains(names, c.name):
		return same(named(c.name))
	case c.name != "" && len(names) == 0:
		return tropical.Matrix{}, fmt.Errorf("nothing in it is named %s, or has a name at all", wording.Quote(c.name))
	case c.name != "":
		return tropical.Matrix{}, fmt.Errorf("nothing in it is named %s: it has %s", wording.Quote(c.name), quoteAll(names))
	case len(parts) == 1, len(names) == 1 && len(named(names[0])) == len(parts):
		return same(parts)
	case preferred >= 0:
		return same(named(names[preferred]))
	case len(names) > 1:
		return tropical.Matrix{}, fmt.Errorf("it holds several matrices, %s: choose one with %s", quoteAll(names), fixName)
	}
	return tropical.Matrix{}, errorOnLine(parts[1].line, "a second matrix starts here, where one was expected")
}

// same reads parts of one name, as when a session echoes an assignment. They must agree.
func same(parts []part) (tropical.Matrix, error) {
	first, err := parts[0].matrix()
	if err != nil {
		return first, err
	}
	for _, p := range parts[1:] {
		again, err := p.matrix()
		if err != nil {
			return again, err
		}
		if !again.Equal(first) {
			return again, errorOnLine(p.line, "%s is given a second time, with another value", p.name)
		}
	}
	return first, nil
}

// role returns the place in a system that a name gives: "A", "B", "c", "d" or "".
func role(name string) string {
	name = strings.ToLower(strings.TrimRight(strings.TrimSpace(name), ":= "))
	name = strings.TrimPrefix(strings.TrimPrefix(name, "matrix "), "vector ")
	return map[string]string{"a": "A", "b": "B", "c": "c", "d": "d"}[name]
}

var errOneMatrix = errors.New("it holds one matrix, and a system needs two: head them A and B, or give two files (in Go, sysfile.ReadPair)")

// gather makes a system of the matrices of one file.
func (c *config) gather(parts []part) (tropical.System, error) {
	if len(parts) == 1 && parts[0].table != nil {
		if halves := c.halves(*parts[0].table); halves != nil {
			parts = halves
		}
	}
	byRole := map[string][]part{}
	for _, p := range parts {
		byRole[role(p.name)] = append(byRole[role(p.name)], p)
	}
	switch others := byRole[""]; {
	case len(parts) == 0:
		return tropical.System{}, errors.New("there is no matrix or inequality in it")
	case len(parts) == 1:
		if _, err := parts[0].matrix(); err != nil {
			return tropical.System{}, err
		}
		return tropical.System{}, errOneMatrix
	case len(parts) == 2 && len(others) == 2 && len(partNames(parts)) == 0:
		c.note(parts[1].line, "took the first matrix for A, and this one for B")
		byRole = map[string][]part{"A": parts[:1], "B": parts[1:]}
	case byRole["A"] == nil || byRole["B"] == nil:
		return tropical.System{}, fmt.Errorf("a system needs matrices named A and B, but of the %d here the names are: %s", len(parts), orNone(quoteAll(partNames(parts))))
	case len(others) > 0 && others[0].name == "":
		return tropical.System{}, errorOnLine(others[0].line, "this belongs to no named matrix: remove it, or make it a comment with #")
	case len(others) > 0:
		c.note(others[0].line, "left out %s: a system is made of A, B, c and d", quoteAll(partNames(others)))
	}
	matrices := map[string]tropical.Matrix{}
	for _, name := range []string{"A", "B", "c", "d"} {
		if given := byRole[name]; given != nil {
			var err error
			if matrices[name], err = same(given); err != nil {
				return tropical.System{}, err
			}
		}
	}
	return c.assemble(matrices)
}

func orNone(list string) string {
	if list == "" {
		return "none"
	}
	return list
}

// assemble makes a system of A, B and, if they are there, c and d.
func (c *config) assemble(matrices map[string]tropical.Matrix) (s tropical.System, err error) {
	A, B := matrices["A"], matrices["B"]
	m, n := A.Dims()
	if rows, cols := B.Dims(); rows != m || cols != n {
		return s, fmt.Errorf("A is %d×%d and B is %d×%d: their shapes must be the same", m, n, rows, cols) //nolint:staticcheck // A is a name
	}
	if n == 0 {
		return s, errors.New("the system is empty: A and B have no columns, so there are no unknowns")
	}
	rowsOfA, namesInA := A.Labels()
	rowsOfB, namesInB := B.Labels()
	unknowns, columnOrder, err := c.match("column", "B", namesInA, namesInB)
	if err != nil {
		return s, err
	}
	if name, found := repeated(unknowns); found {
		return s, fmt.Errorf("two columns are named %s: each unknown needs a name of its own", wording.Quote(name))
	}
	rows, rowOrder, err := c.match("row", "B", rowsOfA, rowsOfB)
	if err != nil {
		return s, err
	}
	if columnOrder != nil {
		B = B.Cols(columnOrder...)
	}
	if rowOrder != nil {
		B = B.Rows(rowOrder...)
	}
	s = tropical.System{A: A.WithLabels(rows, unknowns), B: B.WithLabels(rows, unknowns), Relation: c.relation.value}
	if s.C, err = c.constants("c", matrices, m, rows); err != nil {
		return s, err
	}
	if s.D, err = c.constants("d", matrices, m, rows); err != nil {
		return s, err
	}
	if err := s.Validate(); err != nil {
		return s, unprefixed(err)
	}
	return s, nil
}

// constants returns c or d as a column, whichever way it was written.
func (c *config) constants(name string, matrices map[string]tropical.Matrix, m int, labels []string) (tropical.Matrix, error) {
	v, given := matrices[name]
	if !given {
		return v, nil
	}
	rows, cols := v.Dims()
	if rows == 1 && cols == m && m != 1 {
		v = v.T()
	} else if rows != m || cols != 1 {
		return v, fmt.Errorf("%s is %d×%d, and must be a vector of %s, one for each row of A", name, rows, cols, entries(m))
	}
	own, _ := v.Labels()
	_, order, err := c.match("row", name, labels, own)
	if order != nil {
		v = v.Rows(order...)
	}
	return v.WithLabels(labels, nil), err
}

// match compares the labels of A's rows or columns with those of another matrix.
// It returns the labels to keep and, if the other lists them in another order,
// where it has each.
func (c *config) match(what, other string, ours, theirs []string) (labels []string, order []int, err error) {
	if ours == nil {
		return theirs, nil, nil
	}
	if theirs == nil || slices.Equal(ours, theirs) {
		return ours, nil, nil
	}
	key := func(label string) string { return strings.ToLower(lex.NameKey(label)) }
	if _, clash := repeated(mapped(ours, key)); clash { // x and X are two names here
		key = lex.NameKey
	}
	places := map[string]int{}
	for k, label := range theirs {
		places[key(label)] = k
	}
	stranger, moved := -1, false
	for k, label := range ours {
		if place, found := places[key(label)]; found {
			order, moved = append(order, place), moved || place != k
			delete(places, key(label))
		} else if stranger < 0 {
			stranger = k
		}
	}
	switch {
	case stranger < 0 && moved:
		c.note(0, "%s lists its %ss in another order than A: matched them by name", other, what)
		return ours, order, nil
	case stranger < 0, what == "row" && !moved:
		return ours, nil, nil
	}
	doubt := fmt.Sprintf("%s %d is named %s in A, but no %s of %s is", what, stranger+1, wording.Quote(ours[stranger]), what, other)
	fix := fmt.Sprintf("give the %ss the same names in both", what)
	if len(order) > 0 {
		return nil, nil, fmt.Errorf("%s: %s", doubt, fix)
	}
	return ours, nil, c.assume(0, doubt, "paired them by position, under A's names", fix)
}

func mapped(list []string, f func(string) string) []string {
	result := make([]string, len(list))
	for i, s := range list {
		result[i] = f(s)
	}
	return result
}

func repeated(names []string) (name string, found bool) {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			return name, true
		}
		seen[name] = true
	}
	return "", false
}
