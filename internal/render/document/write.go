package document

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
)

// A Format is a way to write a document. Its value is the MIME type.
type Format string

// The formats.
const (
	Plain Format = "text/plain"
	HTML  Format = "text/html"  // a fragment with no script and no style sheet
	LaTeX Format = "text/latex" // a fragment for amsmath and amssymb, or for MathJax
)

// Write writes all of the document, however large it is, and a final newline.
func (d Document) Write(w io.Writer, format Format) error {
	buffered := bufio.NewWriterSize(w, 1<<16)
	if err := d.write(buffered, format, unlimited); err != nil {
		return err
	}
	if _, err := buffered.WriteString("\n"); err != nil {
		return err
	}
	return buffered.Flush()
}

// Budget is the most bytes that the formats of a bundle take together, once they are in JSON.
const Budget = 950_000

// Bundle returns the document in every format, keyed by MIME type. It elides
// as much as it must to keep within [Budget], and the same in each format.
func (d Document) Bundle() map[string]string {
	for k, l := range narrowing {
		// The narrowest limits get more, so that even the longest numbers can be shown.
		l.digits = new(1_000_000)
		if k == len(narrowing)-1 {
			l.digits = new(30_000_000)
		}
		if bundle, err := d.bundle(l); err == nil {
			return bundle
		} else if !errors.Is(err, errOverBudget) { // The value itself failed, as it would at any size.
			unwind.With(err)
		}
	}
	return Document{Note(F("This value is too large to show, even in outline. Show its parts one at a time."))}.Bundle()
}

func (d Document) bundle(l limits) (map[string]string, error) {
	bundle := map[string]string{}
	left := Budget
	for _, format := range []Format{HTML, Plain, LaTeX} {
		buffer := &cappedBuffer{left: left}
		if err := d.write(buffer, format, l); err != nil {
			return nil, err
		}
		bundle[string(format)] = buffer.text.String()
		left = buffer.left
	}
	bundle[string(LaTeX)] = betweenFormulas(bundle[string(LaTeX)])
	return bundle, nil
}

// EmptyFormula shows nothing. It stands at each end of a bundle's LaTeX that has
// no other formula there, or Quarto would leave the output out of a Typst document.
const EmptyFormula = "${}$"

func betweenFormulas(source string) string {
	if !strings.HasPrefix(source, "$") {
		source = EmptyFormula + source
	}
	if !strings.HasSuffix(source, "$") {
		source += EmptyFormula
	}
	return source
}

type cappedBuffer struct {
	text strings.Builder
	left int
}

var errOverBudget = errors.New("the output is over its budget")

func (b *cappedBuffer) WriteString(s string) (int, error) {
	b.left -= len(s)
	for i := range len(s) {
		switch s[i] {
		case '<', '>', '&':
			b.left -= len(`\u003c`) - 1
		case '"', '\\', '\n':
			b.left--
		}
	}
	if b.left < 0 {
		return 0, errOverBudget
	}
	return b.text.WriteString(s)
}

// An output is what the three writers share.
type output struct {
	limits
	to io.StringWriter
}

// put unwinds the writer if it fails, so that it does not go on through a huge value in vain.
func (o *output) put(parts ...string) {
	for _, part := range parts {
		if _, err := o.to.WriteString(part); err != nil {
			unwind.With(err)
		}
	}
}

func (d Document) write(to io.StringWriter, format Format, l limits) (err error) {
	defer unwind.Catch(&err)
	out := output{l, to}
	switch format {
	case HTML:
		htmlWriter{out}.root(d)
	case LaTeX:
		(&latexWriter{output: out}).document(d)
	default:
		(&plainWriter{output: out}).document(d)
	}
	return nil
}

// sequence writes the items that are shown, with the given writer's method.
func (o output) sequence(s Sequence, write func(Document)) {
	shown := newWindow(s.Len, o.unfolded)
	for _, i := range shown.all() {
		if i == gap {
			write(Document{Note(shown.notShown(s.Noun))})
		} else {
			write(s.Item(i))
		}
	}
}

// list passes each line that is shown to write.
func (o output) list(l List, write func(Text)) {
	shown := newWindow(l.Len, o.lines)
	for _, i := range shown.all() {
		if i == gap {
			write(shown.notShown(l.Noun))
		} else {
			write(l.Item(i))
		}
	}
}

// Percent returns how full the bar is, as a whole number from 0 to 100.
func (b Bar) Percent() int {
	if b.Fraction > 0 { // and not NaN
		return int(100 * min(b.Fraction, 1))
	}
	return 0
}
