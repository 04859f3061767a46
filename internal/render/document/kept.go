package document

// mostKeptBytes is how much of a matrix's text a writer keeps. The rest it makes when it comes to it.
const mostKeptBytes = 64 << 20

// keptCells holds the text of the first cells of each row of a matrix. A large S is
// stored by columns, and is several times quicker to read that way than as it is printed.
type keptCells struct {
	rows  [][]byte // each cell is ended by a 0, which no text has
	bytes int
}

func (k *keptCells) full() bool { return k.bytes >= mostKeptBytes }

// add keeps the next cell of a row, if there is room.
func (k *keptCells) add(row int, text string) {
	if !k.full() {
		k.rows[row] = append(append(k.rows[row], text...), 0)
		k.bytes += len(text) + 1
	}
}

// A keptRow is what is left to print of a row.
type keptRow string

// take gives up a row.
func (k *keptCells) take(row int) keptRow {
	cells := keptRow(k.rows[row])
	k.rows[row] = nil
	return cells
}

// next returns the next cell, or "" if it was not kept.
func (r *keptRow) next() string {
	for end := range len(*r) { // too short for a library's search to pay
		if (*r)[end] == 0 {
			cell := (*r)[:end]
			*r = (*r)[end+1:]
			return string(cell)
		}
	}
	return ""
}
