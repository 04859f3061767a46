package export

import (
	"go/scanner"
	"go/token"
	"html"
	"strings"
)

// highlight returns Go code as HTML, with spans around keywords, literals and comments.
func highlight(code string) string {
	// The scanner drops carriage returns from literals, which would put the offsets out.
	code = strings.ReplaceAll(code, "\r", "")
	if strings.HasPrefix(strings.TrimSpace(code), "%%") {
		return html.EscapeString(code)
	}
	file := token.NewFileSet().AddFile("", -1, len(code))
	var s scanner.Scanner
	s.Init(file, []byte(code), nil, scanner.ScanComments)
	var out strings.Builder
	done := 0
	for {
		pos, tok, text := s.Scan()
		var class string
		switch {
		case tok == token.EOF:
			return out.String() + html.EscapeString(code[done:])
		case tok.IsKeyword():
			class = "keyword"
		case tok == token.COMMENT:
			class = "comment"
		case tok == token.STRING, tok == token.CHAR:
			class = "string"
		case tok == token.INT, tok == token.FLOAT, tok == token.IMAG:
			class = "number"
		default:
			continue
		}
		start := file.Offset(pos)
		out.WriteString(html.EscapeString(code[done:start]) + `<span class="go-` + class + `">` + html.EscapeString(text) + "</span>")
		done = start + len(text)
	}
}
