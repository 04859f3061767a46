// Package sparse reads the forms that list a matrix entry by entry: Matrix Market,
// and what Octave saves. An absent entry is 𝟘.
package sparse

import (
	"iter"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// Parts returns the matrices in a text, or nil if it is neither Matrix Market nor Octave's.
func Parts(in *input.Source, text string) ([]assemble.Part, error) {
	if strings.Contains(text, "arket") || strings.Contains(text, "ARKET") {
		if blocks, err := split(text, isBanner); blocks != nil || err != nil {
			return marketParts(in, blocks), err
		}
	}
	if !strings.Contains(text, "# type: ") {
		return nil, nil
	}
	blocks, err := split(text, func(line string) bool { return strings.HasPrefix(line, "# name: ") })
	return octaveParts(in, blocks), err
}

// A block is a stretch of text, and the number of its first line.
type block struct {
	text string
	line int
}

// split cuts a text before each line that starts a matrix. Only comments may stand above the first.
func split(text string, starts func(line string) bool) (blocks []block, err error) {
	number, offset := 0, 0
	for line := range strings.Lines(text) {
		switch number++; {
		case starts(line) && len(blocks) == input.MaxMatrices:
			return nil, input.ErrorOnLine(number, "the text is over the limit of %d matrices", input.MaxMatrices)
		case starts(line):
			if n := len(blocks); n > 0 {
				blocks[n-1].text = strings.TrimSuffix(blocks[n-1].text, text[offset:])
			}
			blocks = append(blocks, block{text[offset:], number})
		case blocks == nil && !isBlank(line) && err == nil:
			err = input.ErrorOnLine(number, "this stands above the header of a sparse or saved matrix: remove it")
		}
		offset += len(line)
	}
	if blocks == nil {
		return nil, nil
	}
	return blocks, err
}

// isBlank reports whether a line is empty or a comment.
func isBlank(line string) bool {
	line = strings.TrimSpace(line)
	return line == "" || line[0] == '%' || line[0] == '#'
}

// records yields the words of each line that has any, by its number. The slice is used again.
func (b block) records() iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var words []string
		number := b.line - 1
		for line := range strings.Lines(b.text) {
			if number++; isBlank(line) {
				continue
			}
			words = words[:0]
			for word := range strings.FieldsSeq(line) {
				if words = append(words, word); len(words) > 4 { // no record is longer
					break
				}
			}
			if !yield(number, words) {
				return
			}
		}
	}
}

// A list is a matrix being read.
type list struct {
	rows, cols int
	items      []tables.Item
}

// newList makes room for the entries that a header announces, if the text below it could hold them.
func newList(in *input.Source, b block, rows, cols, count int) *list {
	return &list{rows, cols, input.Reserve[tables.Item](in, min(count, len(b.text)/2))}
}

// add appends the entry "row column value", whose indices count from 1.
func (l *list) add(in *input.Source, line int, row, col, value string) error {
	i, errI := strconv.Atoi(row)
	j, errJ := strconv.Atoi(col)
	if errI != nil || errJ != nil || i < 1 || i > l.rows || j < 1 || j > l.cols {
		return input.ErrorOnLine(line, "%s is no place in a matrix of %d × %d, whose rows and columns count from 1",
			wording.Quote(row+" "+col), l.rows, l.cols)
	}
	l.items = input.Append(in, l.items,
		tables.Item{Row: int32(i - 1), Col: int32(j - 1), Line: int32(line), Value: value})
	return nil
}

// checkCount compares the number of entries with what a header on the given line announced.
func (l *list) checkCount(line, announced int) error {
	if len(l.items) != announced {
		return input.ErrorOnLine(line, "the header announces %s, but there are %d: the file is cut short or damaged",
			input.Entries(announced), len(l.items))
	}
	return nil
}

// sizes reads the counts of a header.
func sizes(line int, words []string, want int) ([]int, error) {
	var counts []int
	for _, word := range words {
		if n, err := strconv.Atoi(word); err == nil && n >= 0 {
			counts = append(counts, n)
		}
	}
	if len(counts) != want || len(words) != want {
		return nil, input.ErrorOnLine(line, "expected the size of the matrix, as %d whole numbers", want)
	}
	return counts, input.PlaceOnLine(line, input.CheckSparseSize(counts[0], counts[1]))
}

// noteAbsent warns that an ordinary 0, which these programs do not store, has become 𝟘.
func noteAbsent(in *input.Source, line int, l *list) {
	if len(l.items) < l.rows*l.cols && in.Field() != tropical.MaxTimes {
		in.Note(line, "read the entries that this sparse matrix leaves out as 𝟘, not as the number 0")
	}
}
