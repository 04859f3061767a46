// Package pasted finds the matrices in text from MATLAB, NumPy, Julia, R and the like.
package pasted

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/latex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/sparse"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

var (
	prompt     = input.Pattern(`^\s*(?:>>>|>>|julia>|octave:\d+>|In ?\[\d+\]:|Out ?\[\d+\]:|>)(?: |$)`)
	assignment = input.Pattern(`^\s*(?:(?i:matrix|vector|const) +)?(\pL[\pL\d_]*) *(?::=|<-|=|:) *`)
	printing   = input.Pattern(`^\s*(?:(?:p?print|println|dput|disp|display|show)\((\pL[\pL\d_]*)\)|` +
		`(\pL[\pL\d_]*));?\s*$`)
	maxOrMin = input.Pattern(`(?i:max|min)\s*(?:\\left)?\\?[({\[]`)
)

// A splitter divides text into its matrices: those in brackets, and the tables between them.
type splitter struct {
	*input.Source
	text      string
	parts     []assemble.Part
	name      string // of the table now being passed
	size      string // as Julia announced it
	start     int    // its offset
	startLine int
	echoed    string // the name of the matrix in brackets just before it
}

// Parts returns the matrices in text.
func Parts(in *input.Source, text string) ([]assemble.Part, error) {
	if latex.HasMatrix(in, text) {
		return latex.Parts(in, text)
	}
	if p, ok := emptyPart(in, text); ok {
		return []assemble.Part{p}, nil
	}
	if parts, err := sparse.Parts(in, text); parts != nil || err != nil {
		return parts, err
	}
	text = withoutRemarks(in, text)
	s := &splitter{Source: in, text: text, startLine: 1}
	for pos, line := 0, 1; pos < len(text); {
		next, err := s.step(pos, line)
		if err != nil {
			return nil, err
		}
		if len(s.parts) > input.MaxMatrices {
			return nil, input.ErrorOnLine(line, "the text is over the limit of %d matrices", input.MaxMatrices)
		}
		pos, line = next, line+strings.Count(text[pos:next], "\n")
	}
	return s.parts, s.flush(len(text))
}

// withoutRemarks blanks the lines that speak of the problem. They have been heard, and could pass for a header.
func withoutRemarks(in *input.Source, text string) string {
	text, _ = in.BlankLines(text, func(_ int, line string) (bool, error) {
		return !startsWithNumber(line) && input.IsRemark(line) && !tables.IsComment(line) &&
			!prompt().MatchString(line) && !isLiteral(line), nil
	})
	return text
}

// step handles the line, or the rest of one, that starts at pos, and returns where to go on.
func (s *splitter) step(pos, line int) (int, error) {
	text, after, _ := strings.Cut(s.text[pos:], "\n")
	next := len(s.text) - len(after)
	if juliaHeader().MatchString(input.Head(text)) {
		name := s.name
		if strings.TrimSpace(s.text[s.start:pos]) != "" {
			name = ""
		} else if name == "" {
			name = s.echoed
		}
		s.name = ""
		err := s.flush(pos)
		s.begin(name, next, line+1)
		s.size = text
		return next, err
	}
	if startsWithNumber(text) || tables.IsComment(text) {
		return next, nil
	}
	prompted := len(prompt().FindString(input.Head(text)))
	at, name := pos+prompted, ""
	if m := assignment().FindStringSubmatch(input.Head(text[prompted:])); m != nil &&
		!tables.SeparatorLine().MatchString(input.Head(text)+"\n") {
		value := strings.TrimSpace(tables.WithoutComment(text[prompted+len(m[0]):]))
		if isLiteral(value) || !strings.HasSuffix(strings.TrimSpace(m[0]), ":") &&
			(value == "" || startsWithNumber(value)) {
			at, name = at+len(m[0]), m[1]
		}
	}
	switch rest := s.text[at : pos+len(text)]; {
	case isLiteral(rest):
		return s.literal(pos, at, line, name)
	case name != "":
		err := s.flush(pos)
		s.begin(name, at, line)
		return next, err
	case prompted > 0 && strings.TrimSpace(rest) == "" && strings.TrimSpace(s.text[s.start:pos]) == "":
		s.begin(s.name, next, line+1)
	case prompted > 0:
		m := printing().FindStringSubmatch(input.Head(rest))
		if m == nil && !isPreamble(rest) {
			return 0, input.ErrorOnLine(line, "cannot run %s: paste the matrix itself", wording.Quote(rest))
		}
		err := s.flush(pos)
		if s.begin("", next, line+1); m != nil {
			s.name = m[1] + m[2]
		}
		return next, err
	}
	return next, nil
}

