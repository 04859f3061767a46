package export

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/notebook"
)

func render(dir string, cells ...notebook.Cell) (body string, warnings []string) {
	page := HTML(notebook.New(cells...), Options{Dir: dir, Warn: func(message string) { warnings = append(warnings, message) }})
	_, body, _ = strings.Cut(string(page), "<main>")
	return body, warnings
}

func prose(source string) notebook.Cell {
	return notebook.Cell{Type: notebook.Markdown, Source: source}
}

var mathElement = regexp.MustCompile(`(?s)<math display="(\w+)" alttext="([^"]*)">.*?</math>`)

var markdown = map[string]string{
	`by \eqref{eq:a_1}`:                        `by inline(\eqref{eq:a_1})`,
	"$a_1 * b_1 * c$ and *d*":                  "<p>inline(a_1 * b_1 * c) and <em>d</em></p>",
	"$$\na\n+ b\n=\nc\n$$":                     "<p>block(a\n+ b\n=\nc)</p>",
	`\begin{align} a \\ b \end{align}`:         `block(\begin{align} a \\ b \end{align})`,
	`\\(a\\) \(b\) \\[c\\] \[1\]`:              "inline(a) inline(b) block(c) [1]",
	`$\text{if $x$}$ $a<b$`:                    `inline(\text{if $x$}) inline(a&lt;b)`,
	"| h |\n|---|\n| $|x|$ |":                  "<td>inline(|x|)</td>",
	"> $$a\n> b$$":                             "block(a\n b)",
	`costs \$5 or \$6`:                         "costs $5 or $6",
	"costs $5\n\nor $6":                        "<p>costs $5</p>\n<p>or $6</p>",
	"`$` then $x$ and `$y$`":                   "<code>$</code> then inline(x) and <code>$y$</code>",
	"```\n$ ls\n\n$ cd\n```\n$x$":              "<code>$ ls\n\n$ cd\n</code></pre>\n<p>inline(x)",
	"    $indented$":                           "<code>$indented$",
	"[link](a$b$c)":                            `href="a$b$c"`,
	"## Two words":                             `<h2 id="Two-words">`,
	"<div><b>open":                             "<div><b>open</b></div></div>",
	"</div></main>stray":                       `<div class="prose">stray</div>`,
	"```go\nif x < 1 { f(\"s\") } // why\n```": `<span class="go-keyword">if</span> x &lt; <span class="go-number">1</span> { f(<span class="go-string">&#34;s&#34;</span>) } <span class="go-comment">// why</span>`,
}

func TestMarkdown(t *testing.T) {
	for source, want := range markdown {
		body, warnings := render("", prose(source))
		assert.Contains(t, mathElement.ReplaceAllString(body, "$1($2)"), want)
		assert.Empty(t, warnings)
	}
}

func TestImagesAreInlined(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "my plot.svg"), []byte("<svg/>"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "private.png"), []byte("not a picture"), 0o600))
	cell := prose(`![a](attachment:é.png) ![b](my%20plot.svg) <img src="my plot.svg" width="9">
![c](private.png) ![d](gone.png) ![e](https://example.org/x.png) ![f](attachment:gone.png) <img>`)
	cell.Attachments = map[string]display.Bundle{"é.png": {"image/png": "AAAA\nBBBB"}}
	body, warnings := render(dir, cell)
	assert.Contains(t, body, `<img src="data:image/png;base64,AAAABBBB" alt="a"/>`)
	assert.Equal(t, 2, strings.Count(body, `src="data:image/svg+xml;base64,PHN2Zy8+"`))
	assert.Equal(t, 3, strings.Count(body, "<img"))
	assert.Contains(t, body, `<a href="https://example.org/x.png">[image: e https://example.org/x.png]</a>`)
	require.Len(t, warnings, 5)
	assert.Contains(t, warnings[0], `cell 1 (id cell-1): the image "private.png" is left out: it is not an SVG`)
}

func TestOutputs(t *testing.T) {
	shown := func(data display.Bundle) notebook.Output { return notebook.Output{Type: notebook.Display, Data: data} }
	body, warnings := render("", notebook.Cell{Type: notebook.Code, Source: `"<b>"`, Count: new(3), Outputs: []notebook.Output{
		{Type: notebook.Stream, Name: "stdout", Text: "<i>$x$"},
		{Type: notebook.Stream, Name: "stdout", Text: " more\n"},
		{Type: notebook.Error, Traceback: []string{"\x1b[31mbad <u>\x1b[0m", "here"}},
		shown(display.Bundle{"text/plain": "hidden", "text/html": "<b>$rich$</b>", "text/latex": "$hidden$"}),
		shown(display.LaTeX(`<s> $\nosuch$`)),
		shown(display.Markdown("*soft*")),
		shown(display.SVG("<svg/>")),
	}})
	for _, want := range []string{
		"[3]", "&lt;b&gt;", "&lt;i&gt;$x$ more", "alert\"><pre>\nbad &lt;u&gt;\nhere", "<b>$rich$</b>", "&lt;s&gt; <math", "<em>soft</em>", "base64,PHN2Zy8+",
	} {
		assert.Contains(t, body, want)
	}
	assert.NotContains(t, body, "hidden")
	assert.Equal(t, []string{`cell 1 (id cell-1): in the formula "$\\nosuch$", the command \nosuch is not known`}, warnings)
}

func TestTitle(t *testing.T) {
	title := func(nb *notebook.Notebook) string {
		return regexp.MustCompile("<title>(.*)</title>").FindStringSubmatch(string(HTML(nb, Options{Title: "file"})))[1]
	}
	assert.Equal(t, "file", title(notebook.New()))
	nb := notebook.New(prose("# A & `B`"), prose("# Later"))
	assert.Equal(t, "A &amp; B", title(nb))
	nb.Metadata["title"] = "Given"
	assert.Equal(t, "Given", title(nb))
}

// FuzzHTML checks that no cell makes a page that runs or loads anything.
func FuzzHTML(f *testing.F) {
	for source := range markdown {
		f.Add(source)
	}
	f.Add(`<script>go()</script><iframe src="a"></iframe><link href="a"><b onclick="go()">[x](javascript:go())`)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, source string) {
		body, _ := render(dir, prose(source), notebook.Cell{Type: notebook.Code, Source: source})
		root, err := html.Parse(strings.NewReader(body))
		if err != nil {
			return // nested too deep for the parser
		}
		for node := range root.Descendants() {
			require.NotContains(t, []atom.Atom{atom.Script, atom.Iframe, atom.Link}, node.DataAtom)
			require.Empty(t, attribute(node, "onclick"))
			require.NotRegexp(t, "^javascript:", attribute(node, "href"))
			if node.DataAtom == atom.Img {
				require.Regexp(t, "^data:", attribute(node, "src"))
			}
		}
	})
}
