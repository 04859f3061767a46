// Package course builds the student notebooks and their worked solutions from
// one source, the .txt files beside it.
//
// In a source, a line "=== markdown ID" or "=== code ID TAG..." begins a cell.
// Within a cell, the lines after "@student" go only to the student's notebook,
// those after "@solution" only to the solution, and those after "@both" to both
// again. A cell that is left empty is dropped.
package course

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"

	"github.com/tropkernel/tropkernel/internal/notebook"
)

//go:embed *.txt
var sources embed.FS

// Build returns the notebooks, without outputs, by their paths under notebooks/.
func Build() (map[string]*notebook.Notebook, error) {
	names, err := fs.Glob(sources, "*.txt")
	if err != nil {
		return nil, err
	}
	built := map[string]*notebook.Notebook{}
	for _, name := range names {
		source, err := sources.ReadFile(name)
		if err != nil {
			return nil, err
		}
		for reader, folder := range map[string]string{"@student": "course/", "@solution": "course/solutions/"} {
			cells, err := cellsFor(reader, string(source))
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			built[folder+strings.TrimSuffix(name, ".txt")+".ipynb"] = notebook.New(cells...)
		}
	}
	return built, nil
}

func cellsFor(reader, source string) ([]notebook.Cell, error) {
	var cells []notebook.Cell
	for _, section := range strings.Split("\n"+source, "\n=== ")[1:] {
		header, body, _ := strings.Cut(section, "\n")
		words := strings.Fields(header)
		if len(words) < 2 || words[0] != notebook.Code && words[0] != notebook.Markdown {
			return nil, fmt.Errorf("%q should name a type of cell and an id", header)
		}
		var text strings.Builder
		wanted := true
		for line := range strings.Lines(body) {
			switch mark := strings.TrimSpace(line); mark {
			case "@student", "@solution", "@both":
				wanted = mark == reader || mark == "@both"
			default:
				if wanted {
					text.WriteString(line)
				}
			}
		}
		if content := strings.TrimSpace(text.String()); content != "" {
			cells = append(cells, notebook.Cell{Type: words[0], ID: words[1], Metadata: notebook.Tags(words[2:]...), Source: content})
		}
	}
	return cells, nil
}
