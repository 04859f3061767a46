package sysfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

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
	return configure("", opts).system(text)
}

// ParseMatrix reads a matrix from text, such as CSV or what MATLAB, NumPy,
// Julia, R or LaTeX write. A header and row labels become its labels.
func ParseMatrix(text string, opts ...Option) (tropical.Matrix, error) {
	return configure("", opts).matrix(text)
}

// ReadSystem reads a system from one file: JSON, ordinary notation, TPLib's
// format, or matrices named A and B (and c and d) in a workbook, a table or
// pasted text. The content tells which.
func ReadSystem(path string, opts ...Option) (tropical.System, error) {
	data, err := readFile(path)
	if err != nil {
		return tropical.System{}, err
	}
	return configure(path, opts).system(data)
}

// ReadMatrix reads a matrix from a file: CSV, TSV, xlsx, JSON, or any text that
// [ParseMatrix] takes. From the output of "tropkernel solve" it reads S.
func ReadMatrix(path string, opts ...Option) (tropical.Matrix, error) {
	data, err := readFile(path)
	if err != nil {
		return tropical.Matrix{}, err
	}
	return configure(path, opts).matrix(data)
}

// ReadPair reads a system whose A and B are in two files. If both name their
// columns or rows, those of B are matched to A's by name.
func ReadPair(pathA, pathB string, opts ...Option) (tropical.System, error) {
	a, err := readFile(pathA)
	if err != nil {
		return tropical.System{}, err
	}
	b, err := readFile(pathB)
	if err != nil {
		return tropical.System{}, err
	}
	return pair(configure(pathA, opts), a, configure(pathB, opts), b)
}

// DecodeSystem is [ReadSystem] for a stream, which it reads to its end.
func DecodeSystem(r io.Reader, opts ...Option) (tropical.System, error) {
	name, data, err := readStream(r)
	if err != nil {
		return tropical.System{}, err
	}
	return configure(name, opts).system(data)
}

// DecodePair is [ReadPair] for two streams, which it reads to their ends.
func DecodePair(a, b io.Reader, opts ...Option) (tropical.System, error) {
	nameA, dataA, err := readStream(a)
	if err != nil {
		return tropical.System{}, err
	}
	nameB, dataB, err := readStream(b)
	if err != nil {
		return tropical.System{}, err
	}
	return pair(configure(nameA, opts), dataA, configure(nameB, opts), dataB)
}

func pair(left *config, a string, right *config, b string) (s tropical.System, err error) {
	left.preferred, right.preferred = "A", "B"
	A, err := left.matrix(a)
	if err != nil {
		return s, err
	}
	right.semifield, right.relation = left.semifield, left.relation
	B, err := right.matrix(b)
	if err != nil {
		return s, err
	}
	if left.file != "" && right.file != "" {
		right.file = left.file + " and " + right.file
	}
	s, err = right.assemble(map[string]tropical.Matrix{"A": A, "B": B})
	return finish(right, s, err)
}

func readFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", cannotRead(path, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	_, data, err := readStream(file)
	return data, err
}

func cannotRead(name string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if name == "" {
		name = "the input"
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

// readStream returns the content of r, and its name if it has one, as a file does.
func readStream(r io.Reader) (name, data string, err error) {
	if named, ok := r.(interface{ Name() string }); ok {
		name = named.Name()
	}
	var content strings.Builder
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > maxFileSize {
				return name, "", &Error{File: name, Err: errTooLarge}
			}
			content.Grow(int(info.Size()))
		}
	}
	if _, err := io.Copy(&content, io.LimitReader(r, maxFileSize+1)); err != nil {
		return name, "", cannotRead(name, err)
	}
	return name, content.String(), nil
}

// finish gives an error its type and its file, and keeps a half-made value from the caller.
func finish[T any](c *config, value T, err error) (T, error) {
	if err == nil {
		return value, nil
	}
	placed := *asError(err)
	placed.File = c.file
	var none T
	return none, &placed
}

