package pasted

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// rStart matches the calls by which R makes a matrix of constants.
var rStart = input.Pattern(`^\s*(?:(?:as\.matrix|t)\(\s*)*(?:(?:matrix|array|structure)\(\s*(?:$|data\b|c\(|list\(|` +
	`n(?:row|col)\b|-?\d+:)|[rc]bind\(|data\.frame\(|c\()`)

// An rValue is a constant of R: a vector, a matrix, or a list such as dimnames.
type rValue struct {
	cells    []string // column after column
	rows     int      // 0 for a vector
	dimnames [2][]string
	items    []rArgument // of a list
}

type rArgument struct {
	name string
	rValue
}

// An rParser works out a call of R. It knows only the functions that arrange their arguments.
type rParser struct{ literalParser }

// parseR is parseLiteral for a call such as matrix(c(0, 2, -Inf, 1), nrow = 2).
func parseR(in *input.Source, text string, pos, line int) (l literal, end int, err error) {
	p := &rParser{literalParser{in: in, text: text, pos: pos, line: line}}
	v, err := p.value(1)
	if err == nil && len(v.cells) == 0 {
		err = input.ErrorOnLine(line, "the matrix is empty")
	}
	if err != nil {
		return l, 0, err
	}
	l.Table, l.labels = tables.Table{Separator: ',', Bare: true}, v.dimnames
	rows := cmp.Or(v.rows, len(v.cells))
	in.Spend(rows*tables.RowSize + len(v.cells)*tables.CellSize)
	for i := range rows {
		r := tables.Row{Line: line}
		for k := i; k < len(v.cells); k += rows {
			r.Cells = append(r.Cells, v.cells[k])
		}
		l.Rows = append(l.Rows, r)
	}
	end, err = endOfStatement(text, p.pos+len(rEnd().FindString(input.Head(text[p.pos:]))), true)
	return l, end, err
}

var (
	rEnd   = input.Pattern(`^[ \t]*;?[ \t]*`)
	rName  = input.Pattern("^(?:([\\pL.][\\pL\\d._]*)|\"([^\"]*)\"|`([^`]*)`) *= *")
	rRange = input.Pattern(`^(-?\d{1,9}):(-?\d{1,9})$`)
)

// skipSpace passes blanks, comments, line breaks, and the + with which R's prompt asks for more.
func (p *rParser) skipSpace() {
	for p.skipBlanks(); strings.HasPrefix(p.text[p.pos:], "\n"); p.skipBlanks() {
		if p.pos++; strings.HasPrefix(p.text[p.pos:], "+ ") {
			p.pos++
		}
	}
}

func (p *rParser) value(depth int) (v rValue, err error) {
	p.skipSpace()
	start, rest := p.pos, p.text[p.pos:]
	if rest != "" && (rest[0] == '"' || rest[0] == '\'') {
		if length := strings.IndexByte(input.Head(rest[1:]), rest[0]); length >= 0 {
			p.pos += length + 2
			return rValue{cells: []string{rest[1 : length+1]}}, nil
		}
	}
	word := rest[:len(rest)-len(strings.TrimLeftFunc(rest,
		func(r rune) bool { return !strings.ContainsRune("(), \t\n#", r) }))]
	p.pos += len(word)
	switch {
	case word == "":
		return v, input.ErrorAt(p.text, start, "expected a number or a call such as c(…)")
	case strings.HasPrefix(p.text[p.pos:], "("):
		arguments, err := p.arguments(depth, word == "c")
		if err != nil {
			return v, err
		}
		if v, err = p.call(word, arguments); err != nil {
			return v, input.ErrorAt(p.text, start, "%s(…): %w", word, err)
		}
	case word == "NULL":
	case strings.Contains(word, ":") && rRange().MatchString(word):
		m := rRange().FindStringSubmatch(word)
		from, to := input.Atoi(m[1]), input.Atoi(m[2])
		if err := p.count(max(from-to, to-from) + 1); err != nil {
			return v, err
		}
		for v.cells = []string{m[1]}; from != to; v.cells = append(v.cells, strconv.Itoa(from)) {
			from += cmp.Compare(to, from)
		}
	default:
		v.cells, err = []string{strings.TrimSuffix(word, "L")}, p.count(1)
	}
	return v, err
}

// count pays for further entries.
func (p *rParser) count(n int) error {
	if p.cells += n; p.cells > input.MaxEntries {
		return input.PlaceOnLine(p.line, input.CheckCount(p.cells))
	}
	p.in.Spend(n * 4 * tables.CellSize)
	return nil
}

// arguments parses from a call's opening bracket to its partner. If flat, they make one vector.
func (p *rParser) arguments(depth int, flat bool) (list []rArgument, err error) {
	opening := p.pos
	if depth > input.MaxNesting {
		return nil, input.ErrorAt(p.text, opening, "brackets are nested deeper than the limit of %d", input.MaxNesting)
	}
	for p.pos++; ; p.pos++ {
		var a rArgument
		if p.skipSpace(); !startsWithNumber(p.text[p.pos:]) {
			if m := rName().FindStringSubmatch(input.Head(p.text[p.pos:])); m != nil {
				a.name, p.pos = m[1]+m[2]+m[3], p.pos+len(m[0])
			}
		}
		if a.rValue, err = p.value(depth + 1); err != nil {
			return nil, err
		}
		if flat && list != nil {
			list[0].cells = append(list[0].cells, a.cells...)
		} else {
			list = input.Append(p.in, list, a)
		}
		switch p.skipSpace(); {
		case p.pos == len(p.text):
			return nil, input.ErrorAt(p.text, opening, "this bracket is never closed")
		case p.text[p.pos] == ')':
			p.pos++
			return list, nil
		case p.text[p.pos] != ',':
			return nil, input.ErrorAt(p.text, p.pos, "expected a comma or a closing bracket: arithmetic is never run")
		}
	}
}

