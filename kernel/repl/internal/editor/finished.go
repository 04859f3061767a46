package editor

import (
	"errors"
	"go/token"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/split"
)

// A Status says whether a console should run what has been typed.
type Status string

// The statuses, as Jupyter names them.
const (
	Finished   Status = "complete"
	Unfinished Status = "incomplete" // more lines could make it valid
	Invalid    Status = "invalid"    // none could
)

// Check judges the syntax of code. If it is unfinished, indent starts the next line.
func Check(code string) (status Status, indent string) {
	if parses(code) {
		return Finished, ""
	}
	lexemes := scan(code)
	if i := slices.IndexFunc(lexemes, func(l lexeme) bool { return l.open }); i >= 0 {
		// Only raw strings and /* comments */ can go on in the next line.
		end, ok := map[byte]string{'`': "`", '/': "*/"}[code[lexemes[i].start]]
		if !ok {
			return Invalid, ""
		}
		if status, _ := Check(code + " " + end); status == Invalid {
			return Invalid, ""
		}
		return Unfinished, ""
	}
	lexemes = slices.DeleteFunc(lexemes, func(l lexeme) bool { return l.token == token.COMMENT })
	depth := 0
	for _, lex := range lexemes {
		switch lex.token {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		}
	}
	if len(lexemes) == 0 || depth < 0 || depth == 0 && endsStatement(lexemes[len(lexemes)-1].token) {
		return Invalid, ""
	}
	// The parser stumbles on what follows the last token only if all before it is right.
	end := lexemes[len(lexemes)-1].end
	if offset, found := firstFault(code[:end] + " @"); found && offset < end {
		return Invalid, ""
	}
	return Unfinished, strings.Repeat("    ", max(depth, 1)) // jupyter console shows a tab as ^I.
}

// LateCommand finds a % that starts a statement, which only a command can.
func LateCommand(code string) (offset int, found bool) {
	if !strings.Contains(code, "%") {
		return 0, false
	}
	previous := lexeme{token: token.SEMICOLON}
	for _, lex := range scan(code) {
		if lex.token == token.REM && endsStatement(previous.token) && strings.Contains(code[previous.end:lex.start], "\n") {
			// With a space after it, it is a remainder whose line was broken in the wrong place.
			return lex.start, !strings.HasPrefix(code[lex.end:], " ")
		}
		if lex.token != token.COMMENT {
			previous = lex
		}
	}
	return 0, false
}

// endsStatement reports whether a line break after tok implies a semicolon.
func endsStatement(tok token.Token) bool {
	return tok.IsLiteral() || slices.Contains([]token.Token{
		token.RPAREN, token.RBRACK, token.RBRACE, token.INC, token.DEC,
		token.BREAK, token.CONTINUE, token.FALLTHROUGH, token.RETURN,
	}, tok)
}

func parses(code string) bool {
	_, faulty := firstFault(code)
	return !faulty
}

func firstFault(code string) (offset int, found bool) {
	file := source.NewSet().Add("", code)
	_, err := split.Parse(file)
	faults, found := errors.AsType[source.Errors](err)
	if !found {
		return 0, false
	}
	return int(faults[0].Pos - file.Pos(0)), true
}
