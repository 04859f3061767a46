// Package editor answers a front end's questions about Go code that is still
// being typed: what could stand at the cursor, what the name there means, and
// whether the code is finished. It runs nothing and changes nothing. Offsets
// count bytes.
package editor

import (
	"go/ast"
	"go/scanner"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// A lexeme is a token or a comment at code[start:end].
type lexeme struct {
	token      token.Token
	start, end int
	open       bool // a literal or comment that lacks its end
}

// scan returns the lexemes of code, without the semicolons that line ends imply.
func scan(code string) []lexeme {
	var lexemes []lexeme
	var s scanner.Scanner
	unterminated := map[int]bool{}
	file := token.NewFileSet().AddFile("", -1, len(code))
	// The scanner drops carriage returns from literals, which would spoil their lengths.
	s.Init(file, []byte(strings.ReplaceAll(code, "\r", " ")), func(pos token.Position, message string) {
		if strings.HasSuffix(message, "not terminated") {
			unterminated[pos.Offset] = true
		}
	}, scanner.ScanComments)
	for {
		pos, tok, text := s.Scan()
		switch {
		case tok == token.EOF:
			return lexemes
		case tok == token.SEMICOLON && text == "\n":
			continue
		case text == "":
			text = tok.String()
		}
		start := file.Offset(pos)
		lexemes = append(lexemes, lexeme{tok, start, min(start+len(text), len(code)), unterminated[start]})
	}
}

// quoted returns the string, character or comment that is open at the end of code.
func quoted(code string) (lexeme, bool) {
	lexemes := scan(code)
	if len(lexemes) == 0 {
		return lexeme{}, false
	}
	last := lexemes[len(lexemes)-1]
	lineComment := last.token == token.COMMENT && code[last.start+1] == '/'
	return last, last.end == len(code) && (last.open || lineComment)
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// wordAt returns the bounds of the letters and digits around offset.
func wordAt(code string, offset int) (start, end int) {
	start = len(strings.TrimRightFunc(code[:offset], isNameRune))
	return start, len(code) - len(strings.TrimLeftFunc(code[offset:], isNameRune))
}

// Clamp moves offset into code, to the start of a character.
func Clamp(code string, offset int) int {
	offset = min(max(offset, 0), len(code))
	for offset > 0 && offset < len(code) && !utf8.RuneStart(code[offset]) {
		offset--
	}
	return offset
}

// A site is an identifier in a sketch of the cell.
type site struct {
	*check.Sketch
	scope   *check.Scope
	code    string
	ident   *ast.Ident
	parents []ast.Node // innermost first
}

// sites sketches the identifier code[start:end] in ever less of its cell, until
// accept is content. Errors around the cursor can hide it from the parser, or
// its types from the checker.
func sites(scope *check.Scope, code string, start, end int, accept func(site) bool) {
	for _, text := range drafts(code, start, end) {
		sketch := scope.Sketch(text)
		if imports := missingImports(sketch); imports != "" {
			sketch = scope.Sketch(split.Close(text) + imports)
		}
		if at, ok := locate(sketch, sketch.Pos(start)); ok {
			if at.scope, at.code = scope, text; accept(at) {
				return
			}
		}
	}
}

// drafts returns versions of code in which the parser may keep the identifier
// code[start:end], at the same offset.
func drafts(code string, start, end int) []string {
	// After go and defer, the parser drops what is not yet a call.
	blanked := []byte(code[:end])
	for _, lex := range scan(code[:start]) {
		if lex.token == token.GO || lex.token == token.DEFER {
			copy(blanked[lex.start:lex.end], "     ")
		}
	}
	upTo := string(blanked)
	closers, _, _ := strings.Cut(split.Close(upTo)[end:], "}")
	operand := operandStart(code[:start])
	return slices.Compact([]string{
		code,
		upTo,
		upTo + closers + " = 0",   // as in a, b.c
		upTo + closers + "; 0 {}", // as in if a := b.c
		strings.Repeat(" ", operand) + code[operand:end],
	})
}

// missingImports returns imports of the packages that the user may be about to import.
func missingImports(sketch *check.Sketch) string {
	var imports string
	for _, file := range sketch.Files {
		for node := range ast.Preorder(file) {
			selector, ok := node.(*ast.SelectorExpr)
			if !ok {
				continue
			}
			if id, ok := selector.X.(*ast.Ident); ok && sketch.Info.Uses[id] == nil {
				if paths := catalog.Named(id.Name); paths != nil && sketch.Lookup(id.Name, id.Pos()) == nil {
					imports += "\nimport " + strconv.Quote(paths[0])
				}
			}
		}
	}
	return imports
}

func locate(sketch *check.Sketch, pos token.Pos) (found site, ok bool) {
	for _, file := range sketch.Files {
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			// The blank identifiers are mostly the sketch's own.
			if id, isIdent := node.(*ast.Ident); isIdent && id.Pos() == pos && id != file.Name && (!ok || found.ident.Name == "_") {
				found, ok = site{Sketch: sketch, ident: id, parents: slices.Clone(stack)}, true
				slices.Reverse(found.parents)
			}
			return true
		})
	}
	return found, ok
}

// operandStart returns the start of the chain, such as a.b(c)[d]., that code ends in.
func operandStart(code string) int {
	start, depth, joined := len(code), 0, false
	for i, lex := range slices.Backward(scan(code)) {
		switch tok := lex.token; {
		case tok == token.COMMENT:
			continue
		case depth == 0 && tok == token.PERIOD:
			joined = true
		case depth == 0 && !joined:
			return start
		case tok == token.RPAREN || tok == token.RBRACK || tok == token.RBRACE:
			depth++
		case depth > 0 && (tok == token.LPAREN || tok == token.LBRACK || tok == token.LBRACE):
			depth--
			joined = i > 0 && !strings.HasSuffix(strings.TrimRight(code[:lex.start], " \t"), "\n")
		case depth == 0 && tok == token.IDENT:
			joined = false
		case depth == 0:
			return start
		}
		start = lex.start
	}
	return start
}