var preambleLine = input.Pattern(`^\s*(?:$|import |from \S+ import |using |format |library\()`)

func isPreamble(line string) bool { return preambleLine().MatchString(input.Head(line)) }

func (s *splitter) begin(name string, start, line int) {
	s.name, s.size, s.start, s.startLine = name, "", start, line
}

// literal reads the matrix in brackets at the offset at, on the line that starts at pos.
func (s *splitter) literal(pos, at, line int, name string) (int, error) {
	if pending := strings.TrimSpace(s.text[s.start:pos]); name == "" && pending == "" {
		name = s.name
	} else if name == "" && assemble.Role(pending) != "" {
		name = assemble.Role(pending)
	}
	if err := s.flush(pos); err != nil {
		return 0, err
	}
	l, end, err := parseLiteral(s.Source, s.text, at, line)
	if err != nil {
		return 0, input.Within(name, err)
	}
	if l.loose && !s.HasExtension(".jsonl", ".ndjson") {
		return 0, input.ErrorOnLine(line, "these lists may be rows, or generators and so columns: "+
			"for rows put [ ] round them all, and for the output of --stream name the file .jsonl")
	}
	name = cmp.Or(l.name, name)
	s.parts = append(s.parts, assemble.Part{Name: name, Line: line,
		Read: func() (tropical.Matrix, error) { return l.read(s.Source) }})
	s.begin("", end, line+strings.Count(s.text[at:end], "\n"))
	s.echoed = name
	return end, nil
}

// flush ends the table that runs up to end. Words alone between matrices are no table.
func (s *splitter) flush(end int) error {
	text, name, size := s.text[s.start:end], s.name, s.size
	s.start, s.echoed = end, ""
	if strings.TrimSpace(text) == "" {
		return nil
	}
	t, err := tables.Split(s.Source, text, s.startLine)
	if err != nil {
		return input.Within(name, err)
	}
	alone := len(text) == len(s.text)
	if !alone && size == "" && (len(t.Rows) == 0 || name == "" && isProse(text, t, len(s.parts) == 0)) {
		return nil
	}
	if t.Separator == tables.Blanks && isPrinted(t) || size != "" {
		s.parts = append(s.parts, assemble.Part{Name: name, Line: s.startLine,
			Read: func() (tropical.Matrix, error) { return readPrinted(s.Source, t, size) }})
		return nil
	}
	s.parts = append(s.parts, tables.Parts(s.Source, name, t)...)
	return nil
}

// isProse reports whether text beside a matrix can be left out: a title before
// the first, or a line that only loads a library. Anything else might change a matrix.
func isProse(text string, t tables.Table, first bool) bool {
	if first {
		return !slices.ContainsFunc(t.Rows, func(r tables.Row) bool {
			s := tables.ShapeOf(r)
			return s.Lead != tables.TextCell || s.Numbers > 1 && !isPreamble(strings.Join(r.Cells, " "))
		})
	}
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); !isPreamble(line) && !tables.IsComment(line) &&
			!printing().MatchString(input.Head(line)) && assemble.Role(line) == "" {
			return false
		}
	}
	return true
}

// Our own CSV or LaTeX of a matrix with no entries starts so, and goes on with its labels.
var emptyMatrix = input.Pattern(`^\s*([#%]) empty matrix: (\d{1,7}) x (\d{1,7})[ ,;\t]*(?:\n|$)`)

func emptyPart(in *input.Source, text string) (assemble.Part, bool) {
	m := emptyMatrix().FindStringSubmatch(input.Head(text))
	if m == nil {
		return assemble.Part{}, false
	}
	return assemble.Part{Line: 1, Read: func() (tropical.Matrix, error) {
		rows, cols := input.Atoi(m[2]), input.Atoi(m[3])
		var labels []string
		for rest := text[len(m[0]):]; m[1] == "#" && strings.TrimSpace(rest) != ""; {
			cells, size, err := tables.SplitQuoted(rest, ",")
			if err != nil {
				return tropical.Matrix{}, err
			}
			labels, rest = append(labels, cells[0]), rest[size:]
		}
		if rows*cols != 0 || labels != nil && len(labels) != rows+cols {
			return tropical.Matrix{},
				errors.New("the first line says that the matrix is empty, but the rest does not agree")
		}
		if labels = tables.LabelsOf(labels); labels == nil {
			return in.Field().Zeros(rows, cols), nil
		}
		return in.Field().Zeros(rows, cols).WithLabels(labels[:rows], labels[rows:]), nil
	}}, true
}
