package sysfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/tropical"
)

var settingLine = pattern(`^\s*(?:\$\$)?([#%]|//)?\s*"?(?i:(semifield|relation))"?\s*([:=,;\t])\s*"?([^"#%,;\t]*?)"?[\s,;]*(?:[#%].*)?$`)

// takeSettings applies lines such as "semifield: min-plus", and returns the text with them blank.
func (c *config) takeSettings(text string) (string, error) {
	if strings.Count(text, "\n") > maxLines {
		return "", fmt.Errorf("the text is over the limit of %d lines", maxLines)
	}
	var rest strings.Builder
	number, offset, copied := 0, 0, 0
	for line := range strings.Lines(text) {
		number, offset = number+1, offset+len(line)
		line = strings.TrimSuffix(line, "\n")
		word := strings.TrimLeft(line, " \t$#%/\"")
		if len(word) < 9 || len(line) > 1000 || !strings.EqualFold(word[:8], "semifiel") && !strings.EqualFold(word[:8], "relation") {
			continue
		}
		m := settingLine().FindStringSubmatch(line)
		if m == nil {
			continue
		}
		declare := (*config).declareSemifield
		if strings.EqualFold(m[2], "relation") {
			declare = (*config).declareRelation
		}
		// A comment or a header may start with the same word.
		if err := declare(&config{}, m[4]); err != nil && (m[1] != "" || m[3] != ":") {
			continue
		}
		if err := declare(c, m[4]); err != nil {
			return "", errorOnLine(number, "%w", err)
		}
		end := offset - strings.Count(text[offset-1:offset], "\n")
		rest.WriteString(text[copied : end-len(line)])
		copied = end
	}
	if copied == 0 {
		return text, nil
	}
	return rest.String() + text[copied:], nil
}

var (
	prompt     = pattern(`^\s*(?:>>>|>>|julia>|octave:\d+>|In ?\[\d+\]:|Out ?\[\d+\]:|>)(?: |$)`)
	assignment = pattern(`^\s*(?:(?i:matrix|vector|const) +)?(\pL[\pL\d_]*) *(?::=|<-|=|:) *`)
	printing   = pattern(`^\s*(?:(?:print|println|disp|display|show)\((\pL[\pL\d_]*)\)|(\pL[\pL\d_]*));?\s*$`)
	maxOrMin   = pattern(`(?i:max|min)\s*(?:\\left)?\\?[({\[]`)
)

// looksRelational reports whether a line has a sign of ordinary notation.
func looksRelational(line string) bool {
	return strings.ContainsAny(line, "=<>") || !lex.IsASCII(line) && strings.ContainsAny(line, "≤≥⩽⩾≦≧⊕＜＝＞") ||
		strings.Contains(line, `\le`) || strings.Contains(line, `\ge`) || maxOrMin().MatchString(head(line))
}

// startsWithNumber is true of nearly every line of a large table, which so needs no pattern.
func startsWithNumber(line string) bool {
	line = strings.TrimLeft(line, " \t")
	return line == "" || line[0] == '-' || line[0] == '\n' || lex.IsDigit(line[0])
}

// isNotation tells a system in ordinary notation from matrices.
func (c *config) isNotation(text string) bool {
	if c.hasLaTeXMatrix(text) {
		return false
	}
	const mostProbed = 50 // lines of words, since a table's numbers begin soon
	relates, headings, numeric, probed := false, "", false, 0
	for line := range strings.Lines(text) {
		if isComment(strings.TrimSuffix(line, "\n")) || separatorLine().MatchString(head(line)) {
			continue
		}
		if startsWithNumber(line) && strings.Trim(head(line), lex.Digits+" \t\n-.,;") == "" {
			numeric = numeric || strings.ContainsAny(head(line), lex.Digits)
			continue
		}
		line = line[len(prompt().FindString(head(line))):]
		if m := assignment().FindStringSubmatch(head(line)); m != nil && literalStart().MatchString(head(line[len(m[0]):])) && !looksRelational(strings.ReplaceAll(line[len(m[0]):], "=", "")) {
			return false
		}
		if heading := role(strings.TrimRight(head(line), ",;\t\n")); heading != "" {
			headings += heading
			if strings.Contains(headings, "A") && strings.Contains(headings, "B") {
				return false
			}
			headings = headings[max(0, len(headings)-8):]
			continue
		}
		relates = relates || !literalStart().MatchString(head(line)) && looksRelational(line)
		probed++
		numeric = numeric || !relates && probed < mostProbed && slices.ContainsFunc([]rune{',', ';', '\t', blanks}, func(s rune) bool { return isRowOfNumbers(head(line), s) })
	}
	// Text with neither relations nor rows of numbers gets the clearer message as notation.
	return relates || !numeric && !c.hasExtension(".csv", ".tsv", ".json", ".m") && !strings.Contains(text, "[")
}

func isRowOfNumbers(line string, separator rune) bool {
	return fits(line, separator) && !strings.Contains(line, " + ") || isNumberCell(line)
}

// A splitter divides text into its matrices: those in brackets, and the tables between them.
type splitter struct {
	*config
	text      string
	parts     []part
	name      string // of the table now being passed
	size      string // as Julia announced it
	start     int    // its offset
	startLine int
	echoed    string // the name of the matrix in brackets just before it
}

