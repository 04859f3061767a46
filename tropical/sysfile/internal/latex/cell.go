package latex

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/tex"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// Commands that stand for some text, or for none.
var latexSymbols = map[string]string{
	"infty": "inf", "cdot": "·", "centerdot": "·", "cdots": "⋯", "ldots": "…", "dots": "…", "vdots": "⋮", "ddots": "⋱",
	"_": "_", "#": "#", "%": "%", "&": "&", "$": "$", "{": "{", "}": "}", "backslash": `\`, "textbackslash": `\`,
	"sim": "~", "wedge": "^", "leq": "≤", "le": "≤", "geq": "≥", "ge": "≥", "prime": "′", "textminus": "-",
	" ": " ", ",": " ", ";": " ", ":": " ", "quad": " ", "qquad": " ", "!": "",
	"hline": "", "toprule": "", "midrule": "", "bottomrule": "", "displaystyle": "", "scriptstyle": "",
	"textstyle": "",
	"left":      "", "right": "", "(": "", ")": "",
}

// latexCell returns the plain text of one cell: a number as ParseScalar reads it, or a label.
// A command that it does not know stays, so that the cell is refused rather than misread.
func latexCell(source string) (string, error) {
	if source = strings.TrimSpace(source); tables.IsPlainNumber(source) {
		return source, nil
	}
	c := &latexConverter{}
	text := unfenced(c.convert(source, 0, false))
	switch {
	case c.tooDeep:
		return "", fmt.Errorf("braces are nested deeper than the limit of %d", input.MaxNesting)
	case c.unknown || strings.Contains(text, fence):
		return `\` + strings.TrimPrefix(source, `\`), nil
	case c.prose && tables.NeedsMark(text) && !tables.IsZeroOrOne(text):
		return "'" + text, nil
	}
	text = strings.TrimSpace(text)
	if rest, signed := strings.CutPrefix(text, "- "); signed {
		text = "-" + rest
	}
	return text, nil
}

type latexConverter struct {
	prose   bool // it had \text, and so is a label
	unknown bool
	tooDeep bool
}

var codePoint = input.Pattern(`\[U\+([0-9A-F]{4,6})\]`)

func (c *latexConverter) convert(source string, depth int, prose bool) string {
	if depth > input.MaxNesting {
		c.tooDeep = true
		return ""
	}
	var out strings.Builder
	// argument converts the next group, command or character.
	argument := func(prose bool) string {
		source = strings.TrimLeft(source, " \t\n")
		inside, rest, ok := lex.Group(source)
		if !ok {
			_, size := utf8.DecodeRuneInString(source)
			if strings.HasPrefix(source, `\`) {
				size = 1 + len(lex.CommandName(source[1:]))
			}
			inside, rest = source[:size], source[size:]
			c.unknown = c.unknown || inside == "{"
		}
		source = rest
		if c.unknown {
			return ""
		}
		return c.convert(inside, depth+1, prose)
	}
	for source != "" && !c.unknown && !c.tooDeep {
		r, size := utf8.DecodeRuneInString(source)
		if r == '{' {
			out.WriteString(argument(prose))
			continue
		}
		source = source[size:]
		switch {
		case r == '$':
		case r == '\\':
			name := lex.CommandName(source)
			if source = source[len(name):]; name != "" && lex.IsLetter(name[0]) {
				source = strings.TrimLeft(source, " \t\n")
			}
			index := "2"
			if name == "sqrt" && strings.HasPrefix(source, "[") {
				index, source, _ = strings.Cut(source[1:], "]")
			}
			out.WriteString(c.command(name, index, argument))
		case r == '_' && !prose:
			subscript := argument(false)
			if last, _ := utf8.DecodeLastRuneInString(out.String()); strings.Trim(subscript, lex.Digits) != "" ||
				!unicode.IsLetter(last) {
				out.WriteByte('_')
			}
			out.WriteString(subscript)
		case r == '~' || r == '\n':
			out.WriteByte(' ')
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// fence stands on both sides of a fraction or a root, so that no digit runs
// into it: 2\frac{1}{3} is not 21/3.
const fence = "‖"

// unfenced removes the fences of a text that is one fraction or root, with or without a sign.
func unfenced(text string) string {
	sign, inside, _ := strings.Cut(text, fence)
	inside, closed := strings.CutSuffix(strings.TrimSpace(inside), fence)
	if sign = strings.TrimSpace(sign); closed && (sign == "" || sign == "-" || sign == "+") {
		return sign + inside
	}
	return text
}

// command returns the text of one command. index is that of a root.
func (c *latexConverter) command(name, index string, argument func(prose bool) string) string {
	switch name {
	case "frac", "dfrac", "tfrac", "nicefrac", "sfrac":
		top, bottom := strings.TrimSpace(argument(false)), strings.TrimSpace(argument(false))
		return fence + top + "/" + bottom + fence
	case "sqrt":
		return fence + "(" + strings.TrimSpace(unfenced(argument(false))) + ")^(1/" + index + ")" + fence
	case "mathbb", "mathbbm", "mathds", "mathbold", "Bbb":
		digit := strings.TrimSpace(argument(false))
		if symbol, ok := map[string]string{"0": "𝟘", "1": "𝟙"}[digit]; ok {
			return symbol
		}
		return digit
	case "mathbf", "boldsymbol", "bm", "textbf":
		// Some authors write 𝟘 and 𝟙 in bold, and others only mean to stress an entry.
		inside := argument(name == "textbf")
		c.unknown = c.unknown || inside == "0" || inside == "1"
		return inside
	case "text", "textrm", "textit", "texttt", "mbox":
		c.prose = true
		return codePoint().ReplaceAllStringFunc(argument(true), func(code string) string {
			point, _ := strconv.ParseInt(code[3:len(code)-1], 16, 32)
			return string(rune(point))
		})
	case "mathrm", "mathit", "mathsf", "operatorname", "num", "boxed":
		return argument(false)
	case "phantom", "hphantom", "vphantom", "hspace", "cline", "color", "cellcolor":
		argument(false)
		return ""
	case "textcolor":
		argument(false)
		return argument(false)
	case "begin": // of a block inside a blockarray
		c.unknown = c.unknown || argument(true) != "block"
		argument(true)
		return ""
	case "end":
		c.unknown = c.unknown || argument(true) != "block"
		return ""
	}
	if symbol, ok := latexSymbols[name]; ok {
		return symbol
	}
	letter, ok := tex.Greek[name]
	c.unknown = c.unknown || !ok
	return letter
}
