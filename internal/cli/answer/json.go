package answer

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/tropkernel/tropkernel/tropical"
)

// A jsonWriter writes an answer piece by piece, since S may fill half the memory.
// The closing brace comes last, so an answer that was cut short is not valid JSON.
type jsonWriter struct {
	*bufio.Writer
	opts []tropical.Option
	err  error
}

// writeJSON writes an object that starts with "regular" and goes on with what members adds.
func writeJSON(w io.Writer, regular bool, opts []tropical.Option, members func(*jsonWriter)) error {
	return buffered(w, func(out *bufio.Writer) error {
		j := &jsonWriter{Writer: out, opts: opts}
		fmt.Fprintf(j, `{"regular": %t`, regular)
		if members(j); j.err == nil {
			fmt.Fprintln(j, "}")
		}
		return j.err
	})
}

func (j *jsonWriter) key(name string) { fmt.Fprintf(j, `, "%s": `, name) }

func (j *jsonWriter) list(n int, item func(k int)) {
	fmt.Fprint(j, "[")
	for k := range n {
		if k > 0 {
			fmt.Fprint(j, ", ")
		}
		item(k)
	}
	fmt.Fprint(j, "]")
}

// indices writes indices counted from 1, as displays and the paper count them.
func (j *jsonWriter) indices(indices []int) {
	j.list(len(indices), func(k int) { fmt.Fprint(j, strconv.Itoa(indices[k]+1)) })
}

// value writes a scalar or a string, neither of which can fail to marshal.
func (j *jsonWriter) value(v any) {
	text, _ := json.Marshal(v)
	_, _ = j.Write(text)
}

func (j *jsonWriter) vector(x tropical.Matrix) {
	n, _ := x.Dims()
	j.list(n, func(i int) { j.value(x.At(i, 0)) })
}

func (j *jsonWriter) columns(m tropical.Matrix) {
	fmt.Fprint(j, "[")
	if j.err == nil {
		j.err = m.WriteColumns(j, ", ", j.opts...)
	}
	fmt.Fprint(j, "]")
}

func (j *jsonWriter) rows(m tropical.Matrix) { j.columns(m.T()) }

// generators writes S or, for an affine system, its points and rays.
func (j *jsonWriter) generators(s tropical.System, S, points, rays tropical.Matrix) {
	lists := map[string]tropical.Matrix{"generators": S}
	if s.IsAffine() {
		lists = map[string]tropical.Matrix{"points": points, "rays": rays}
	}
	empty := false
	for _, key := range []string{"generators", "points", "rays"} {
		if m, ok := lists[key]; ok {
			j.key(key)
			j.columns(m)
			_, count := m.Dims()
			empty = empty || count == 0
		}
	}
	j.context(s)
	if _, unknowns := s.A.Dims(); empty && s.Unknowns() == nil { // an empty list does not show it
		fmt.Fprintf(j, `, "dimension": %d`, unknowns)
	}
}

// context writes what a reader needs beyond the numbers, where it is not the default.
func (j *jsonWriter) context(s tropical.System) {
	if field := s.A.Semifield(); field != tropical.MaxPlus {
		fmt.Fprintf(j, `, "semifield": "%v"`, field)
	}
	if names := s.Unknowns(); names != nil {
		j.key("names")
		j.list(len(names), func(k int) { j.value(names[k]) })
	}
}

func writeSolutionJSON(w io.Writer, s *tropical.Solution, opts []tropical.Option) error {
	return writeJSON(w, s.Regular, opts, func(j *jsonWriter) { j.generators(s.System, s.S, s.Points, s.Rays) })
}

func writeFeasibilityJSON(w io.Writer, f *tropical.Feasibility) error {
	return writeJSON(w, f.Regular, nil, func(j *jsonWriter) {
		defer j.context(f.System)
		if f.Regular {
			j.key("solution")
			j.vector(f.X)
			return
		}
		j.obstruction(f.Obstruction)
	})
}

func (j *jsonWriter) obstruction(proof []tropical.Obstacle) {
	var unknowns, rows []int
	for _, obstacle := range proof {
		unknowns, rows = append(unknowns, obstacle.Unknown), append(rows, obstacle.Row)
	}
	j.key("unknowns")
	j.indices(unknowns)
	j.key("rows")
	j.indices(rows)
	j.key("weights")
	j.list(len(rows), func(k int) { j.value(proof[k].Weight) })
}

func writeDerivationJSON(w io.Writer, d *tropical.Derivation, opts []tropical.Option) error {
	return writeJSON(w, d.Regular, opts, func(j *jsonWriter) {
		// In the form that solve prints, so that the two can be compared.
		j.generators(d.System, d.S.Canonical(), sortedPoints(d.Points), d.Rays.Canonical())
		fmt.Fprintf(j, `, "pruning": "%v"`, d.Pruning)
		j.key("refined A")
		j.rows(d.Refinement.A)
		j.key("refined B")
		j.rows(d.Refinement.B)
		j.key("rows")
		j.indices(d.Rows)
		j.key("blocked")
		j.indices(d.Blocked)
		j.key("candidates")
		j.list(len(d.Candidates), func(k int) { j.candidate(d.Candidates[k]) })
		j.key("origins")
		j.list(len(d.Origins), func(k int) {
			fmt.Fprintf(j, `{"candidate": %d, "column": %d, "vector": `, d.Origins[k].Candidate+1, d.Origins[k].Column+1)
			j.vector(d.S.Col(k))
			fmt.Fprint(j, "}")
		})
	})
}

// sortedPoints orders points as in a canonical S, without rescaling them.
func sortedPoints(points tropical.Matrix) tropical.Matrix {
	field := points.Semifield()
	rows, cols := points.Dims()
	sorted := points.Stack(field.Build(1, cols, func(int, int) tropical.Scalar { return field.One() })).Canonical()
	return field.Build(rows, cols, sorted.At)
}

func (j *jsonWriter) candidate(c tropical.Candidate) {
	fmt.Fprint(j, `{"columns": `)
	j.indices(c.Columns)
	fmt.Fprintf(j, `, "accepted": %t, "trace": `, c.Accepted)
	j.value(c.Trace)
	j.key("H")
	j.rows(c.H)
	j.key("F")
	j.rows(c.F)
	if c.Accepted {
		j.key("H*")
		j.rows(c.Star)
	} else {
		j.key("cycle")
		j.indices(c.Cycle.Nodes)
	}
	fmt.Fprint(j, "}")
}