// textParts returns the matrices in text.
func (c *config) textParts(text string) ([]part, error) {
	if c.hasLaTeXMatrix(text) {
		return c.latexParts(text)
	}
	if p, ok := c.emptyPart(text); ok {
		return []part{p}, nil
	}
	s := &splitter{config: c, text: text, startLine: 1}
	for pos, line := 0, 1; pos < len(text); {
		next, err := s.step(pos, line)
		if err != nil {
			return nil, err
		}
		if len(s.parts) > maxMatrices {
			return nil, errorOnLine(line, "the text is over the limit of %d matrices", maxMatrices)
		}
		pos, line = next, line+strings.Count(text[pos:next], "\n")
	}
	return s.parts, s.flush(len(text))
}

// step handles the line, or the rest of one, that starts at pos, and returns where to go on.
func (s *splitter) step(pos, line int) (int, error) {
	text, after, _ := strings.Cut(s.text[pos:], "\n")
	next := len(s.text) - len(after)
	if juliaHeader().MatchString(head(text)) {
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
	if startsWithNumber(text) || isComment(text) {
		return next, nil
	}
	prompted := len(prompt().FindString(head(text)))
	at, name := pos+prompted, ""
	if m := assignment().FindStringSubmatch(head(text[prompted:])); m != nil && !separatorLine().MatchString(head(text)+"\n") {
		value := strings.TrimSpace(withoutComment(text[prompted+len(m[0]):]))
		if isLiteral(value) || !strings.HasSuffix(strings.TrimSpace(m[0]), ":") && (value == "" || startsWithNumber(value)) {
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
		m := printing().FindStringSubmatch(head(rest))
		if m == nil && !isPreamble(rest) {
			return 0, errorOnLine(line, "cannot run %s: paste the matrix itself", wording.Quote(rest))
		}
		err := s.flush(pos)
		if s.begin("", next, line+1); m != nil {
			s.name = m[1] + m[2]
		}
		return next, err
	}
	return next, nil
}

var preambleLine = pattern(`^\s*(?:$|import |from \S+ import |using |format |library\()`)

func isPreamble(line string) bool { return preambleLine().MatchString(head(line)) }

func (s *splitter) begin(name string, start, line int) {
	s.name, s.size, s.start, s.startLine = name, "", start, line
}

// literal reads the matrix in brackets at the offset at, on the line that starts at pos.
func (s *splitter) literal(pos, at, line int, name string) (int, error) {
	if pending := strings.TrimSpace(s.text[s.start:pos]); name == "" && pending == "" {
		name = s.name
	} else if name == "" && role(pending) != "" {
		name = role(pending)
	}
	if err := s.flush(pos); err != nil {
		return 0, err
	}
	l, end, err := parseLiteral(s.text, at, line)
	if err != nil {
		return 0, within(name, err)
	}
	if l.loose && !s.hasExtension(".jsonl", ".ndjson") {
		return 0, errorOnLine(line, "these lists may be rows, or generators and so columns: for rows put [ ] round them all, and for the output of --stream name the file .jsonl")
	}
	s.parts = append(s.parts, part{name: name, line: line, read: func() (tropical.Matrix, error) {
		m, err := s.readTable(l.table)
		if l.transposed || s.hasExtension(".jsonl", ".ndjson") {
			m = m.T()
		}
		return m, err
	}})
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
	t, err := s.splitTable(text, s.startLine)
	if err != nil {
		return within(name, err)
	}
	alone := len(text) == len(s.text)
	if !alone && size == "" && (len(t.rows) == 0 || name == "" && isProse(text, t, len(s.parts) == 0)) {
		return nil
	}
	if t.separator == blanks && isPrinted(t) || size != "" {
		s.parts = append(s.parts, part{name: name, line: s.startLine, read: func() (tropical.Matrix, error) { return s.readPrinted(t, size) }})
		return nil
	}
	s.parts = append(s.parts, s.tableParts(name, t)...)
	return nil
}

// isProse reports whether text beside a matrix can be left out: a title before
// the first, or a line that only loads a library. Anything else might change a matrix.
func isProse(text string, t table, first bool) bool {
	if first {
		return !slices.ContainsFunc(t.rows, func(r row) bool {
			s := shapeOf(r)
			return s.lead != textCell || s.numbers > 1 && !isPreamble(strings.Join(r.cells, " "))
		})
	}
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); !isPreamble(line) && !isComment(line) && !printing().MatchString(head(line)) && role(line) == "" {
			return false
		}
	}
	return true
}

// Our own CSV or LaTeX of a matrix with no entries starts so, and goes on with its labels.
var emptyMatrix = pattern(`^\s*([#%]) empty matrix: (\d{1,7}) x (\d{1,7})[ ,;\t]*(?:\n|$)`)

func (c *config) emptyPart(text string) (part, bool) {
	m := emptyMatrix().FindStringSubmatch(head(text))
	if m == nil {
		return part{}, false
	}
	return part{line: 1, read: func() (tropical.Matrix, error) {
		rows, cols := atoi(m[2]), atoi(m[3])
		var labels []string
		for rest := text[len(m[0]):]; m[1] == "#" && strings.TrimSpace(rest) != ""; {
			cells, size, err := splitQuoted(rest, ",")
			if err != nil {
				return tropical.Matrix{}, err
			}
			labels, rest = append(labels, cells[0]), rest[size:]
		}
		if rows*cols != 0 || labels != nil && len(labels) != rows+cols {
			return tropical.Matrix{}, errors.New("the first line says that the matrix is empty, but the rest does not agree")
		}
		if labels = labelsOf(labels); labels == nil {
			return c.field().Zeros(rows, cols), nil
		}
		return c.field().Zeros(rows, cols).WithLabels(labels[:rows], labels[rows:]), nil
	}}, true
}
