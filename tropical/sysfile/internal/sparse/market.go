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

func isBanner(line string) bool {
	return strings.HasPrefix(strings.TrimLeft(line, " \t"), "%") && bannerStart().MatchString(input.Head(line))
}

var bannerStart = input.Pattern(`(?i)^\s*(?:%% ?MatrixMarket|% ?MatrixMarket[\s\pZ]+matrix)\b`)

func marketParts(in *input.Source, blocks []block) (parts []assemble.Part) {
	for _, b := range blocks {
		parts = append(parts, assemble.Part{Line: b.line, Read: func() (tropical.Matrix, error) {
			k, err := readBanner(b)
			if err != nil {
				return tropical.Matrix{}, err
			}
			return k.read(in, b)
		}})
	}
	return parts
}

// A banner is the first line of Matrix Market: "%%MatrixMarket matrix coordinate real general".
type banner struct {
	dense    bool // every value is listed, column after column, with no indices
	pattern  bool // there are indices and no values
	symmetry string
}

func readBanner(b block) (banner, error) {
	first, _, _ := strings.Cut(input.Head(b.text), "\n")
	words := strings.Fields(strings.ToLower(strings.TrimLeft(first, " \t%")))
	if len(words) != 5 || words[1] != "matrix" || words[2] != "array" && words[2] != "coordinate" ||
		!slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]) ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, words[4]) ||
		words[3] == "pattern" && (words[2] == "array" || words[4] == "skew-symmetric") {
		return banner{}, input.ErrorOnLine(b.line,
			"of Matrix Market, %s cannot be read: it must be coordinate or array; "+
				"real, integer or pattern; and general, symmetric or skew-symmetric",
			wording.Quote(strings.Join(words[1:], " ")))
	}
	return banner{words[2] == "array", words[3] == "pattern", words[4]}, nil
}

func (k banner) read(in *input.Source, b block) (m tropical.Matrix, err error) {
	var l *list
	sizeLine, announced, next := b.line, 0, tables.Item{}
	for line, words := range b.records() {
		switch {
		case l == nil:
			sizeLine, next.Row = line, k.firstRow(0)
			l, announced, err = k.readSize(in, b, line, words)
		case len(words) != k.recordLength():
			err = input.ErrorOnLine(line, "each line of this Matrix Market file must have %s",
				wording.Count(k.recordLength(), "number", "numbers"))
		case k.dense:
			next.Line, next.Value = int32(line), words[0]
			l.items = input.Append(in, l.items, next)
			if next.Row++; int(next.Row) == l.rows {
				next.Row, next.Col = k.firstRow(next.Col+1), next.Col+1
			}
		case k.pattern:
			err = l.add(in, line, words[0], words[1], "𝟙")
		default:
			err = l.add(in, line, words[0], words[1], words[2])
		}
		if err != nil {
			return m, err
		}
	}
	if l == nil {
		return m, input.ErrorOnLine(b.line, "the Matrix Market header has no line of sizes below it")
	}
	if err := l.checkCount(sizeLine, announced); err != nil {
		return m, err
	}
	k.mirror(in, l)
	if k.pattern {
		in.Note(b.line, "this pattern has no values: read each of its entries as 𝟙")
	}
	noteAbsent(in, b.line, l)
	return tables.FromItems(in, l.rows, l.cols, l.items)
}

func (k banner) recordLength() int {
	switch {
	case k.dense:
		return 1
	case k.pattern:
		return 2
	}
	return 3
}

// firstRow returns where a column starts in a dense file, which of a symmetric matrix has the lower triangle only.
func (k banner) firstRow(col int32) int32 {
	return map[string]int32{"symmetric": col, "skew-symmetric": col + 1}[k.symmetry]
}

// readSize returns an empty list, and how many entries are to come.
func (k banner) readSize(in *input.Source, b block, line int, words []string) (l *list, count int, err error) {
	size, err := sizes(line, words, map[bool]int{true: 2, false: 3}[k.dense])
	if err != nil {
		return nil, 0, err
	}
	rows, cols, count := size[0], size[1], size[len(size)-1]
	switch {
	case k.symmetry != "general" && rows != cols:
		return nil, 0, input.ErrorOnLine(line, "a %s matrix must be square", k.symmetry)
	case !k.dense:
	case k.symmetry == "general":
		count = rows * cols
	default:
		count = rows*(rows+1)/2 - rows*int(k.firstRow(0))
	}
	if err := input.CheckCount(count); err != nil {
		return nil, 0, input.PlaceOnLine(line, err)
	}
	return newList(in, b, rows, cols, count), count, nil
}

// mirror adds the entries that the symmetry stands for. That of a skew-symmetric matrix is the ordinary one.
func (k banner) mirror(in *input.Source, l *list) {
	if k.symmetry == "general" {
		return
	}
	skew := k.symmetry == "skew-symmetric"
	for _, it := range l.items {
		if it.Row == it.Col {
			continue
		}
		if it.Row, it.Col = it.Col, it.Row; skew {
			it.Value = strings.TrimPrefix("-"+strings.TrimPrefix(it.Value, "+"), "--")
		}
		l.items = input.Append(in, l.items, it)
	}
	for i := int32(0); skew && k.dense && int(i) < l.rows; i++ {
		l.items = input.Append(in, l.items, tables.Item{Row: i, Col: i, Value: "0"})
	}
}
