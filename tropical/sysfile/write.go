package sysfile

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

// A Format is a way to write a matrix or a system. Each reads back to the same
// value, with its labels.
type Format string

// The formats, each named by its file extension.
const (
	// JSON records the semifield unless that is max-plus.
	JSON Format = "json"
	// CSV of a matrix is only its entries and labels, for any program to read,
	// so reading it back needs [WithSemifield] outside max-plus. A label that a
	// spreadsheet would take for a formula or a number starts with an apostrophe.
	CSV Format = "csv"
	// DecimalCSV is CSV for programs that read only floating point, such as
	// NumPy's loadtxt. It alone is not exact: 1/3 becomes 0.3333333333333333.
	DecimalCSV Format = "decimal-csv"
	// TSV is CSV with tabs.
	TSV Format = "tsv"
	// LaTeX is an array in display mathematics, and needs only amsmath and amssymb.
	LaTeX Format = "tex"
)

// An encoder writes one format. It leaves errors to the writer's Flush.
type encoder interface {
	matrix(m tropical.Matrix) error
	system(s tropical.System) error
}

// encode writes matrices of the size of m.
func encode(w io.Writer, m tropical.Matrix, format Format, write func(encoder) error) error {
	// Only a sparse matrix can be so large, and its 𝟘s would fill the disk.
	if rows, cols := m.Dims(); int64(rows)*int64(cols) > 1<<32 {
		return fmt.Errorf("a matrix of %d × %d is too large to write with every 𝟘: its Terms list the other entries",
			rows, cols)
	}
	out := bufio.NewWriterSize(w, 1<<16)
	var e encoder
	switch format {
	case JSON:
		e = jsonEncoder{out}
	case CSV, DecimalCSV:
		e = csvEncoder{out, ',', map[tropical.Scalar]string{}, format == DecimalCSV}
	case TSV:
		e = csvEncoder{out, '\t', map[tropical.Scalar]string{}, false}
	case LaTeX:
		e = latexEncoder{out}
	default:
		return fmt.Errorf("unknown format %s: use json, csv, tsv or tex", wording.Quote(string(format)))
	}
	if err := write(e); err != nil {
		return err
	}
	return out.Flush()
}

// EncodeMatrix writes m to w.
func EncodeMatrix(w io.Writer, m tropical.Matrix, format Format) error {
	return encode(w, m, format, func(e encoder) error { return e.matrix(m) })
}

// EncodeSystem writes s to w, with its semifield and relation.
func EncodeSystem(w io.Writer, s tropical.System, format Format) error {
	if err := s.Validate(); err != nil {
		return err
	}
	return encode(w, s.A, format, func(e encoder) error { return e.system(s) })
}

// WriteMatrix writes m to a file, in the [Format] that its extension names. The
// file is replaced atomically: after a failure it is as it was.
func WriteMatrix(path string, m tropical.Matrix) error {
	return atomicfile.Write(path, 0o666, func(w io.Writer) error { return EncodeMatrix(w, m, formatOf(path)) })
}

// WriteSystem is [WriteMatrix] for a system.
func WriteSystem(path string, s tropical.System) error {
	return atomicfile.Write(path, 0o666, func(w io.Writer) error { return EncodeSystem(w, s, formatOf(path)) })
}

// WriteDecimals is [WriteMatrix] in the format [DecimalCSV], whatever the extension.
func WriteDecimals(path string, m tropical.Matrix) error {
	return atomicfile.Write(path, 0o666, func(w io.Writer) error { return EncodeMatrix(w, m, DecimalCSV) })
}

func formatOf(path string) Format {
	return Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
}

type namedMatrix struct {
	name string
	tropical.Matrix
}

// matricesOf returns A, B and whichever of c and d the system has.
func matricesOf(s tropical.System) []namedMatrix {
	list := []namedMatrix{{"A", s.A}, {"B", s.B}}
	for _, v := range []namedMatrix{{"c", s.C}, {"d", s.D}} {
		if _, cols := v.Dims(); cols > 0 {
			rows, _ := v.Labels()
			list = append(list, namedMatrix{v.name, v.WithLabels(rows, nil)})
		}
	}
	return list
}
