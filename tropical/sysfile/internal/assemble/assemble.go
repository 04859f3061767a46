// Package assemble makes a system of the matrices that a reader found, or picks one of them.
package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A Part is one of the matrices of a file. It is read only if it is wanted.
type Part struct {
	Name string // empty if the file gives none
	Line int
	Read func() (tropical.Matrix, error)
	// halves, for a table, returns the two matrices that it may hold one below the other.
	Halves func() []Part

	Unlabelled bool // read's errors say which part they are in
}

func (p Part) matrix() (tropical.Matrix, error) {
	m, err := p.Read()
	if p.Unlabelled {
		return m, err
	}
	return m, input.Within(p.Name, err)
}

// PartNames returns the names that the parts have, each once.
func PartNames(parts []Part) []string {
	var names []string
	for _, p := range parts {
		if p.Name != "" && !slices.Contains(names, p.Name) {
			names = append(names, p.Name)
		}
	}
	return names
}

// Pick returns the one matrix of a file, or the one that was named.
func Pick(in *input.Source, parts []Part) (tropical.Matrix, error) {
	names := PartNames(parts)
	named := func(name string) []Part {
		return slices.DeleteFunc(slices.Clone(parts), func(p Part) bool { return p.Name != name })
	}
	preferred := slices.IndexFunc(names,
		func(name string) bool { return in.Preferred != "" && Role(name) == in.Preferred })
	switch {
	case len(parts) == 0:
		return tropical.Matrix{}, errors.New("there is no matrix in it")
	case in.Name != "" && slices.Contains(names, in.Name):
		return same(named(in.Name))
	case in.Name != "" && len(names) == 0:
		return tropical.Matrix{}, fmt.Errorf("nothing in it is named %s, or has a name at all", wording.Quote(in.Name))
	case in.Name != "":
		return tropical.Matrix{},
			fmt.Errorf("nothing in it is named %s: it has %s", wording.Quote(in.Name), input.QuoteAll(names))
	case len(parts) == 1, len(names) == 1 && len(named(names[0])) == len(parts):
		return same(parts)
	case preferred >= 0:
		return same(named(names[preferred]))
	case len(names) > 1:
		return tropical.Matrix{},
			fmt.Errorf("it holds several matrices, %s: choose one with %s", input.QuoteAll(names), input.FixName)
	}
	return tropical.Matrix{}, input.ErrorOnLine(parts[1].Line, "a second matrix starts here, where one was expected")
}

// same reads parts of one name, as when a session echoes an assignment. They must agree.
func same(parts []Part) (tropical.Matrix, error) {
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
			return again, input.ErrorOnLine(p.Line, "%s is given a second time, with another value", p.Name)
		}
	}
	return first, nil
}

// Role returns the place in a system that a name gives: "A", "B", "c", "d" or "".
func Role(name string) string {
	name = strings.ToLower(strings.TrimRight(strings.TrimSpace(name), ":= "))
	name = strings.TrimPrefix(strings.TrimPrefix(name, "matrix "), "vector ")
	return map[string]string{"a": "A", "b": "B", "c": "c", "d": "d"}[name]
}

var errOneMatrix = errors.New("it holds one matrix, and a system needs two: head them A and B, " +
	"or give two files (in Go, sysfile.ReadPair)")

// Gather makes a system of the matrices of one file.
func Gather(in *input.Source, parts []Part) (tropical.System, error) {
	if len(parts) == 1 && parts[0].Halves != nil {
		if halves := parts[0].Halves(); halves != nil {
			parts = halves
		}
	}
	byRole := map[string][]Part{}
	for _, p := range parts {
		byRole[Role(p.Name)] = append(byRole[Role(p.Name)], p)
	}
	switch others := byRole[""]; {
	case len(parts) == 0:
		return tropical.System{}, errors.New("there is no matrix or inequality in it")
	case len(parts) == 1:
		if _, err := parts[0].matrix(); err != nil {
			return tropical.System{}, err
		}
		return tropical.System{}, errOneMatrix
	case len(parts) == 2 && len(PartNames(parts)) == 0 && in.NamesBFirst():
		byRole = map[string][]Part{"B": parts[:1], "A": parts[1:]}
	case len(parts) == 2 && len(PartNames(parts)) == 0:
		in.Note(parts[1].Line, "took the first matrix for A, and this one for B")
		byRole = map[string][]Part{"A": parts[:1], "B": parts[1:]}
	case byRole["A"] == nil || byRole["B"] == nil:
		return tropical.System{},
			fmt.Errorf("a system needs matrices named A and B, but of the %d here the names are: %s",
				len(parts), cmp.Or(input.QuoteAll(PartNames(parts)), "none"))
	case len(others) > 0 && others[0].Name == "":
		return tropical.System{}, input.ErrorOnLine(others[0].Line,
			"this belongs to no named matrix: remove it, or make it a comment with #")
	case len(others) > 0:
		in.Note(others[0].Line, "left out %s: a system is made of A, B, c and d", input.QuoteAll(PartNames(others)))
	}
	matrices := map[string]tropical.Matrix{}
	for _, name := range slices.Repeat([]string{"A", "B", "c", "d"}, in.Passes()) {
		if given := byRole[name]; given != nil {
			var err error
			if matrices[name], err = same(given); err != nil {
				return tropical.System{}, err
			}
		}
	}
	return System(in, matrices)
}

