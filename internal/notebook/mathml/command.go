package mathml

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/tex"
)

// command converts a command and its arguments.
func (p *parser) command(token string) atom {
	name := token[1:]
	if m, ok := p.macros[token]; ok {
		return p.expand(token, m)
	}
	if s, ok := tex.Symbols[name]; ok {
		return p.symbol(s)
	}
	if limits, ok := functions[name]; ok {
		return function(name, limits)
	}
	if em, ok := spaces[name]; ok {
		return atom{xml: space(em), operator: true}
	}
	if f, ok := fonts[name]; ok {
		outer := p.font
		defer func() { p.font = outer }()
		p.font = f
		return atom{xml: p.argument()}
	}
	if f, ok := fontSwitches[name]; ok {
		p.font = f
		return atom{xml: p.row(false)}
	}
	if f, ok := textFonts[name]; ok {
		return atom{xml: p.text(p.verbatim(), f)}
	}
	if mark, ok := accents[name]; ok {
		stretchy := strings.HasPrefix(name, "wide") || strings.HasPrefix(name, "over")
		return atom{xml: element(`mover accent="true"`, p.argument(), leaf(fmt.Sprintf(`mo stretchy="%t"`, stretchy), mark))}
	}
	if em, ok := sizes[strings.TrimRight(name, "lrm")]; ok {
		// The delimiter stretches to a strut that is centred on the axis, a quarter em up.
		strut := fmt.Sprintf(`<mi></mi><mspace height="%.2fem" depth="%.2fem"></mspace>`, em/2+0.25, em/2-0.25)
		return atom{xml: element("mrow", p.delimiter(), strut), operator: !strings.HasSuffix(name, "r")}
	}
	return p.construct(token)
}

// construct converts the commands that each have a shape of their own.
func (p *parser) construct(token string) atom {
	var xml string
	switch name := token[1:]; name {
	case "frac", "cfrac":
		xml = element("mfrac", p.argument(), p.argument())
	case "dfrac", "tfrac":
		xml = element(fmt.Sprintf(`mfrac displaystyle="%t"`, name == "dfrac"), p.argument(), p.argument())
	case "binom", "dbinom", "tbinom":
		xml = fenced("(", element(`mfrac linethickness="0"`, p.argument(), p.argument()), ")")
	case "sqrt":
		if index := p.optional(); index != "" {
			xml = element("mroot", p.argument(), p.nested(index))
		} else {
			xml = element("msqrt", p.argument())
		}
	case "left":
		left, body := p.delimiter(), p.row(false)
		if !p.accept(`\right`) {
			return atom{xml: element("mrow", left, body, p.fail(token, `\left has no \right`).xml)}
		}
		xml = element("mrow", left, body, p.delimiter())
	case "middle":
		xml = p.delimiter()
	case "begin":
		xml = p.environment()
	case "substack":
		xml = p.nested(p.verbatim())
	case "operatorname":
		limits := p.accept("*")
		return function(plain(p.verbatim()), limits)
	case "overline", "underline", "boxed", "cancel":
		xml = element(`mrow class="`+name+`"`, p.argument())
	case "bar":
		xml = element(`mrow class="overline"`, p.argument())
	case "phantom":
		xml = element("mphantom", p.argument())
	case "overbrace":
		return atom{xml: element("mover", p.argument(), "<mo>⏞</mo>"), limits: true}
	case "underbrace":
		return atom{xml: element("munder", p.argument(), "<mo>⏟</mo>"), limits: true}
	case "overset", "stackrel", "underset":
		script, shape := p.argument(), "mover"
		if name == "underset" {
			shape = "munder"
		}
		xml = element(shape, p.argument(), script)
	case "xrightarrow", "xleftarrow":
		below := p.nested(p.optional())
		return atom{xml: element("munderover", leaf("mo", tex.Symbols[name[1:]]), below, p.argument()), operator: true}
	case "not":
		return atom{xml: strings.Replace(p.argument(), "</", "\u0338</", 1), operator: true}
	case "displaystyle", "textstyle":
		xml = element(fmt.Sprintf(`mstyle displaystyle="%t"`, name == "displaystyle"), p.row(false))
	case "scriptstyle", "small", "scriptsize", "footnotesize":
		xml = element(`mstyle mathsize="80%"`, p.row(false))
	case "color":
		xml = element(p.colour(), p.row(false))
	case "textcolor":
		xml = element(p.colour(), p.argument())
	case "mathop":
		return atom{xml: p.argument(), limits: true, function: true}
	case "mathbin", "mathrel":
		return atom{xml: element("mrow", space(0.25), p.argument(), space(0.25)), operator: true}
	case "mathord", "mathopen", "mathclose", "smash":
		xml = p.argument()
	case "bmod", "mod":
		return atom{xml: `<mo lspace="0.28em" rspace="0.28em">mod</mo>`, operator: true}
	case "pmod":
		xml = p.nested(`\;(\mathrm{mod}\;` + p.verbatim() + ")")
	case "tag":
		p.accept("*")
		p.tag = p.verbatim()
		p.tags[p.label] = p.tag
		xml = element("mrow", space(2), p.text("("+p.tag+")", upright))
	case "label":
		p.label = p.verbatim()
		p.tags[p.label], xml = p.tag, "<mrow></mrow>"
	case "ref", "eqref":
		// Jupyter numbers no equation by itself, so without a \tag the label has to show.
		label := p.verbatim()
		shown := cmp.Or(p.tags[label], label)
		if name == "eqref" {
			shown = "(" + shown + ")"
		}
		xml = leaf("mtext", plain(shown))
	case "bordermatrix", "kbordermatrix":
		xml = p.nestedAs(layout{bordered: true}, p.verbatim())
	case "hspace":
		p.verbatim()
		xml = space(1)
	case "vphantom", "require":
		p.verbatim()
		xml = "<mrow></mrow>"
	case "nonumber", "notag", "strut", "mathstrut", "allowbreak":
		xml = "<mrow></mrow>"
	case "newcommand", "renewcommand", "providecommand", "def", "DeclareMathOperator":
		p.define(name)
		xml = "<mrow></mrow>"
	default:
		return p.fail(token, "the command %s is not known", token)
	}
	return atom{xml: xml}
}

