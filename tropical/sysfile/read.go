package sysfile

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/charset"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/jsonfile"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/notation"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/pasted"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/xlsx"
)

// ParseSystem reads a system from text: in ordinary notation, as in
//
//	max(x2 + 2, x3 + 3) <= x1 + 2
//
// or in any other form that [ReadSystem] takes. In ordinary notation the
// relations are the numeric ones, also in min-plus. The unknowns are sorted by
// name, x2 before x10, unless a line such as "unknowns: t, s" orders them, and
// their names label the columns of A and B.
func ParseSystem(text string, opts ...Option) (tropical.System, error) {
	return systems.read(literal(text), opts)
}

// ParseMatrix reads a matrix from text, such as CSV or what MATLAB, NumPy,
// Julia, R or LaTeX write. A header and row labels become its labels.
func ParseMatrix(text string, opts ...Option) (tropical.Matrix, error) {
	return matrices.read(literal(text), opts)
}

// ReadSystem reads a system from one file: JSON, ordinary notation, TPLib's
// format, or matrices named A and B (and c and d) in a workbook, a table or
// pasted text. The content tells which.
func ReadSystem(path string, opts ...Option) (tropical.System, error) {
	return systems.read(openFile(path), opts)
}

// ReadMatrix reads a matrix from a file: CSV, TSV, xlsx, JSON, or any text that
// [ParseMatrix] takes. From the output of "tropkernel solve" it reads S.
func ReadMatrix(path string, opts ...Option) (tropical.Matrix, error) {
	return matrices.read(openFile(path), opts)
}

// ReadPair reads a system whose A and B are in two files. If both name their
// columns or rows, those of B are matched to A's by name.
func ReadPair(pathA, pathB string, opts ...Option) (tropical.System, error) {
	return pair(openFile(pathA), openFile(pathB), opts)
}

// DecodeSystem is [ReadSystem] for a stream, which it reads to its end.
func DecodeSystem(r io.Reader, opts ...Option) (tropical.System, error) {
	return systems.read(openStream(r), opts)
}

// DecodePair is [ReadPair] for two streams, which it reads to their ends.
func DecodePair(a, b io.Reader, opts ...Option) (tropical.System, error) {
	return pair(openStream(a), openStream(b), opts)
}

// ParseForm reads a linear form in ordinary notation, such as
// "max(harbour + 40, airport + 45)", for [tropical.System.Minimize] and
// [tropical.System.Maximize]. The result is one row whose column labels are the
// unknowns that the form has; those methods match them to the system's by name.
func ParseForm(text string, opts ...Option) (tropical.Matrix, error) {
	return forms.read(literal(text), opts)
}

func pair(a, b content, opts []Option) (s tropical.System, err error) {
	if err := cmp.Or(a.err, b.err); err != nil {
		return s, err
	}
	left, right := configure(a.name, opts), configure(b.name, opts)
	left.Preferred, right.Preferred = "A", "B"
	A, err := matrices.decode(left, a.data)
	if err != nil {
		return finish(left, s, err)
	}
	right.Semifield, right.Relation = left.Semifield, left.Relation
	B, err := matrices.decode(right, b.data)
	if err != nil {
		return finish(right, s, err)
	}
	if left.File != "" && right.File != "" {
		right.File = left.File + " and " + right.File
	}
	s, err = assemble.System(right, map[string]tropical.Matrix{"A": A, "B": B})
	return finish(right, s, err)
}

// A reader makes one kind of value of a workbook or of text.
type reader[T any] struct {
	workbook, text func(in *input.Source, data string) (T, error)
	labels         func(T) (rows, cols []string)
}

var (
	systems = reader[tropical.System]{
		xlsx.System, textSystem, func(s tropical.System) (_, _ []string) { return s.A.Labels() },
	}
	matrices = reader[tropical.Matrix]{xlsx.Matrix, textMatrix, tropical.Matrix.Labels}
	forms    = reader[tropical.Matrix]{notation.Form, notation.Form, tropical.Matrix.Labels}
)

func (r reader[T]) read(c content, opts []Option) (value T, err error) {
	if c.err != nil {
		return value, c.err
	}
	in := configure(c.name, opts)
	value, err = r.decode(in, c.data)
	return finish(in, value, err)
}

func (r reader[T]) decode(in *input.Source, data string) (value T, err error) {
	if err := in.Admit(data); err != nil {
		return value, err
	}
	if xlsx.Detect(data) {
		return r.workbook(in, data)
	}
	d, err := charset.Decode(in, data)
	if err != nil {
		return value, err
	}
	if value, err = r.text(in, d.Text); err != nil {
		return value, d.Explain(err)
	}
	rows, cols := r.labels(value)
	return value, charset.CheckNames(in, d, rows, cols)
}

func textSystem(in *input.Source, text string) (s tropical.System, err error) {
	if jsonfile.Detect(in, text) {
		return jsonfile.System(in, text)
	}
	if text, err = in.TakeSettings(text); err != nil {
		return s, err
	}
	switch {
	case in.HasExtension(".json") && strings.HasPrefix(strings.TrimSpace(text), "["):
		return s, errors.New(`a problem in JSON is an object, {"A": [[…], …], "B": [[…], …]}, but this is a list`)
	case pasted.IsTPLib(text):
		return pasted.ReadTPLib(in, text)
	case pasted.IsNotation(in, text):
		return notation.System(in, text)
	}
	parts, err := pasted.Parts(in, text)
	if err != nil {
		return s, err
	}
	return assemble.Gather(in, parts)
}

func textMatrix(in *input.Source, text string) (m tropical.Matrix, err error) {
	if jsonfile.Detect(in, text) {
		return jsonfile.Matrix(in, text)
	}
	if text, err = in.TakeSettings(text); err != nil {
		return m, err
	}
	parts, err := pasted.Parts(in, text)
	if err != nil {
		return m, err
	}
	return assemble.Pick(in, parts)
}
