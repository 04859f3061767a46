// Package documenttest has the checks that the tests of documents, views and pictures share.
package documenttest

import (
	"encoding/xml"
	"errors"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// Golden compares got with a file, which go test -update rewrites.
func Golden(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
		require.NoError(t, os.WriteFile(path, []byte(got), 0o644))
	}
	want, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, string(want), got, "if the change is meant, run go test -update in this package")
}

// Hostile are labels that would do harm if they were taken for markup.
var Hostile = []string{
	`<script>x</script>`, `"><img src=x>`, `&amp; ]]> <!--`,
	`$a$ \(b\) $$`, `\input{x} %#`, `} \\ & ^_~ {`,
	"%v **b** `", "a\nb\x00\x1b\u202e", "中Жé😀\xff",
}

// An Element is a node of parsed HTML or SVG.
type Element struct {
	Name       string
	Attributes map[string]string
	Children   []*Element
	Runs       []string // the pieces of text directly inside it
	Text       string   // all the text inside it
}

// Parse reads markup, which must be well-formed XML.
func Parse(t require.TestingT, markup string) *Element {
	decoder, open := xml.NewDecoder(strings.NewReader(markup)), []*Element{{}}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			require.Len(t, open[0].Children, 1)
			return open[0].Children[0]
		}
		require.NoError(t, err)
		switch parent := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			e := &Element{Name: token.Name.Local, Attributes: map[string]string{}}
			for _, a := range token.Attr {
				e.Attributes[a.Name.Local] = a.Value
			}
			parent.Children, open = append(parent.Children, e), append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
			open[len(open)-1].Text += parent.Text
		case xml.CharData:
			parent.Runs, parent.Text = append(parent.Runs, string(token)), parent.Text+string(token)
		default:
			require.Failf(t, "unexpected markup", "%T", token)
		}
	}
}

// All returns e and everything inside it.
func (e *Element) All() []*Element {
	all := []*Element{e}
	for _, child := range e.Children {
		all = append(all, child.All()...)
	}
	return all
}

// Find returns the elements with the given name or class.
func (e *Element) Find(nameOrClass string) (found []*Element) {
	for _, inner := range e.All() {
		if inner.Name == nameOrClass || inner.Attributes["class"] == nameOrClass {
			found = append(found, inner)
		}
	}
	return found
}

// Compile runs pdflatex on a fragment, with only amsmath and amssymb.
func Compile(t *testing.T, fragment string) {
	t.Helper()
	command := exec.Command(testenv.Tool(t, "pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "-draftmode", "page.tex")
	command.Dir = t.TempDir()
	source := "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n\\tracinglostchars=3\n\\begin{document}\n" + fragment + "\n\\end{document}\n"
	require.NoError(t, os.WriteFile(filepath.Join(command.Dir, "page.tex"), []byte(source), 0o644))
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output[max(0, len(output)-1500):])
	require.NotContains(t, string(output), "invalid in math mode")
}
