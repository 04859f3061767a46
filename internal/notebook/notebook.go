// Package notebook reads and writes Jupyter notebooks in nbformat 4.
//
// Whatever a file holds beyond the fields named here is carried along
// untouched, and the writer lays a file out exactly as Jupyter does, so a
// notebook that is read and written again keeps its bytes.
package notebook

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/display"
)

// The types of cell.
const (
	Code     = "code"
	Markdown = "markdown"
	Raw      = "raw"
)

// The types of output.
const (
	Stream  = "stream"
	Display = "display_data"
	Result  = "execute_result"
	Error   = "error"
)

// minorWithIDs is the first minor version of nbformat 4 whose cells have ids.
const minorWithIDs = 5

// An Object is a JSON object. Its numbers are json.Number, so none is rounded.
type Object = map[string]any

// A Notebook is the content of an .ipynb file.
type Notebook struct {
	Cells    []Cell
	Metadata Object
	minor    int
	unknown  Object
}

// A Cell is one cell of a notebook.
type Cell struct {
	Type        string
	ID          string
	Source      string
	Metadata    Object
	Attachments map[string]display.Bundle
	Outputs     []Output
	Count       *int // the execution count; nil if the cell has not run
	unknown     Object
}

// An Output is one output of a code cell. Its Type says which fields apply.
type Output struct {
	Type      string
	Name      string // of a stream or an error
	Text      string // a stream's text or an error's message
	Traceback []string
	Data      display.Bundle
	Metadata  Object
	Count     *int
	unknown   Object
}

// New returns a notebook of the cells for the tropkernel kernel.
func New(cells ...Cell) *Notebook {
	nb := &Notebook{Cells: cells, minor: minorWithIDs, Metadata: Object{
		"kernelspec":    Object{"display_name": "Go (tropkernel)", "language": "go", "name": "tropkernel"},
		"language_info": Object{"file_extension": ".go", "mimetype": "text/x-go", "name": "go"},
	}}
	nb.repairIDs()
	return nb
}

// Clone returns a copy whose cells, outputs and top-level metadata can be
// replaced without changing nb.
func (nb *Notebook) Clone() *Notebook {
	clone := *nb
	clone.Metadata = maps.Clone(nb.Metadata)
	clone.Cells = slices.Clone(nb.Cells)
	for i := range clone.Cells {
		clone.Cells[i].Outputs = slices.Clone(clone.Cells[i].Outputs)
	}
	return &clone
}

// Language returns the programming language that the notebook declares, in
// lower case, or "" if it declares none.
func (nb *Notebook) Language() string {
	spec, _ := nb.Metadata["kernelspec"].(Object)
	if spec["name"] == "tropkernel" {
		return "go"
	}
	language, _ := spec["language"].(string)
	if language == "" {
		info, _ := nb.Metadata["language_info"].(Object)
		language, _ = info["name"].(string)
	}
	return strings.ToLower(language)
}

// Insert puts a cell at index i, with an id if the notebook's version has them.
func (nb *Notebook) Insert(i int, cell Cell) {
	if nb.minor < minorWithIDs || slices.ContainsFunc(nb.Cells, func(c Cell) bool { return c.ID == cell.ID }) {
		cell.ID = ""
	}
	nb.Cells = slices.Insert(nb.Cells, i, cell)
	nb.repairIDs()
}

// Tagged returns the index of the first cell that has the tag, or -1.
func (nb *Notebook) Tagged(tag string) int {
	return slices.IndexFunc(nb.Cells, func(c Cell) bool { return c.HasTag(tag) })
}

// Describe names the cell at index i for a message: its place among all the
// cells, from 1, and its id.
func (nb *Notebook) Describe(i int) string {
	if id := nb.Cells[i].ID; id != "" {
		return fmt.Sprintf("cell %d (id %s)", i+1, id)
	}
	return fmt.Sprintf("cell %d", i+1)
}

// HasTag reports whether the cell has the tag.
func (c Cell) HasTag(tag string) bool {
	tags, _ := c.Metadata["tags"].([]any)
	return slices.Contains(tags, any(tag))
}

// Tags returns cell metadata that holds the tags.
func Tags(tags ...string) Object {
	if len(tags) == 0 {
		return Object{}
	}
	return Object{"tags": list(tags)}
}

var validID = regexp.MustCompile(`^[a-zA-Z0-9_-]+$`)

// repairIDs replaces missing, malformed and repeated ids, as nbformat does, but
// with the same result each time.
func (nb *Notebook) repairIDs() {
	if slices.ContainsFunc(nb.Cells, func(c Cell) bool { return c.ID != "" }) {
		nb.minor = max(nb.minor, minorWithIDs)
	}
	if nb.minor < minorWithIDs {
		return
	}
	taken := map[string]bool{}
	var lacking []int
	for i, cell := range nb.Cells {
		if taken[cell.ID] || len(cell.ID) > 64 || !validID.MatchString(cell.ID) {
			lacking = append(lacking, i)
		}
		taken[cell.ID] = true
	}
	next := 1
	for _, i := range lacking {
		for taken[nb.Cells[i].ID] {
			nb.Cells[i].ID = fmt.Sprintf("cell-%d", next)
			next++
		}
	}
}

// isJSON reports whether a notebook stores values of the MIME type as JSON
// rather than as text.
func isJSON(mime string) bool {
	return mime == "application/json" || strings.HasPrefix(mime, "application/") && strings.HasSuffix(mime, "+json")
}
