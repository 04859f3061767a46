package advice

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// The fixes here work on text, since the draft may not parse. The groups that
// they use are those of their patterns in the table.

func quoteImport(m *mistake) *fix {
	paths := catalog.Named(strings.Replace(m.group(1), "random", "rand", 1))
	if len(paths) == 0 {
		return nil
	}
	return m.rewrite(1, "%q", paths[0])
}

func prose(m *mistake) *fix {
	if first := strings.Fields(m.group(0))[0]; token.IsKeyword(first) || first == "while" || first == "elif" ||
		m.typeOfName(first) != nil && strings.Contains(m.group(0), " not ") {
		return nil
	}
	return m.rewrite(0, "// %s", m.group(0)).because("Text belongs in a Markdown cell, or in a comment after //.")
}

func longString(m *mistake) *fix {
	mark, start := m.group(0), m.match[1]
	length := strings.Index(m.code[start:], mark)
	if length < 0 || !strings.Contains(m.code[start:start+length], "\n") || mark == `"` && m.match[0] != m.offset {
		return nil
	}
	return &fix{edits: []edit{{m.match[0], start + length + len(mark), "`" + m.code[start:start+length] + "`"}}}
}

// postfix writes a sign after an operand as a method.
func postfix(method string) func(*mistake) *fix {
	return func(m *mistake) *fix {
		if m.parsed && m.Message != "undefined: T" && !strings.HasSuffix(m.Message, "ᵀ") {
			return nil // It is Go, and means something else.
		}
		return m.rewrite(2, ".%s()", method)
	}
}

func starOfMatrix(m *mistake) *fix {
	if name := m.group(1); name != ")" && !isMatrix(m.typeOfName(name)) {
		return nil
	}
	return m.rewrite(2, ".Star()")
}

func unquoted(m *mistake) *fix { return m.rewrite(1, "%s", quote(m.group(1))) }

func fileName(m *mistake) *fix { return m.rewrite(2, "%s", quote(m.group(2))) }

func subscript(m *mistake) *fix {
	return m.rewrite(0, "%s", strings.Map(func(r rune) rune { return r - '₀' + '0' }, m.group(0)))
}

func superscript(m *mistake) *fix {
	digit := func(r rune) rune { return '0' + rune(slices.Index([]rune("⁰¹²³⁴⁵⁶⁷⁸⁹"), r)) }
	return m.rewrite(0, "**%s", strings.Map(digit, m.group(0)))
}

// countingLoop is for Python's range, which stops short of its end.
func countingLoop(m *mistake) *fix {
	name, args := m.group(1), strings.Split(m.group(2), ",")
	switch len(args) {
	case 1:
		return m.rewrite(0, "for %s := range %s", name, args[0])
	case 2:
		args = append(args, "1")
	}
	return m.rewrite(0, "%s", loopHeader(name, args[0], args[1], args[2], ""))
}

// inclusiveLoop is for 1:n and n:-1:1.
func inclusiveLoop(m *mistake) *fix {
	if m.code[m.match[5]+1] == ' ' && m.code[m.match[5]-1] != ' ' {
		return nil // It is the colon of Python's for x in list: body.
	}
	return m.rewrite(0, "%s", loopHeader(m.group(1), m.group(2), m.group(4), cmp.Or(m.group(3), "1"), "="))
}

func loopHeader(name, from, to, step, orEqual string) string {
	step, down := strings.CutPrefix(strings.TrimSpace(step), "-")
	relation, sign := "<", "+"
	if down {
		relation, sign = ">", "-"
	}
	next := fmt.Sprintf("%s %s= %s", name, sign, step)
	if step == "1" {
		next = name + sign + sign
	}
	return fmt.Sprintf("for %[1]s := %[2]s; %[1]s %[3]s %[4]s; %[5]s",
		name, strings.TrimSpace(from), relation+orEqual, strings.TrimSpace(to), next)
}

func defineFunction(m *mistake) *fix {
	params, result := guessSignature(m.group(3))
	if !strings.Contains(m.masked[m.match[1]:], "return ") {
		result = ""
	}
	return m.rewrite(1, "%s", strings.TrimSpace(fmt.Sprintf("func %s(%s) %s", m.group(2), params, result)))
}

func defineByFormula(m *mistake) *fix {
	if m.lookup(m.group(2)) != nil {
		return nil
	}
	params, result := guessSignature(m.group(3))
	return m.rewrite(1, "func %s(%s) %s { return %s }", m.group(2), params, result, m.group(4))
}

// guessSignature takes a capital for a matrix and any other name for an integer,
// and the result to be like the first parameter.
func guessSignature(names string) (params, result string) {
	var typed []string
	for name := range strings.FieldsFuncSeq(names, func(r rune) bool { return r == ',' || r == ' ' }) {
		typ := "int"
		if token.IsExported(name) {
			typ = "tropical.Matrix"
		}
		typed, result = append(typed, name+" "+typ), cmp.Or(result, typ)
	}
	return strings.Join(typed, ", "), cmp.Or(result, "int")
}

