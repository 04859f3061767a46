package latex

import (
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// We cut a matrix that is too wide for a page into slabs, and put a comment
// such as this on the line above each: % columns 13 to 16 of 16
var slabComment = input.Pattern(`% columns (\d{1,9}) to (\d{1,9}) of (\d{1,9})\s*$`)

// joinSlabs puts such matrices together again, and refuses one that lacks a slab.
// The text still has its comments.
func joinSlabs(text string, parts []assemble.Part) ([]assemble.Part, error) {
	if !strings.Contains(text, "% columns ") {
		return parts, nil
	}
	type slab struct{ first, last, total int }
	slabs, line := map[int]slab{}, 1 // by the line of the array
	for content := range strings.Lines(text) {
		line++
		if m := slabComment().FindStringSubmatch(content); m != nil {
			number := func(k int) int { n, _ := strconv.Atoi(m[k]); return n }
			slabs[line] = slab{number(1), number(2), number(3)}
		}
	}
	var joined []assemble.Part
	for len(parts) > 0 {
		count, have := 0, 0
		total := slabs[parts[0].Line].total
		for count < len(parts) && have < total && slabs[parts[count].Line].first == have+1 {
			have, count = slabs[parts[count].Line].last, count+1
		}
		if have != total {
			return nil, input.ErrorOnLine(parts[0].Line,
				"the matrix was cut into parts, and the one with column %d of %d is missing", have+1, total)
		}
		count = max(count, 1)
		joined, parts = append(joined, sideBySide(parts[:count])), parts[count:]
	}
	return joined, nil
}

func sideBySide(slabs []assemble.Part) assemble.Part {
	if len(slabs) == 1 {
		return slabs[0]
	}
	// Halving copies each entry only a few times, however many slabs there are.
	left, right := sideBySide(slabs[:len(slabs)/2]), sideBySide(slabs[len(slabs)/2:])
	whole := left
	whole.Read = func() (tropical.Matrix, error) {
		a, err := left.Read()
		if err != nil {
			return a, err
		}
		b, err := right.Read()
		if err != nil {
			return b, err
		}
		above, _ := a.Dims()
		if here, _ := b.Dims(); here != above {
			return b, input.ErrorOnLine(right.Line, "this part of the matrix has %d rows, and the one before has %d",
				here, above)
		}
		return a.Join(b), nil
	}
	return whole
}
