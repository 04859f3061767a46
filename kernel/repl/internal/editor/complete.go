package editor

import (
	"go/token"
	"go/types"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/check"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog"
)

// An Offer is text that could stand before the cursor.
type Offer struct {
	Text      string
	Kind      string // as JupyterLab names kinds
	Signature string
}

// placeholder stands for the word at the cursor, which may be empty or a keyword.
const placeholder = "ˈcursor"

// Complete returns what could replace code[start:offset], in order.
func Complete(scope *check.Scope, code string, offset int) (start int, offers []Offer) {
	if literal, ok := quoted(code[:offset]); ok {
		if literal.token != token.STRING {
			return offset, nil
		}
		start = literal.start + 1
		if inImport(code[:literal.start]) {
			return start, importPaths(code[start:offset])
		}
		dir, _ := path.Split(code[start:offset])
		return start + len(dir), fileNames(code[start:offset])
	}
	start, end := wordAt(code, offset)
	if start < offset && !token.IsIdentifier(code[start:offset]+"x") {
		return offset, nil // a number
	}
	afterDot := false
	if before := scan(code[:start]); len(before) > 0 {
		last := before[len(before)-1]
		if last.token == token.FLOAT && last.end == start {
			return offset, nil
		}
		afterDot = last.token == token.PERIOD
	}
	sites(scope, code[:start]+placeholder+code[end:], start, start+len(placeholder), func(at site) bool {
		if x, ok := at.selector(); ok {
			members, known := at.members(x)
			offers = offersOf(members)
			return known
		}
		if !afterDot {
			offers = offersOf(append(at.literalFields(), at.Visible(at.ident.Pos())...))
		}
		return len(offers) > 0
	})
	if !afterDot {
		for tok := token.BREAK; tok <= token.VAR; tok++ {
			offers = append(offers, Offer{Text: tok.String(), Kind: "keyword"})
		}
	}
	return start, Matching(offers, code[start:offset])
}

// Matching returns the offers that start with prefix or, if there are none,
// those that do when case is ignored. They come sorted, the first of each text.
func Matching(offers []Offer, prefix string) []Offer {
	var exact, loose []Offer
	for _, offer := range offers {
		if strings.HasPrefix(offer.Text, prefix) {
			exact = append(exact, offer)
		} else if strings.HasPrefix(strings.ToLower(offer.Text), strings.ToLower(prefix)) {
			loose = append(loose, offer)
		}
	}
	if exact == nil {
		exact = loose
	}
	slices.SortStableFunc(exact, func(a, b Offer) int { return strings.Compare(a.Text, b.Text) })
	return slices.CompactFunc(exact, func(a, b Offer) bool { return a.Text == b.Text })
}

func offersOf(objects []types.Object) []Offer {
	var offers []Offer
	for _, obj := range objects {
		if obj.Name() != "_" && obj.Name() != placeholder {
			offers = append(offers, Offer{obj.Name(), kindOf(obj), TypeOf(obj)})
		}
	}
	return offers
}

func kindOf(obj types.Object) string {
	switch obj := obj.(type) {
	case *types.PkgName:
		return "module"
	case *types.Func, *types.Builtin:
		return "function"
	case *types.TypeName:
		return "type"
	case *types.Var:
		if obj.IsField() {
			return "property"
		}
		return "variable"
	}
	return "constant"
}

// inImport reports whether a string after code would be an import path.
func inImport(code string) bool {
	for _, lex := range slices.Backward(scan(code)) {
		switch lex.token {
		case token.IMPORT:
			// Without a parenthesis, the declaration ends at its first path.
			rest := slices.DeleteFunc(scan(code[lex.end:]), func(l lexeme) bool { return l.token == token.COMMENT })
			return len(rest) == 0 || rest[0].token == token.LPAREN || len(rest) == 1 && rest[0].token != token.STRING
		case token.LPAREN, token.STRING, token.IDENT, token.PERIOD, token.SEMICOLON, token.COMMENT:
		default:
			return false
		}
	}
	return false
}

// importPaths returns the paths that start with prefix or, failing that, whose last part does.
func importPaths(prefix string) []Offer {
	paths := catalog.ShortPaths()
	if strings.Contains(prefix, ".") {
		paths = catalog.Paths()
	}
	var all, byName []Offer
	for _, p := range paths {
		all = append(all, Offer{Text: p, Kind: "module"})
		if strings.HasPrefix(path.Base(p), prefix) {
			byName = append(byName, all[len(all)-1])
		}
	}
	if offers := Matching(all, prefix); len(offers) > 0 {
		return offers
	}
	return byName
}

// fileNames returns the entries of a directory whose paths start with typed.
func fileNames(typed string) []Offer {
	dir, prefix := path.Split(typed)
	entries, _ := os.ReadDir(path.Clean(dir)) // most strings name no directory
	var offers []Offer
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, prefix) || prefix == "" && name[0] == '.' || strings.ContainsAny(name, "\"`\\\n") {
			continue
		}
		if entry.IsDir() {
			name += "/"
		}
		offers = append(offers, Offer{Text: name, Kind: "path"})
	}
	return offers
}
