package sysfile

import (
	"io"

	"github.com/tropkernel/tropkernel/tropical"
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
	return read(system, literal(text), opts)
}

// ParseMatrix reads a matrix from text, such as CSV or what MATLAB, NumPy,
// Julia, R or LaTeX write. A header and row labels become its labels.
func ParseMatrix(text string, opts ...Option) (tropical.Matrix, error) {
	return read(matrix, literal(text), opts)
}

// ReadSystem reads a system from one file: JSON, ordinary notation, TPLib's
// format, or matrices named A and B (and c and d) in a workbook, a table or
// pasted text. The content tells which.
func ReadSystem(path string, opts ...Option) (tropical.System, error) {
	return read(system, openFile(path), opts)
}

// ReadMatrix reads a matrix from a file: CSV, TSV, xlsx, JSON, or any text that
// [ParseMatrix] takes. From the output of "tropkernel solve" it reads S.
func ReadMatrix(path string, opts ...Option) (tropical.Matrix, error) {
	return read(matrix, openFile(path), opts)
}

// ReadPair reads a system whose A and B are in two files. If both name their
// columns or rows, those of B are matched to A's by name.
func ReadPair(pathA, pathB string, opts ...Option) (tropical.System, error) {
	return pair(openFile(pathA), openFile(pathB), opts)
}

// DecodeSystem is [ReadSystem] for a stream, which it reads to its end.
func DecodeSystem(r io.Reader, opts ...Option) (tropical.System, error) {
	return read(system, openStream(r), opts)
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
	return read(form, literal(text), opts)
}
