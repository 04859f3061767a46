package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// An Item is an entry of a sparse matrix as it was written. Its indices count from 0.
type Item struct {
	Row, Col, Line int32
	Value          string
}

// FromItems returns the matrix that is 𝟘 but for the items, which it sorts.
func FromItems(in *input.Source, rows, cols int, items []Item) (tropical.Matrix, error) {
	slices.SortFunc(items, func(a, b Item) int {
		return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Col, b.Col), cmp.Compare(a.Line, b.Line))
	})
	shorten := FloatPrints(in, func(yield func(int, string) bool) {
		for _, it := range items {
			if !yield(int(it.Line), it.Value) {
				return
			}
		}
	})
	entries := input.Reserve[input.Entry](in, len(items))
	for k, it := range items {
		x, err := Scalar(in, shorten(Respell(it.Value)))
		if k > 0 && items[k-1].Row == it.Row && items[k-1].Col == it.Col {
			err = fmt.Errorf("line %d gives this entry too, and programs differ in what they make of two: keep one",
				items[k-1].Line)
		}
		if err != nil {
			return tropical.Matrix{}, input.PlaceOnLine(int(it.Line), EntryError(int(it.Row), int(it.Col), err))
		}
		entries = append(entries, input.Entry{Row: it.Row, Col: it.Col, Value: x})
	}
	return in.FromEntries(rows, cols, entries)
}

// readTriplets reads a list of "row, column, weight" or, for the vectors c and d, of "row, weight".
func readTriplets(in *input.Source, t Table) (m tropical.Matrix, err error) {
	body, err := tripletRows(in, t)
	if err != nil {
		return m, err
	}
	frame, weight := in.Frame, Used(body[0].Cells)-1
	for _, r := range body {
		if Used(r.Cells) != weight+1 || weight != 1 && weight != 2 {
			return m, t.errorIn(r, 0, ErrNoTriplet)
		}
		for j, axis := range []*input.Axis{&frame.Rows, &frame.Cols}[:weight] {
			word := strings.TrimSpace(r.Cells[j])
			if _, ok := input.Index(word); !ok && !IsTextCell(word) || !axis.Add(in, word) {
				return m, t.errorIn(r, j,
					fmt.Errorf("cannot use %s as a %s: number them all, from 0 or 1, or name them all",
						wording.Quote(word), [...]string{"row", "column"}[j]))
			}
		}
	}
	frame.Settle()
	rows, rowNames := frame.Rows.Extent()
	cols, colNames := frame.Cols.Extent()
	if weight == 1 {
		cols, colNames = 1, nil
	}
	if len(body) > 3 && weight == 2 &&
		strings.Join(input.Mapped(body[0].Cells[:3], strings.TrimSpace), " ") == fmt.Sprint(rows, cols, len(body)-1) {
		return m, t.errorIn(body[0], 0,
			errors.New("this may be an entry, or the size and the number of entries: move it down, or remove it"))
	}
	marks, err := findMarks(in, t, body, weight)
	if err = cmp.Or(err, input.CheckSparseSize(rows, cols)); err != nil {
		return m, err
	}
	items := input.Reserve[Item](in, len(body))
	for _, r := range body {
		it := Item{Row: frame.Rows.Place(strings.TrimSpace(r.Cells[0])), Line: int32(r.Line), Value: r.Cells[weight]}
		if !r.isTyped(weight) {
			it.Value = marks.plain(Respell(it.Value))
		}
		if weight == 2 {
			it.Col = frame.Cols.Place(strings.TrimSpace(r.Cells[1]))
		}
		items = append(items, it)
	}
	if m, err = FromItems(in, rows, cols, items); err != nil {
		return m, err
	}
	return m.WithLabels(rowNames, colNames), nil
}

// ErrNoTriplet refuses a line of a sparse matrix for its length.
var ErrNoTriplet = errors.New("each line of the list must have a row, a column and a weight")

// tripletRows returns the rows of a list without its titles and header.
func tripletRows(in *input.Source, t Table) (body []Row, err error) {
	for body = t.Rows; len(body) > 1 && ShapeOf(body[0]).onlyText(); body = body[1:] {
		if first := strings.TrimSpace(body[0].Cells[0]); Used(body[0].Cells) == 3 && columnFirst().MatchString(first) {
			return nil, t.errorIn(body[0], 0,
				fmt.Errorf("the list starts with %s: put the row first, then the column, then the weight",
					wording.Quote(first)))
		}
	}
	if in.Header.Is(true) && len(body) == len(t.Rows) && len(body) > 1 {
		body = body[1:]
	}
	return body, nil
}

var (
	columnFirst   = input.Pattern(`(?i)^(?:col\w*|j|weight|val\w*|data)$`)
	tripletHeader = input.Pattern(`(?i)^(?:rows?|from|source|src|i)\w* (?:col\w*|to|target|dst|j)\w* (?:weight|` +
		`val\w*|data|cost|[wvx])s?$`)
	sparseWords = input.Pattern(`(?i)\b(?:sparse|matrix ?market|triplets?|coo|coordinate (?:format|list)|edge list|` +
		`nnz)\b|` +
		`\b(?:row|i),? +(?:col\w*|j),? +(?:weight|val\w*)`)
)

// doubtTriplets looks at a table of three columns, which may list the entries of a sparse matrix.
// If its header or a comment says so it is refused, and if only its numbers do there is a note.
func doubtTriplets(in *input.Source, t Table) error {
	if in.Triplets.Given || t.Bare {
		return nil
	}
	words, body := t.comments, t.Rows
	for ; len(body) > 0 && ShapeOf(body[0]).Lead == TextCell; body = body[1:] {
		line := strings.Join(strings.Fields(strings.Join(body[0].Cells, " ")), " ")
		if len(t.Rows)-len(body) > 20 {
			return nil
		}
		if tripletHeader().MatchString(input.Head(line)) {
			line = "sparse"
		}
		if line == "x y z" || len(body[0].Cells) == 3 && sameStem(body[0].Cells) {
			return nil // these are unknowns
		}
		words += "\n" + input.Head(line)
	}
	var places [][2]int
	for _, r := range body[:min(len(body), 1000)] {
		i, isRow := input.Index(r.cell(0))
		j, isCol := input.Index(r.cell(1))
		if !isRow || !isCol || Used(r.Cells) != 3 {
			return nil
		}
		places = append(places, [2]int{i, j})
	}
	if len(places) == 0 {
		return nil
	}
	const fix = "a list of row, column and weight"
	if sparseWords().MatchString(words) {
		return t.errorIn(body[0], 0,
			fmt.Errorf("what stands above suggests a sparse matrix, as %s: say whether it is with %s",
				fix, input.FixTriplets))
	}
	// It may start with its size and the number of its entries.
	if count, _ := input.Index(body[0].cell(2)); len(places) > 3 && count == len(body)-1 {
		places = places[1:]
	}
	// A list names each place once, and leaves few rows out. A short one must also be in order.
	byRows := func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }
	byCols := func(a, b [2]int) int { return cmp.Or(cmp.Compare(a[1], b[1]), cmp.Compare(a[0], b[0])) }
	count := len(places)
	if count < 3 || count < 6 && !slices.IsSortedFunc(places, byRows) && !slices.IsSortedFunc(places, byCols) {
		return nil
	}
	slices.SortFunc(places, byRows)
	if max(places[count-1][0], slices.MaxFunc(places, byCols)[1]) <= 2*len(body) &&
		len(slices.Compact(places)) == count {
		in.Note(body[0].Line, "read this as a matrix of three columns; if it is a sparse one, as %s, use %s",
			fix, input.FixTriplets)
	}
	return nil
}
