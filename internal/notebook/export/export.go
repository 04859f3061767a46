// Package export turns a notebook into one HTML page that needs no script, no
// network and no other file.
package export

import (
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/internal/notebook/mathml"
)

//go:embed page.css
var pageCSS string

// policy has the browser enforce that the page stays offline and runs nothing,
// whatever HTML the notebook holds.
const policy = "default-src 'none'; img-src data:; media-src data:; font-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"

// Options say where a notebook stands.
type Options struct {
	Title string // used if the notebook has no title and no heading
	Dir   string // the folder that the paths of images start from
	Warn  func(message string)
}

type page struct {
	Options
	body    strings.Builder
	math    mathml.Converter
	heading string // the first one
	cell    notebook.Cell
	place   string // of cell, for warnings
}

// HTML returns the page. What cannot be shown, such as a remote image or an
// unknown TeX command, is marked in the page and passed to opts.Warn.
func HTML(nb *notebook.Notebook, opts Options) []byte {
	p := &page{Options: opts}
	for i, cell := range nb.Cells {
		p.cell, p.place = cell, nb.Describe(i)
		switch cell.Type {
		case notebook.Markdown:
			p.block("prose", "", p.markdown(cell.Source))
		case notebook.Code:
			p.code(cell)
		case notebook.Raw:
			p.raw(cell)
		}
	}
	title, _ := nb.Metadata["title"].(string)
	for _, fallback := range []string{p.heading, opts.Title} {
		if title == "" {
			title = fallback
		}
	}
	return fmt.Appendf(nil, `<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="%s">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>
%s%s</style>
</head>
<body>
<main>
%s</main>
</body>
</html>
`, policy, html.EscapeString(title), pageCSS, mathml.CSS, p.body.String())
}

func (p *page) warn(format string, args ...any) {
	if p.Warn != nil {
		p.Warn(p.place + ": " + fmt.Sprintf(format, args...))
	}
}

func (p *page) block(class, prompt, content string) {
	fmt.Fprintf(&p.body, "<div class=\"prompt\">%s</div><div class=\"%s\">%s</div>\n", prompt, class, content)
}

func (p *page) code(cell notebook.Cell) {
	if strings.TrimSpace(cell.Source) == "" && len(cell.Outputs) == 0 {
		return
	}
	prompt := "[ ]"
	if cell.Count != nil {
		prompt = fmt.Sprintf("[%d]", *cell.Count)
	}
	p.block("input", prompt, "<pre><code>"+highlight(cell.Source)+"</code></pre>")
	for _, output := range notebook.Coalesce(cell.Outputs) {
		switch {
		case output.Data != nil:
			p.block("output", "", p.bundle(output.Data))
		case output.Type == notebook.Error || output.Name == "stderr":
			p.block("output alert", "", preformatted(output.PlainText()))
		default:
			p.block("output", "", preformatted(output.PlainText()))
		}
	}
}

// raw follows nbconvert: a raw cell that is meant for another format is left out.
func (p *page) raw(cell notebook.Cell) {
	format, _ := cell.Metadata["raw_mimetype"].(string)
	if format == "" {
		format, _ = cell.Metadata["format"].(string)
	}
	switch format {
	case "text/html":
		p.block("prose", "", p.clean(cell.Source, nil))
	case "":
		p.block("prose", "", preformatted(cell.Source))
	}
}

// bundle shows the richest form that works without a script.
func (p *page) bundle(data display.Bundle) string {
	if content, ok := data["text/html"]; ok {
		return p.clean(content, nil)
	}
	if content, ok := data["text/markdown"]; ok {
		return p.markdown(content)
	}
	if content, ok := data["text/latex"]; ok {
		text, formulas := extractMath(content)
		return p.clean(html.EscapeString(text), formulas)
	}
	if uri, ok := imageURI(data); ok {
		return fmt.Sprintf(`<img src="%s" alt="%s">`, html.EscapeString(uri), html.EscapeString(data["text/plain"]))
	}
	return preformatted(notebook.Output{Data: data}.PlainText())
}

// preformatted begins with the line break that a browser drops, so that it drops none of the text's.
func preformatted(text string) string { return "<pre>\n" + html.EscapeString(text) + "</pre>" }