// braces encloses a block that a colon and indentation mark, or the word end.
func braces(m *mistake) *fix {
	start, indent := m.match[0], m.code[m.match[2]:m.match[3]]
	header := strings.TrimRight(m.masked[start:m.match[1]], " \t")
	colon, depth := -1, 0
	for i := 0; i < len(header) && colon < 0; i++ {
		switch c := header[i]; {
		case strings.IndexByte("([{", c) >= 0:
			depth++
		case strings.IndexByte(")]}", c) >= 0:
			depth = max(depth-1, 0)
		case depth == 0 && (c == ':' && !strings.HasPrefix(header[i:], ":=") ||
			c == ',' && strings.HasSuffix(header, "end")):
			colon = i
		}
	}
	end := start + len(header)
	switch {
	case depth > 0, colon < 0 && (strings.Contains(header, "{") || strings.ContainsAny(header[len(header)-1:], "&|,")):
		return nil // It has its braces, or goes on in the next line.
	case colon >= 0 && colon < len(header)-1: // The body is on the same line.
		body := strings.Trim(strings.TrimSuffix(m.code[start+colon+1:end], " end"), " ,;")
		return &fix{edits: []edit{{start + colon, end, " { " + body + " }"}}}
	}
	open := edit{start + len(strings.TrimRight(header, ": ")), end, " {"}
	last := m.endOfLine(end) // of the block so far
	for at := last + 1; at < len(m.code); at = m.endOfLine(at) + 1 {
		line := m.masked[at:m.endOfLine(at)]
		word, inset := strings.Trim(line, " \t;"), len(indentOf(line))
		switch {
		case word == "":
			continue
		case inset > len(indent):
		case slices.Contains([]string{"end", "endfor", "endif", "endwhile"}, word):
			return &fix{edits: []edit{open, {at + inset, at + inset + len(word), "}"}}}
		case inset == len(indent) && (strings.HasPrefix(word, "else") || strings.HasPrefix(word, "elif")):
			return &fix{edits: []edit{open, {at + inset, at + inset, "} "}}}
		case colon >= 0 || !strings.Contains(m.masked[at:], "end"):
			return &fix{edits: []edit{open, {last, last, "\n" + indent + "}"}}}
		}
		last = m.endOfLine(at)
	}
	return &fix{edits: []edit{open, {last, last, "\n" + indent + "}"}}}
}

// entry is for A[0, 1], A[0][1], A(1, 2) and A[0, :], read or assigned to.
func entry(m *mistake) *fix {
	name, bracket, i, j := m.group(1), m.group(2), m.group(3), m.group(4)
	value, assigned := strings.CutPrefix(m.group(5), "=")
	if owner, ok := strings.CutSuffix(name, ".At"); ok && assigned {
		name, bracket = owner, "["
	}
	typ, counting := m.typeOfName(name), "Go counts from 0."
	if i == "" && j != "" { // R's A[, 1]
		i = ":"
	}
	if isMatrix(typ) && (i == "end" || j == "end" || strings.HasPrefix(i, "-") || strings.HasPrefix(j, "-")) {
		return say("After rows, cols := %[1]s.Dims(), the last entry is %[1]s.At(rows-1, cols-1).", name)
	}
	if bracket == "(" {
		i, j, counting = lessOne(i), lessOne(j), "Go counts from 0, so each index is one less than in MATLAB."
	}
	if typ == nil || i == "" {
		return nil
	}
	if _, list := typ.Underlying().(*types.Slice); list && (bracket == "(" || strings.Contains(m.group(0), ",")) {
		if j != "" {
			i += "][" + j
		}
		written := strings.TrimSpace(fmt.Sprintf("%s[%s] %s", name, i, m.group(5)))
		return m.rewrite(0, "%s", written).because("Each index of a list has square brackets of its own. %s", counting)
	}
	switch {
	case !isMatrix(typ), bracket == "(" && j == "" &&
		strings.ContainsFunc(i, unicode.IsUpper): // A(B + C) is a product.
		return nil
	case assigned && j != "" && !strings.Contains(i+j, ":"):
		return m.rewrite(0, "%[1]s = %[1]s.With(%s, %s, %s)", name, i, j, strings.TrimSpace(value)).
			because("A matrix never changes: With returns a copy that has the new entry. %s", counting)
	case assigned:
		return say("A matrix never changes: %[1]s = %[1]s.With(i, j, x) replaces an entry. %s", name, counting)
	case i == ":" && j != "" && !strings.Contains(j, ":"):
		return m.rewrite(0, "%s.Col(%s)", name, j).because("A column is %s.Col(j). %s", name, counting)
	case (j == ":" || j == "") && !strings.Contains(i, ":"):
		return m.rewrite(0, "%s.Row(%s)", name, i).
			because("A row is %[1]s.Row(i), and an entry %[1]s.At(i, j). %s", name, counting)
	case strings.Contains(i+j, ":"):
		return say("A block lists its rows and its columns: %s.Rows(0, 1).Cols(1, 2). Go counts from 0.", name)
	}
	return m.rewrite(0, "%s.At(%s, %s)", name, i, j).because("An entry is %s.At(i, j). %s", name, counting)
}

