package pasted

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// IsTPLib reports whether text starts as TPLib's input does: with one flat list on a line.
func IsTPLib(text string) bool {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !tables.IsComment(line) {
			return strings.HasPrefix(line, "[") && strings.Count(line, "[") == 1 && strings.Contains(line, ",") &&
				isLiteral(line) &&
				!strings.ContainsAny(line, ";=≤≥(")
		}
	}
	return false
}

// ReadTPLib reads the input of TPLib's compute_ext_rays. Each line holds the
// two sides of one inequality, the numerically greater first: so B comes first
// in max-plus, and A in min-plus.
func ReadTPLib(in *input.Source, text string) (s tropical.System, err error) {
	if in.Field().IsTimes() {
		return s, fmt.Errorf("this is TPLib's format, which is for max-plus and min-plus, not %v", in.Field())
	}
	if relation, err := in.SettleRelation(func(string) bool { return false }); err != nil {
		return s, err
	} else if relation != tropical.Leq {
		return s, errors.New("this is TPLib's format, in which the relation is fixed")
	}
	t := tables.Table{Separator: ',', Bare: true}
	if strings.Count(text, ",")+strings.Count(text, "]") > input.MaxEntries {
		return s, fmt.Errorf("the system is over the limit of %d entries", input.MaxEntries)
	}
	number, blank := 0, false
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); line == "" || tables.IsComment(line) {
			continue
		}
		if !strings.HasPrefix(line, "[") || !strings.HasSuffix(line, "]") {
			return s, input.ErrorOnLine(number, "a line of TPLib's format is a list in brackets, such as [0,-oo,1,2]")
		}
		in.Spend((strings.Count(line, ",") + 1) * tables.CellSize)
		if err := t.Add(in, tables.Row{Line: number, Cells: strings.Split(line[1:len(line)-1], ",")},
			&blank); err != nil {
			return s, err
		}
		if blank {
			return s, input.ErrorOnLine(number, "the list is empty")
		}
	}
	both, err := tables.Read(in, t)
	if err != nil {
		return s, err
	}
	rows, cols := both.Dims()
	if cols%2 != 0 {
		return s, input.ErrorOnLine(t.Rows[0].Line,
			"a line of TPLib's format has an even number of entries, half for each side, but this has %d", cols)
	}
	half := func(offset int) tropical.Matrix {
		return in.Field().Build(rows, cols/2, func(i, j int) tropical.Scalar { return both.At(i, offset+j) })
	}
	if in.Field().IsMin() {
		return tropical.System{A: half(0), B: half(cols / 2)}, nil
	}
	return tropical.System{A: half(cols / 2), B: half(0)}, nil
}
