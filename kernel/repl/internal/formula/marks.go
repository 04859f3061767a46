package formula

import (
	"fmt"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/tropical"
)

// A Substitution is a system in ordinary notation, with the notebook's numbers
// in the place of marks such as $t and @t.
type Substitution struct {
	Text  string
	Marks []string // those replaced, as they were written
	// Missing is the first mark that names no number.
	Missing *Error

	edits []edit
}

// An edit is the place of a mark in the old text, and of its number in the new.
type edit struct{ from, to, newFrom, newTo int }

// Substitute replaces the marks of a text. The dollar signs around a formula of LaTeX are no marks.
func Substitute(text string, notebook Notebook) Substitution {
	var (
		sub    Substitution
		out    strings.Builder
		copied int
	)
	s, scope := newScanner(text), newScope(notebook)
	for t := s.next(); t.Kind != lex.End; t = s.next() {
		if !t.marked {
			continue
		}
		var number string
		switch content := scope.find(t.Text).content.(type) {
		case tropical.Scalar:
			number = content.String()
		case *big.Rat:
			number = content.RatString()
		default:
			if sub.Missing == nil {
				sub.Missing = &Error{Offset: t.Start - 1, Message: fmt.Sprintf(
					"%s names no number of the notebook: give %s a value in a cell above", text[t.Start-1:t.End],
					t.Text)}
			}
			continue
		}
		out.WriteString(text[copied : t.Start-1])
		start := out.Len()
		// Unless it follows a sign, a plain (2) could pass for the number of an equation.
		before := strings.TrimRight(out.String(), " \t")
		if strings.Trim(number, lex.Digits) == "" && !strings.ContainsAny(before[max(0, len(before)-1):], "+-*/(,=") {
			number = "+" + number
		}
		out.WriteString("(" + number + ")")
		sub.edits = append(sub.edits, edit{t.Start - 1, t.End, start, out.Len()})
		sub.Marks, copied = append(sub.Marks, text[t.Start-1:t.End]), t.End
	}
	sub.Text = out.String() + text[copied:]
	return sub
}

// Original returns the offset in the user's text that an offset in sub.Text comes from.
func (sub Substitution) Original(offset int) int {
	shift := 0
	for _, edit := range sub.edits {
		if offset < edit.newFrom {
			break
		}
		if offset < edit.newTo {
			return edit.from
		}
		shift = edit.to - edit.newTo
	}
	return offset + shift
}

// Advice returns a note on a system that has been read in ordinary notation, if
// it looks as if it were meant to use the notebook's values. Otherwise it returns "".
func Advice(text string, notebook Notebook) string {
	if marks := Substitute(text, notebook).Marks; marks != nil {
		return fmt.Sprintf("%s is read as the unknown %s, since the system is valid without its dollar signs; "+
			"for the notebook's number write @%[2]s", marks[0], marks[0][1:])
	}
	s, scope := newScanner(text), newScope(notebook)
	for t := s.next(); t.Kind != lex.End; t = s.next() {
		if t.Kind != lex.Name {
			continue
		}
		if matrix, letter := scope.cutMatrix(t.Text); matrix != "" {
			return fmt.Sprintf("%s is read as the name of one unknown; to multiply by the notebook's matrix write %s*%s",
				t.Text, matrix, letter)
		}
		if m, ok := scope.find(t.Text).content.(tropical.Matrix); ok && cols(m) > 1 {
			return fmt.Sprintf("%s is read as an unknown; to multiply by the notebook's matrix write %[1]s*x", t.Text)
		}
	}
	return ""
}

// Hint is [Advice] for a system that ordinary notation has refused.
func Hint(text string, notebook Notebook) string {
	s, scope := newScanner(text), newScope(notebook)
	for t, next := s.next(), s.next(); t.Kind != lex.End; t, next = next, s.next() {
		multiplies := next.Kind == lex.Times || next.Kind == lex.Otimes || next.Kind == lex.Name
		switch first, _ := utf8.DecodeRuneInString(t.Text); {
		case t.Kind != lex.Name:
		case scope.find(t.Text).isNumber():
			return fmt.Sprintf("a bare %s is an unknown; the notebook's number is written $%[1]s", t.Text)
		case multiplies && unicode.IsUpper(first):
			return t.Text + " is no matrix of this notebook: if it should be, run the cell that defines it"
		}
	}
	return ""
}