func (c *config) hasExtension(extensions ...string) bool {
	for _, extension := range extensions {
		if strings.EqualFold(filepath.Ext(c.file), extension) {
			return true
		}
	}
	return false
}

// admit refuses what no reader should start on.
func (c *config) admit(data string) error {
	switch {
	case len(data) > maxFileSize:
		return errTooLarge
	case strings.HasPrefix(data, "\xd0\xcf\x11\xe0"):
		return errors.New("this is an old .xls workbook, or one with a password: save it as .xlsx, without one")
	case strings.HasPrefix(data, "\x1f\x8b"):
		return errors.New("this is compressed with gzip: unpack it first")
	case strings.HasPrefix(data, "MATLAB 5.0"), strings.HasPrefix(data, "MATLAB 7.3"), strings.HasPrefix(data, "\x93NUMPY"):
		return errors.New("this is a binary .mat or .npy file: save the matrix as CSV, with writematrix or numpy.savetxt")
	}
	return c.validate()
}

func isWorkbook(data string) bool { return strings.HasPrefix(data, "PK\x03\x04") }

// An object's first key is followed by a colon, unlike a quoted name after the brace of a system.
var jsonStart = pattern(`^(?:\s*(?://|#).*\n)*\s*\{\s*(?:\}|\w+\s*:\s*\[\[|["'“].*?["'”]\s*:\s*(?:[\[{"'“]|[-\w]+\s*[,}]))`)

func (c *config) isJSON(text string) bool {
	return c.hasExtension(".json") && strings.HasPrefix(strings.TrimSpace(text), "{") || jsonStart().MatchString(text[:min(len(text), 4096)])
}

func (c *config) system(data string) (tropical.System, error) {
	s, err := c.decodeSystem(data)
	return finish(c, s, err)
}

func (c *config) decodeSystem(data string) (s tropical.System, err error) {
	if err := c.admit(data); err != nil {
		return s, err
	}
	if isWorkbook(data) {
		return c.workbookSystem(data)
	}
	d, err := c.decode(data)
	if err != nil {
		return s, err
	}
	if s, err = c.textSystem(d.text); err != nil {
		return s, d.explain(err)
	}
	rows, unknowns := s.A.Labels()
	return s, c.checkNames(d, rows, unknowns)
}

func (c *config) textSystem(text string) (s tropical.System, err error) {
	if c.isJSON(text) {
		object, err := c.openJSON(text)
		if err != nil {
			return s, err
		}
		return object.system()
	}
	if text, err = c.takeSettings(text); err != nil {
		return s, err
	}
	switch {
	case c.hasExtension(".json") && strings.HasPrefix(strings.TrimSpace(text), "["):
		return s, errors.New(`a problem in JSON is an object, {"A": [[…], …], "B": [[…], …]}, but this is a list`)
	case isTPLib(text):
		return c.readTPLib(text)
	case c.isNotation(text):
		return c.readNotation(text)
	}
	parts, err := c.textParts(text)
	if err != nil {
		return s, err
	}
	return c.gather(parts)
}

func (c *config) matrix(data string) (tropical.Matrix, error) {
	m, err := c.decodeMatrix(data)
	return finish(c, m, err)
}

func (c *config) decodeMatrix(data string) (m tropical.Matrix, err error) {
	if err := c.admit(data); err != nil {
		return m, err
	}
	if isWorkbook(data) {
		return c.workbookMatrix(data)
	}
	d, err := c.decode(data)
	if err != nil {
		return m, err
	}
	if m, err = c.textMatrix(d.text); err != nil {
		return m, d.explain(err)
	}
	rows, cols := m.Labels()
	return m, c.checkNames(d, rows, cols)
}

func (c *config) textMatrix(text string) (m tropical.Matrix, err error) {
	if c.isJSON(text) {
		object, err := c.openJSON(text)
		if err != nil {
			return m, err
		}
		return object.matrix()
	}
	if text, err = c.takeSettings(text); err != nil {
		return m, err
	}
	parts, err := c.textParts(text)
	if err != nil {
		return m, err
	}
	return c.pick(parts)
}
