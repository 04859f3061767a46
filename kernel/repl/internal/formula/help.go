package formula

import (
	"iter"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/lex"
)

// Functions yields the name of each function, with how it is called.
func Functions() iter.Seq2[string, string] {
	return func(yield func(name, usage string) bool) {
		for _, f := range functions {
			if !yield(f.name, f.usage()) {
				return
			}
		}
	}
}

// Defined returns the names to which the lines of text give values.
func Defined(text string) (names []string) {
	s := newScanner(text)
	var pending []string // the names that start the line
	for t, atStart := s.next(), true; t.Kind != lex.End; t = s.next() {
		switch {
		case t.Kind == lex.Name && atStart:
			pending = append(pending, t.Text)
		case t.Kind == lex.Eq && t.Text != "==" && atStart:
			names, atStart = append(names, pending...), false
		case t.Kind == lex.Newline || t.Kind == lex.Semicolon:
			pending, atStart = nil, true
		case t.Kind != lex.Comma:
			atStart = false
		}
	}
	return names
}

// Help explains the sign or function at a byte of text, or else the function within
// whose parentheses that is. At any other name it returns the Go names that it may stand for.
func Help(text string, offset int) (help string, goNames []string) {
	var (
		previous token
		calls    []*function // for each open bracket
	)
	s := newScanner(text)
	for t := s.next(); t.Kind != lex.End && t.Start <= offset; previous, t = t, s.next() {
		if t.Kind == lex.Open {
			calls = append(calls, findFunction(previous.Text))
		} else if t.Kind == lex.Close && t.End <= offset && len(calls) > 0 {
			calls = calls[:len(calls)-1]
		}
		if offset > t.End {
			continue
		}
		if help = helpOn(previous, t); help != "" {
			return help, nil
		}
		if t.Kind == lex.Name {
			return "", spellings(t.Text)
		}
	}
	for _, f := range slices.Backward(calls) {
		if f != nil {
			return f.usage() + "\n\n" + f.help, nil
		}
	}
	return "", nil
}

func helpOn(previous, t token) string {
	op := raisedSign(t)
	if t.Kind == lex.Superscript {
		op = findPostfix(t.signs())
	}
	infix := find(tropicalInfixes, func(op infix) bool { return slices.Contains(op.tokens, t.Kind) })
	switch f := findFunction(t.Text); {
	case op != nil && (previous.Kind == lex.Power || t.Kind == lex.Superscript):
		return op.help
	case f != nil && t.Kind == lex.Name:
		return f.usage() + "\n\n" + f.help
	case infix != nil:
		return infix.help
	case findRelation(t.Kind) != nil:
		return "NAME = … and NAME := … define a variable. Otherwise =, ==, ≤, ≥, <, > and ≠ compare two sides, " +
			"entry by entry in the semifield's order, and say where they fail."
	}
	return ""
}
