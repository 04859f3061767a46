// Package mathml converts TeX mathematics to MathML Core, which browsers
// typeset with no script and no download.
//
// It knows the everyday part of LaTeX and amsmath. Like MathJax it forgives:
// what it cannot convert is marked in place and reported, and the rest of the
// formula still shows.
package mathml

import (
	"fmt"
	"html"
	"strings"
	"unicode"
)

// CSS supplies what the converter's output needs beyond a browser's defaults.
const CSS = `
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "Noto Sans Math", math; font-size: 1.08em; }
math[display=block] { margin: .8em 0; padding: .2em 0; overflow-x: auto; overflow-y: hidden; }
mtd { padding: .45ex .45em; }
mtd.l { text-align: left; text-align: -webkit-left; }
mtd.r { text-align: right; text-align: -webkit-right; }
mtd.bar { border-left: 1px solid; }
mtr.rule > mtd { border-top: 1px solid; }
mtable.aligned > mtr > mtd.r { padding-right: 0; }
mtable.aligned > mtr > mtd.l { padding-left: 0; }
mtable.bordered > mtr:first-child > mtd, mtable.bordered > mtr > mtd:first-child { font-size: 85%; }
mtable.bordered > mtr + mtr > mtd:nth-child(2) { border-left: 1px solid; }
mtable.bordered > mtr + mtr > mtd + mtd:last-child { border-right: 1px solid; }
mtable.bordered > mtr:nth-child(2) > mtd:nth-child(2) { border-top-left-radius: .5em 100%; }
mtable.bordered > mtr:nth-child(2) > mtd:last-child { border-top-right-radius: .5em 100%; }
mtable.bordered > mtr:last-child > mtd:nth-child(2) { border-bottom-left-radius: .5em 100%; }
mtable.bordered > mtr:last-child > mtd:last-child { border-bottom-right-radius: .5em 100%; }
mrow.overline { border-top: 1px solid; padding-top: .12em; }
mrow.underline { border-bottom: 1px solid; padding-bottom: .12em; }
mrow.boxed { border: 1px solid; padding: .25em; }
mrow.cancel { background: linear-gradient(to top left, transparent 47%, currentColor 50%, transparent 53%); }
merror { border: 1px dashed; background: #f004; }
`

// Limits that keep the work small, whatever the formula.
const (
	maxDepth     = 100
	maxExpansion = 1 << 16 // characters that macros may produce in one formula
)

// A Converter converts the formulas of one document. It remembers the macros and
// labels that they define. The zero value is ready for use.
type Converter struct {
	macros map[string]macro
	tags   map[string]string // by the \label beside each
}

// Convert returns a math element for the formula, displayed on its own line if
// block is set. The element is usable even with an error, which tells of the
// first thing that was not understood.
func (c *Converter) Convert(tex string, block bool) (string, error) {
	if c.macros == nil {
		c.macros, c.tags = map[string]macro{}, map[string]string{}
	}
	p := &parser{scanner: scanner{input: []rune(tex)}, macros: c.macros, tags: c.tags}
	body := p.table(layout{display: block}, "")
	mode := "inline"
	if block {
		mode = "block"
	}
	return fmt.Sprintf(`<math display="%s" alttext="%s">%s</math>`, mode, html.EscapeString(strings.TrimSpace(tex)), body), p.err
}

type parser struct {
	scanner
	macros     map[string]macro
	tags       map[string]string
	tag, label string // of this line of the formula
	font       font
	depth      int
	expanded   int
	err        error
}

// An atom is one piece of a formula, which can take scripts.
type atom struct {
	xml      string
	limits   bool // its scripts go above and below
	function bool // a name such as "max", which wants a thin space around it
	operator bool // a sign after it is unary
}

func element(name string, children ...string) string {
	tag, _, _ := strings.Cut(name, " ")
	return "<" + name + ">" + strings.Join(children, "") + "</" + tag + ">"
}

func leaf(name, text string) string { return element(name, html.EscapeString(text)) }

func space(em float64) string { return fmt.Sprintf(`<mspace width="%.3gem"></mspace>`, em) }

func (p *parser) fail(shown, format string, args ...any) atom {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	return atom{xml: element("merror", leaf("mtext", shown))}
}

func endsRow(token string) bool {
	switch token {
	case "", "}", "&", `\\`, `\cr`, `\right`, `\end`:
		return true
	}
	return false
}