// System makes a system of A, B and, if they are there, c and d.
func System(in *input.Source, matrices map[string]tropical.Matrix) (s tropical.System, err error) {
	relation, err := in.SettleRelation(func(vector string) bool { _, given := matrices[vector]; return given })
	if err != nil {
		return s, err
	}
	A, B := matrices["A"], matrices["B"]
	m, n := A.Dims()
	if rows, cols := B.Dims(); rows != m || cols != n {
		//nolint:staticcheck // A is a name
		return s, fmt.Errorf("A is %d×%d and B is %d×%d: their shapes must be the same", m, n, rows, cols)
	}
	if n == 0 {
		return s, errors.New("the system is empty: A and B have no columns, so there are no unknowns")
	}
	rowsOfA, namesInA := A.Labels()
	rowsOfB, namesInB := B.Labels()
	unknowns, columnOrder, err := match(in, "column", "B", namesInA, namesInB)
	if err != nil {
		return s, err
	}
	if name, found := input.Repeated(unknowns); found {
		return s, fmt.Errorf("two columns are named %s: each unknown needs a name of its own", wording.Quote(name))
	}
	rows, rowOrder, err := match(in, "row", "B", rowsOfA, rowsOfB)
	if err != nil {
		return s, err
	}
	if columnOrder != nil {
		B = B.Cols(columnOrder...)
	}
	if rowOrder != nil {
		B = B.Rows(rowOrder...)
	}
	s = tropical.System{A: A.WithLabels(rows, unknowns), B: B.WithLabels(rows, unknowns), Relation: relation}
	if s.C, err = constants(in, "c", matrices, m, rows); err != nil {
		return s, err
	}
	if s.D, err = constants(in, "d", matrices, m, rows); err != nil {
		return s, err
	}
	if err := s.Validate(); err != nil {
		return s, input.Unprefixed(err)
	}
	return s, nil
}

// constants returns c or d as a column, whichever way it was written.
func constants(in *input.Source, name string, matrices map[string]tropical.Matrix, m int,
	labels []string) (tropical.Matrix, error) {
	v, given := matrices[name]
	if !given {
		return v, nil
	}
	rows, cols := v.Dims()
	if rows == 1 && cols == m && m != 1 {
		v = v.T()
	} else if rows != m || cols != 1 {
		return v, fmt.Errorf("%s is %d×%d, and must be a vector of %s, one for each row of A",
			name, rows, cols, input.Entries(m))
	}
	own, _ := v.Labels()
	_, order, err := match(in, "row", name, labels, own)
	if order != nil {
		v = v.Rows(order...)
	}
	return v.WithLabels(labels, nil), err
}

// match compares the labels of A's rows or columns with those of another matrix.
// It returns the labels to keep and, if the other lists them in another order,
// where it has each.
func match(in *input.Source, what, other string, ours, theirs []string) (labels []string, order []int, err error) {
	if ours == nil {
		return theirs, nil, nil
	}
	if theirs == nil || slices.Equal(ours, theirs) {
		return ours, nil, nil
	}
	key := func(label string) string { return strings.ToLower(lex.NameKey(label)) }
	if _, clash := input.Repeated(input.Mapped(ours, key)); clash { // x and X are two names here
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
		in.Note(0, "%s lists its %ss in another order than A: matched them by name", other, what)
		return ours, order, nil
	case stranger < 0, what == "row" && !moved:
		return ours, nil, nil
	}
	doubt := fmt.Sprintf("%s %d is named %s in A, but no %s of %s is",
		what, stranger+1, wording.Quote(ours[stranger]), what, other)
	fix := fmt.Sprintf("give the %ss the same names in both", what)
	if len(order) > 0 {
		return nil, nil, fmt.Errorf("%s: %s", doubt, fix)
	}
	return ours, nil, in.Assume(0, doubt, "paired them by position, under A's names", fix)
}
