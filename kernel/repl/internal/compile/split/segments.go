package split

import (
	"go/scanner"
	"go/token"
	"iter"
	"slices"
	"strings"
)

// A Kind says which grammar reads a segment.
type Kind uint8

// The kinds of segment.
const (
	Statement   Kind = iota // also a var declaration, which runs in its turn
	Declaration             // of functions, methods, types or constants
	Import
	PackageClause
)

// A Segment is the bytes code[Start:End] of a cell: one top-level statement or
// declaration, with the comments before it. The header of an if, for or switch
// may span several segments, all of them statements.
type Segment struct {
	Kind       Kind
	Start, End int
}

type lexeme struct {
	offset int
	token  token.Token
	text   string
}

// lexemes scans code, comments included. Faults are left to the parser.
func lexemes(code string) iter.Seq[lexeme] {
	return func(yield func(lexeme) bool) {
		file := token.NewFileSet().AddFile("", -1, len(code))
		var s scanner.Scanner
		s.Init(file, []byte(code), nil, scanner.ScanComments)
		for {
			pos, tok, text := s.Scan()
			if tok == token.EOF || !yield(lexeme{file.Offset(pos), tok, text}) {
				return
			}
		}
	}
}

var closerOf = map[token.Token]token.Token{
	token.LPAREN: token.RPAREN, token.LBRACK: token.RBRACK, token.LBRACE: token.RBRACE,
}

// An outline is what a scan alone tells of a cell.
type outline struct {
	segments []Segment
	open     []lexeme // brackets never closed, outermost first
	stray    *lexeme  // the first closing bracket with none open
}

// Segments cuts code at the semicolons, written or implied, that no bracket
// encloses. The segments are adjacent and cover all of code.
func Segments(code string) []Segment { return scan(code).segments }

func scan(code string) outline {
	var (
		o     outline
		start int
		outer []token.Token // the current segment, without what brackets enclose
		ended bool
	)
	for lex := range lexemes(code) {
		if ended {
			o.segments = append(o.segments, Segment{classify(outer), start, lex.offset})
			start, outer, ended = lex.offset, outer[:0], false
		}
		if len(o.open) == 0 && lex.token != token.COMMENT {
			outer = append(outer, lex.token)
		}
		switch lex.token {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			o.open = append(o.open, lex)
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if len(o.open) > 0 {
				o.open = o.open[:len(o.open)-1]
			} else if o.stray == nil {
				o.stray = &lex
			}
		case token.SEMICOLON:
			ended = len(o.open) == 0
		}
	}
	if start < len(code) {
		o.segments = append(o.segments, Segment{classify(outer), start, len(code)})
	}
	return o
}

func classify(outer []token.Token) Kind {
	startsWith := func(tokens ...token.Token) bool {
		return len(outer) >= len(tokens) && slices.Equal(outer[:len(tokens)], tokens)
	}
	switch {
	case startsWith(token.PACKAGE):
		return PackageClause
	case startsWith(token.IMPORT):
		return Import
	case startsWith(token.TYPE), startsWith(token.CONST), startsWith(token.FUNC, token.IDENT),
		startsWith(token.FUNC, token.LPAREN, token.IDENT, token.LPAREN),
		// A method with type parameters: illegal, but the parser should say so.
		startsWith(token.FUNC, token.LPAREN, token.IDENT, token.LBRACK, token.LPAREN):
		return Declaration
	}
	return Statement
}

// Close returns an unfinished cell with its open brackets closed.
func Close(code string) string {
	var closers strings.Builder
	for _, lex := range slices.Backward(scan(code).open) {
		closers.WriteString(closerOf[lex.token].String())
	}
	return code + closers.String()
}

// Fingerprint returns code without its layout and comments, and the
// identifiers in it.
func Fingerprint(code string) (text string, names []string) {
	var b strings.Builder
	for lex := range lexemes(code) {
		switch {
		case lex.token == token.COMMENT || lex.token == token.SEMICOLON:
			continue
		case lex.token == token.IDENT:
			names = append(names, lex.text)
		case lex.text == "":
			b.WriteString(lex.token.String())
		}
		b.WriteString(lex.text)
		b.WriteByte(' ')
	}
	return b.String(), names
}
