package export

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
)

// A formula is TeX that was taken out of a text. In its place stands its index
// between the two marks, which are characters for private use.
type formula struct {
	source string // with its delimiters
	tex    string
	block  bool
}

const (
	openMark  = "\U0010FFF0"
	closeMark = "\U0010FFF1"
)

// markdown renders Jupyter's dialect. Like Jupyter it takes the mathematics out
// first, since TeX's underscores, stars and bars all mean something in Markdown.
func (p *page) markdown(source string) string {
	text, formulas := extractMath(source)
	// Raw HTML is part of the dialect; clean deals with it.
	converter := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(html.WithUnsafe()))
	var rendered bytes.Buffer
	if err := converter.Convert([]byte(text), &rendered); err != nil {
		p.warn("the Markdown is shown as text: %v", err)
		return preformatted(source)
	}
	return p.clean(rendered.String(), formulas)
}

var (
	fence       = regexp.MustCompile("^[ >]*(```+|~~~+)[^`\n]*\n")
	environment = regexp.MustCompile(`^\\begin\{([A-Za-z]+\*?)\}`)
	quoteMarks  = regexp.MustCompile(`\n[ >]*>`)
)

// extractMath replaces each formula outside code with a placeholder.
func extractMath(source string) (string, []formula) {
	source = strings.NewReplacer("\r\n", "\n", openMark, "\uFFFD", closeMark, "\uFFFD").Replace(source)
	var text strings.Builder
	var formulas []formula
	lineStart, paragraphEnd := 0, -1
	unclosed := map[string]bool{} // openers that have no closer in this paragraph
	for i := 0; i < len(source); {
		if i == 0 || source[i-1] == '\n' {
			lineStart = i
			if n := fencedCode(source[i:]); n > 0 {
				text.WriteString(source[i : i+n])
				i += n
				continue
			}
		}
		if i >= paragraphEnd {
			paragraphEnd = len(source)
			if n := strings.Index(source[i+1:], "\n\n"); n >= 0 {
				paragraphEnd = i + 1 + n
			}
			clear(unclosed)
		}
		rest := source[i:paragraphEnd]
		opener, closer := delimiters(rest)
		n := -1
		if closer != "" && !unclosed[opener] {
			n = findCloser(rest[len(opener):], closer)
			unclosed[opener] = n < 0
		}
		if n < 0 {
			text.WriteString(opener)
			i += len(opener)
			continue
		}
		f := formula{source: rest[:len(opener)+n+len(closer)], tex: rest[len(opener) : len(opener)+n]}
		i += len(f.source)
		if opener[0] == '`' {
			text.WriteString(f.source)
			continue
		}
		reference := closer == "}"
		if reference || strings.HasPrefix(opener, `\begin`) {
			f.tex = f.source
		}
		if source[lineStart] == '>' {
			f.tex = quoteMarks.ReplaceAllString(f.tex, "\n")
		}
		f.block = !reference && opener != "$" && !strings.HasSuffix(opener, "(")
		text.WriteString(openMark + strconv.Itoa(len(formulas)) + closeMark)
		formulas = append(formulas, f)
	}
	return text.String(), formulas
}

// fencedCode returns the length of the code block that text begins with, or 0.
func fencedCode(text string) int {
	match := fence.FindStringSubmatch(text)
	if match == nil {
		return 0
	}
	n := len(match[0])
	for line := range strings.Lines(text[n:]) {
		if n += len(line); strings.HasPrefix(strings.TrimLeft(line, " >"), match[1]) {
			break
		}
	}
	return n
}

// delimiters returns the start of text, and what closes it if it opens a
// formula or a span of code.
func delimiters(text string) (opener, closer string) {
	switch text[0] {
	case '`':
		ticks := text[:len(text)-len(strings.TrimLeft(text, "`"))]
		return ticks, ticks
	case '$', '\\':
		for _, pair := range [][2]string{{"$$", "$$"}, {"$", "$"}, {`\\(`, `\\)`}, {`\\[`, `\\]`}, {`\(`, `\)`}} {
			if strings.HasPrefix(text, pair[0]) {
				return pair[0], pair[1]
			}
		}
		if match := environment.FindStringSubmatch(text); match != nil {
			return match[0], `\end{` + match[1] + "}"
		}
		if strings.HasPrefix(text, `\eqref{`) || strings.HasPrefix(text, `\ref{`) {
			return text[:strings.IndexByte(text, '{')+1], "}"
		}
		// In Markdown "\[1\]" is a bracket, so only a line of its own opens a formula.
		if strings.HasPrefix(text, "\\[\n") || strings.HasPrefix(text, `\[ `) {
			return `\[`, `\]`
		}
		return text[:min(2, len(text))], ""
	}
	return text[:1], ""
}

// findCloser returns the offset of closer in text, or -1. Within a formula it
// passes over escapes and groups, as in $\text{if $x$}$.
func findCloser(text, closer string) int {
	if closer[0] == '`' {
		return strings.Index(text, closer)
	}
	first, depth := -1, 0
	for i := 0; i < len(text); i++ {
		switch {
		case strings.HasPrefix(text[i:], closer) && depth <= 0:
			return i
		case strings.HasPrefix(text[i:], closer) && first < 0:
			first = i
		case text[i] == '\\':
			i++
		case text[i] == '{':
			depth++
		case text[i] == '}':
			depth--
		}
	}
	return first
}