func function(name string, limits bool) atom {
	if limits {
		return atom{xml: leaf(`mo movablelimits="true" lspace="0" rspace="0"`, name), limits: true, function: true}
	}
	return atom{xml: leaf(`mi mathvariant="normal"`, name), function: true}
}

// nested converts TeX that was taken out of the input.
func (p *parser) nested(tex string) string { return p.nestedAs(layout{}, tex) }

func (p *parser) nestedAs(shape layout, tex string) string {
	rest := p.input
	defer func() { p.input = rest }()
	p.input = []rune(tex)
	return p.table(shape, "")
}

func stretchy(s string) string {
	if s == "" || s == "." {
		return "<mrow></mrow>"
	}
	return leaf(`mo stretchy="true" symmetric="true" lspace="0" rspace="0"`, s)
}

func fenced(left, body, right string) string {
	return element("mrow", stretchy(left), body, stretchy(right))
}

func (p *parser) delimiter() string {
	token := p.next()
	if name, ok := strings.CutPrefix(token, `\`); ok {
		if tex.Symbols[name] == "" {
			return p.fail(token, "%s is not a delimiter", token).xml
		}
		token = tex.Symbols[name]
	}
	return stretchy(token)
}

var colourName = regexp.MustCompile(`^#?[0-9A-Za-z]+$`)

func (p *parser) colour() string {
	if name := p.verbatim(); colourName.MatchString(name) {
		return `mstyle mathcolor="` + name + `"`
	}
	return "mstyle"
}

// text sets the argument of \text, which can hold mathematics in turn.
func (p *parser) text(tex string, f font) string {
	var parts []string
	for s := (scanner{[]rune(tex)}); len(s.input) > 0; {
		// A browser drops ordinary spaces at the ends of a text.
		parts = append(parts, leaf("mtext", f.apply(strings.ReplaceAll(plain(s.until("$")), " ", "\u00a0"))))
		if len(s.input) > 0 {
			parts = append(parts, p.nested(s.until("$")))
		}
	}
	return element("mrow", parts...)
}

// plain resolves the escapes of TeX's text mode.
func plain(source string) string {
	var text strings.Builder
	for s := (scanner{[]rune(source)}); len(s.input) > 0; {
		token := s.take(s.length())
		name, isCommand := strings.CutPrefix(token, `\`)
		switch _, isSpace := spaces[name]; {
		case token == "{" || token == "}":
		case token == "~" || isCommand && isSpace:
			text.WriteString(" ")
		case isCommand && tex.Symbols[name] != "":
			text.WriteString(tex.Symbols[name])
		default:
			text.WriteString(token)
		}
	}
	return text.String()
}

type macro struct {
	arguments int
	body      string
}

func (p *parser) define(how string) {
	star := ""
	if p.accept("*") {
		star = "*"
	}
	name := strings.TrimSpace(p.verbatim())
	var m macro
	m.arguments, _ = strconv.Atoi(p.optional())
	for p.accept("#") {
		m.arguments, _ = strconv.Atoi(p.next())
	}
	m.arguments, m.body = min(m.arguments, 9), p.verbatim()
	if how == "DeclareMathOperator" {
		m.body = `\operatorname` + star + "{" + m.body + "}"
	}
	p.macros[name] = m
}

func (p *parser) expand(token string, m macro) atom {
	var pairs []string
	size := len(m.body)
	for i := 1; i <= m.arguments; i++ {
		place, value := "#"+strconv.Itoa(i), p.verbatim()
		pairs = append(pairs, place, " "+value+" ")
		size += strings.Count(m.body, place) * len(value)
	}
	// Each expansion also copies the input, which is charged at a discount.
	if p.expanded += size + 1 + len(p.input)/256; p.expanded > maxExpansion {
		p.input = nil
		return p.fail(token, "the macro %s expands too far", token)
	}
	p.push(strings.NewReplacer(pairs...).Replace(m.body) + " ")
	if endsRow(p.peek()) {
		return atom{xml: "<mrow></mrow>"}
	}
	return p.atom(true)
}
