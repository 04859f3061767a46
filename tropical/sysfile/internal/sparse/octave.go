package sparse

import (
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// A variable is one of those that Octave's save writes, below comments such as "# type: sparse matrix".
type variable struct {
	block
	header map[string]string
}

func octaveParts(in *input.Source, blocks []block) (parts []assemble.Part) {
	for _, b := range blocks {
		v := variable{b, map[string]string{}}
		for line := range strings.Lines(b.text) {
			key, value, ok := strings.Cut(strings.TrimPrefix(line, "# "), ":")
			if !ok || line[0] != '#' || len(v.header) > 10 {
				break
			}
			v.header[key] = strings.TrimSpace(value)
		}
		parts = append(parts, assemble.Part{Name: v.header["name"], Line: b.line,
			Read: func() (tropical.Matrix, error) { return v.read(in) }})
	}
	// Two variables are A and B in their order, unless their names say otherwise.
	if len(parts) == 2 && in.Name == "" &&
		!slices.ContainsFunc(parts, func(p assemble.Part) bool { return assemble.Role(p.Name) != "" }) {
		parts[0].Name, parts[1].Name = "", ""
	}
	return parts
}

func (v variable) read(in *input.Source) (m tropical.Matrix, err error) {
	kind := strings.TrimPrefix(v.header["type"], "global ")
	switch {
	case kind == "sparse matrix":
		return v.readSparse(in)
	case strings.Contains(kind, "bool"), strings.Contains(kind, "complex"):
	case kind == "matrix" && v.header["ndims"] == "", kind == "float matrix" && v.header["ndims"] == "",
		strings.HasSuffix(kind, "scalar"):
		t, err := tables.Split(in, v.text, v.line)
		if err != nil {
			return m, err
		}
		t.Bare = true
		if m, err = tables.Read(in, t); err != nil {
			return m, err
		}
		if rows, cols := m.Dims(); v.header["rows"] != "" &&
			(rows != input.Atoi(v.header["rows"]) || cols != input.Atoi(v.header["columns"])) {
			return m, input.ErrorOnLine(v.line, "the header says %s × %s, but the matrix below it is %d × %d",
				v.header["rows"], v.header["columns"], rows, cols)
		}
		return m, nil
	case strings.HasSuffix(kind, "matrix") && v.header["ndims"] == "2":
		// Integers are saved as Matrix Market's array is: the size, and then column after column.
		return banner{dense: true, symmetry: "general"}.read(in, v.block)
	}
	return m, input.ErrorOnLine(v.line,
		"Octave saved this as a %s, which cannot be read: save double(full(%s)) instead",
		wording.Quote(kind), v.header["name"])
}

func (v variable) readSparse(in *input.Source) (m tropical.Matrix, err error) {
	size, err := sizes(v.line, []string{v.header["rows"], v.header["columns"], v.header["nnz"]}, 3)
	if err != nil {
		return m, err
	}
	l := newList(in, v.block, size[0], size[1], size[2])
	for line, words := range v.records() {
		if len(words) != 3 {
			return m, input.PlaceOnLine(line, tables.ErrNoTriplet)
		}
		if err := l.add(in, line, words[0], words[1], words[2]); err != nil {
			return m, err
		}
	}
	if err := l.checkCount(v.line, size[2]); err != nil {
		return m, err
	}
	noteAbsent(in, v.line, l)
	return tables.FromItems(in, l.rows, l.cols, l.items)
}