func lessOne(index string) string {
	if n, err := strconv.Atoi(index); err == nil {
		return strconv.Itoa(max(n-1, 0))
	}
	if index == "" || strings.Contains(index, ":") {
		return index
	}
	return index + "-1"
}

// bracketed is for a matrix or a list in square brackets.
func bracketed(m *mistake) *fix {
	start, end := m.match[2], m.match[3]
	for depth := 1; depth > 0; end++ {
		if end == len(m.masked) {
			return nil
		}
		depth += strings.Count(m.masked[end:end+1], "[") - strings.Count(m.masked[end:end+1], "]")
	}
	if rest := m.masked[end:]; rest != "" && (unicode.IsLetter(rune(rest[0])) || rest[0] == '[' || rest[0] == '*') {
		return nil // It is a type, as in []int.
	}
	write := func(format string, args ...any) *fix {
		return &fix{edits: []edit{{start, end, fmt.Sprintf(format, args...)}}}
	}
	inside := strings.TrimSpace(m.code[start+1 : end-1])
	items := strings.FieldsFunc(inside, func(r rune) bool { return strings.ContainsRune(", ;\t\n[]", r) })
	const whyList = "A list names the type of its elements: []int{1, 2}. "
	switch flat := !strings.ContainsAny(inside, "[;\n") && (len(items) < 2 || strings.Contains(inside, ",")); {
	case len(items) == 2 && isMatrix(m.typeOfName(items[0])) && strings.Contains(inside, ";"):
		return write("%s.Stack(%s)", items[0], items[1]).because("Stack puts one matrix above another.")
	case len(items) == 2 && isMatrix(m.typeOfName(items[0])) && !flat:
		return write("%s.Join(%s)", items[0], items[1]).because("Join puts matrices side by side.")
	case len(items) > 0 && isMatrix(m.typeOfName(items[0])):
		return write("[]tropical.Matrix{%s}", inside).because(whyList + "A.Join(B) puts matrices side by side.")
	case flat && strings.ContainsAny(inside, `"'`):
		return write("[]string{%s}", inside).because(whyList + whyMatrix)
	case flat && strings.Contains(strings.ToLower(inside), "inf"):
	case flat && strings.Contains(inside, "."):
		return write("[]float64{%s}", inside).because(whyList + whyMatrix)
	case flat:
		return write("[]int{%s}", inside).because(whyList + whyMatrix)
	}
	text := foreignInfinity.ReplaceAllString(m.code[start:end], "inf")
	return write("%s", parseCall(text)).because("%s", whyMatrix)
}

var foreignInfinity = regexp.MustCompile(`\w+\.[iI]nf\b|float\(.inf.\)`)

func bareRows(m *mistake) *fix {
	if first, _, _ := strings.Cut(m.group(0), "\n"); len(strings.Fields(first)) < 2 {
		return nil
	}
	return m.rewrite(0, "%s", parseCall(m.group(0)))
}

func parseCall(text string) string { return "tropical.MaxPlus.MustParse(" + quote(text) + ")" }

func quote(text string) string {
	if strings.ContainsAny(text, "\n\"") {
		return "`" + text + "`"
	}
	return `"` + text + `"`
}

// juxtaposed is for 2x and A B.
func juxtaposed(m *mistake) *fix {
	left, right := cmp.Or(m.group(1), m.group(3)), cmp.Or(m.group(2), m.group(4))
	isValue := func(word string) bool { return m.typeOfName(word) != nil }
	switch {
	case m.offset < m.match[0] || m.offset > m.match[1] || token.IsKeyword(left) || token.IsKeyword(right):
	case strings.Contains(m.Message, "missing ','") && isValue(left) && isValue(right):
		return m.rewrite(0, "%s, %s", left, right).because("Arguments have commas between them.")
	case m.group(1) != "" && left != "0", isValue(right) && (isValue(left) || !token.IsIdentifier(left)):
		return m.rewrite(0, "%s*%s", left, right)
	}
	return nil
}

// arrow is for R's x <- 5, which in Go sends to a channel.
func arrow(m *mistake) *fix {
	if typ := m.typeOfName(m.group(2)); typ != nil {
		if _, channel := typ.Underlying().(*types.Chan); channel {
			return nil
		}
	}
	return &fix{edits: []edit{{m.match[5], m.match[1], " := "}}}
}