// row parses atoms up to whatever ends a group or a table's cell. If continued is
// set, an operator at its start is binary, as in the second column of "align".
func (p *parser) row(continued bool) string {
	outer := p.font
	defer func() { p.font = outer }()
	var parts []string
	var numerator string // what stood before \over or the like
	var fraction infix
	previous := atom{operator: !continued}
	if continued {
		parts = append(parts, "<mi></mi>")
	}
	for !endsRow(p.peek()) {
		token := p.peek()
		if shape, ok := infixes[token]; ok {
			p.next()
			if numerator != "" {
				parts = append(parts, p.fail(token, "%s follows another in one group, which needs braces", token).xml)
				continue
			}
			numerator, fraction, parts, previous = element("mrow", parts...), shape, nil, atom{operator: true}
			continue
		}
		a := p.scripted()
		if (token == "-" || token == "+") && (previous.operator || previous.function) {
			a.xml = strings.Replace(a.xml, "<mo>", `<mo form="prefix" lspace="0" rspace="0">`, 1)
		}
		if !previous.operator && a.function || previous.function && !a.operator && token != `\left` {
			parts = append(parts, space(1.0/6))
		}
		parts, previous = append(parts, a.xml), a
	}
	if numerator != "" {
		return fenced(fraction.left, element(fraction.tag, numerator, element("mrow", parts...)), fraction.right)
	}
	return element("mrow", parts...)
}

// An infix is one of plain TeX's fractions, which divide the group that they stand in.
type infix struct{ left, tag, right string }

var infixes = map[string]infix{
	`\over`:   {tag: "mfrac"},
	`\atop`:   {tag: `mfrac linethickness="0"`},
	`\choose`: {"(", `mfrac linethickness="0"`, ")"},
}

// scripted parses an atom with its subscript, superscript and primes.
func (p *parser) scripted() atom {
	base := atom{xml: "<mrow></mrow>"}
	if token := p.peek(); token != "^" && token != "_" {
		base = p.atom(true)
	}
	var sub, sup string
	for {
		switch token := p.peek(); token {
		case `\limits`, `\nolimits`:
			base.limits = p.next() == `\limits`
			base.xml = strings.Replace(base.xml, `movablelimits="true"`, `movablelimits="false"`, 1)
		case "'":
			primes := ""
			for p.accept("'") {
				primes += "′"
			}
			// The character is already raised, so it is no superscript.
			base.xml = element("mrow", base.xml, leaf(`mi mathvariant="normal"`, primes))
		case "^":
			p.next()
			sup += p.argument()
		case "_":
			p.next()
			sub += p.argument()
		default:
			names := [3]string{"msub", "msup", "msubsup"}
			if base.limits {
				names = [3]string{"munder", "mover", "munderover"}
			}
			switch {
			case sub != "" && sup != "":
				base.xml = element(names[2], base.xml, element("mrow", sub), element("mrow", sup))
			case sub != "":
				base.xml = element(names[0], base.xml, element("mrow", sub))
			case sup != "":
				base.xml = element(names[1], base.xml, element("mrow", sup))
			}
			return base
		}
	}
}

// argument parses a group or a single token.
func (p *parser) argument() string {
	if endsRow(p.peek()) {
		return p.fail("?", "an argument is missing").xml
	}
	return p.atom(false).xml
}

// atom parses one element. Only if wholeNumber is set does it take more than
// one digit: x^12 raises x to 1.
func (p *parser) atom(wholeNumber bool) atom {
	if p.depth++; p.depth > maxDepth {
		p.input = nil
		return p.fail("…", "the formula is nested more than %d deep", maxDepth)
	}
	defer func() { p.depth-- }()
	token := p.next()
	first := []rune(token)[0]
	switch {
	case first == '{':
		group := p.row(false)
		if p.peek() != "}" {
			return atom{xml: element("mrow", group, p.fail("{", "a brace is not closed").xml)}
		}
		p.next()
		return atom{xml: group}
	case first == '\\':
		return p.command(token)
	case first == '~':
		return atom{xml: space(1.0 / 3)}
	case unicode.IsDigit(first):
		if wholeNumber {
			token += p.digits()
		}
		return atom{xml: leaf("mn", p.font.apply(token))}
	}
	return p.symbol(token)
}

// symbol sets one character, by its class.
func (p *parser) symbol(s string) atom {
	if better, ok := typographic[s]; ok {
		s = better
	}
	first := []rune(s)[0]
	switch {
	case strings.Contains(largeOperators, s):
		return atom{xml: leaf(`mo movablelimits="true"`, s), limits: true, operator: true}
	case strings.Contains(ordinary, s), unicode.IsLetter(first), unicode.IsDigit(first):
		if p.font == upright || p.font == italic && (unicode.Is(unicode.Greek, first) && unicode.IsUpper(first) || strings.Contains(ordinary, s)) {
			return atom{xml: leaf(`mi mathvariant="normal"`, s)}
		}
		return atom{xml: leaf("mi", p.font.apply(s))}
	case strings.Contains(opening, s):
		return atom{xml: leaf(`mo stretchy="false" lspace="0" rspace="0"`, s), operator: true}
	case strings.Contains(closing, s):
		return atom{xml: leaf(`mo stretchy="false" lspace="0" rspace="0"`, s)}
	}
	return atom{xml: leaf("mo", s), operator: true}
}