func (p *rParser) call(function string, arguments []rArgument) (v rValue, err error) {
	first := arguments[0].rValue
	switch function {
	case "c":
		return rValue{cells: first.cells}, nil
	case "list":
		return rValue{items: arguments}, nil
	case "rbind":
		return bind(arguments, true)
	case "cbind", "data.frame":
		return bind(arguments, false)
	case "t", "as.matrix":
		if _, err := named(arguments, "x"); err != nil || function == "as.matrix" {
			return first, err
		}
		return first.transposed(), nil
	case "matrix":
		return rMatrix(arguments)
	case "array", "structure":
		return rStructure(arguments)
	}
	return v, errors.New("code is never run: paste what dput prints of the matrix")
}

// named matches arguments to parameters as R does: first by name, and then in order.
func named(arguments []rArgument, parameters ...string) (map[string]rValue, error) {
	values := map[string]rValue{}
	for _, byName := range []bool{true, false} {
		for _, a := range arguments {
			if byName != (a.name != "") {
				continue
			}
			name := strings.ToLower(strings.TrimPrefix(a.name, ".")) // older versions print .Dim
			k := slices.IndexFunc(parameters,
				func(p string) bool { return p == name || len(name) == 2 && strings.HasPrefix(p, name) || !byName })
			if k < 0 {
				return nil, fmt.Errorf("its argument %s cannot be read",
					wording.Quote(cmp.Or(a.name, strings.Join(a.cells[:min(1, len(a.cells))], ""))))
			}
			values[parameters[k]] = a.rValue
			parameters = slices.Delete(parameters, k, k+1)
		}
	}
	return values, nil
}

func (v rValue) String() string { return strings.Join(v.cells, " ") }

func (v rValue) transposed() rValue {
	rows := cmp.Or(v.rows, len(v.cells), 1)
	t := rValue{rows: len(v.cells) / rows, dimnames: [2][]string{v.dimnames[1], v.dimnames[0]}}
	for i := range rows {
		for k := i; k < len(v.cells); k += rows {
			t.cells = append(t.cells, v.cells[k])
		}
	}
	return t
}

// shaped gives v its size and labels. R would repeat too few entries, which is seldom meant.
func (v rValue) shaped(rows, cols int, dimnames rValue) (rValue, error) {
	if rows < 1 || cols < 1 || rows > len(v.cells) || cols > len(v.cells) || rows*cols != len(v.cells) {
		return v, fmt.Errorf("its %s do not fill a matrix of the size that it gives", input.Entries(len(v.cells)))
	}
	v.rows = rows
	for k, names := range dimnames.items {
		if k > 1 || names.cells != nil && len(names.cells) != []int{rows, cols}[k] {
			return v, errors.New("its names do not fit its size")
		}
		v.dimnames[k] = names.cells
	}
	return v, nil
}

func rMatrix(arguments []rArgument) (v rValue, err error) {
	a, err := named(arguments, "data", "nrow", "ncol", "byrow", "dimnames")
	if err != nil {
		return v, err
	}
	v.cells = a["data"].cells
	rows, cols := input.Atoi(a["nrow"].String()), input.Atoi(a["ncol"].String())
	if a["nrow"].cells == nil {
		rows = len(v.cells) / max(cols, 1)
	}
	if a["ncol"].cells == nil {
		cols = len(v.cells) / max(rows, 1)
	}
	switch byRow := a["byrow"].String(); byRow {
	case "TRUE", "T", "1":
		if v, err = v.shaped(cols, rows, rValue{}); err != nil {
			return v, err
		}
		v = v.transposed()
	case "FALSE", "F", "0", "":
	default:
		return v, errors.New("byrow must be TRUE or FALSE")
	}
	return v.shaped(rows, cols, a["dimnames"])
}

// rStructure reads what dput prints of a matrix or a data frame.
func rStructure(arguments []rArgument) (v rValue, err error) {
	a, err := named(arguments, "data", "dim", "dimnames", "class", "row.names")
	if err != nil {
		return v, err
	}
	if v = a["data"]; v.items != nil {
		names := a["row.names"]
		if len(names.cells) > 0 && names.cells[0] == "NA" { // c(NA, -3L) numbers three rows
			names.cells = nil
		}
		if v, err = bind(v.items, false); err != nil {
			return v, err
		}
		return v.shaped(v.rows, len(v.cells)/v.rows, rValue{items: []rArgument{{rValue: names}}})
	}
	size := a["dim"].cells
	if len(size) != 2 {
		return v, errors.New("its dim must have two numbers, the rows and the columns")
	}
	return v.shaped(input.Atoi(size[0]), input.Atoi(size[1]), a["dimnames"])
}

// bind puts vectors side by side, or one below another. Their names label them, if all have one.
func bind(vectors []rArgument, asRows bool) (v rValue, err error) {
	v.rows = len(vectors[0].cells)
	for k, vector := range vectors {
		if vector.rows != 0 || len(vector.cells) != v.rows || v.rows == 0 {
			return v, fmt.Errorf("its arguments must be vectors of one length, and number %d is not", k+1)
		}
		if v.cells = append(v.cells, vector.cells...); vector.name != "" {
			v.dimnames[1] = append(v.dimnames[1], vector.name)
		}
	}
	if len(v.dimnames[1]) < len(vectors) {
		v.dimnames[1] = nil
	}
	if asRows {
		return v.transposed(), nil
	}
	return v, nil
}
