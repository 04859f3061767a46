package document

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/internal/base/tex"
)

// A latexLine writes one Text, moving in and out of formulas as it must.
type latexLine struct {
	output
	display bool  // the whole text is inside a formula already
	inline  bool  // a $ is open
	groups  Style // the styles whose braces are open
	command bool  // the last thing written ends in a command's name
	column  int
}

const groupStyles = Marked | subscript | superscript

func (w *latexWriter) text(t Text, display bool) {
	if display && w.isBare(t) {
		w.put(latexNumber(t[0].value))
		return
	}
	line := latexLine{output: w.output, display: display}
	for s := range w.spans(t) {
		if s.style&ScreenOnly == 0 {
			line.span(s)
		}
	}
	line.group(0)
	if line.inline {
		w.put("$")
	}
}

func (l *latexLine) emit(s string) {
	if s == "" {
		return
	}
	if l.command && isLetter(rune(s[0])) {
		l.put(" ")
	}
	l.put(s)
	l.column += len(s)
	stem := strings.TrimRightFunc(s, isLetter)
	l.command = len(stem) < len(s) && strings.HasSuffix(stem, `\`)
}

func isLetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

func (l *latexLine) math(s string) {
	if !l.display && !l.inline {
		l.emit("$")
		l.inline = true
	}
	l.emit(s)
}

func (l *latexLine) group(style Style) {
	if style == l.groups {
		return
	}
	if l.groups&(subscript|superscript) != 0 {
		l.emit("}")
	}
	if changed := l.groups ^ style; changed&l.groups&Marked != 0 {
		l.emit(`}\text{}`) // On the way to Typst, a box at the very end of a row would join it to the next.
	} else if changed&Marked != 0 {
		l.math(`\boxed{`)
	}
	if style&subscript != 0 {
		l.math("_{")
	} else if style&superscript != 0 {
		l.math("^{")
	}
	l.groups = style
}

func (l *latexLine) span(s span) {
	l.group(s.style & groupStyles)
	if s.style&Struck != 0 {
		// The package that cancels is not among the two that we may assume.
		heights := []string{"0.55ex"}
		if base, _, _ := cutRoot(s.value); strings.Contains(base, "/") {
			heights = []string{"1.4ex", "-0.3ex"} // one line would hide in the fraction's bar
		}
		for _, height := range heights {
			l.math(fmt.Sprintf(`\rlap{\rule[%s]{%.2fem}{0.6pt}}`, height, emWidth(s.value)))
		}
		l.emit("{")
		defer l.emit("}")
		s.style |= formula
	}
	switch s.kind {
	case lineBreak:
		l.emit(" \\\\\n")
		l.column = 0
	case number, zero:
		l.math(latexNumber(s.value))
	case operator:
		if s.value == "tr" || s.value == "Tr" {
			l.math(`\operatorname{` + s.value + "}")
		} else {
			l.math(`\` + s.value)
		}
	case variable, symbol:
		l.symbol(s.value)
	default:
		l.words(s)
	}
}

func (l *latexLine) symbol(s string) {
	r, _ := utf8.DecodeRuneInString(s)
	switch letter, hatted := strings.CutSuffix(strings.Replace(s, "Â", "A"+circumflex, 1), circumflex); {
	case hatted:
		l.math(`\hat{` + letter + "}")
	case s == " " && l.column > 72:
		// A long formula gets a place to break, on the page and in the source.
		l.math(`\allowbreak`)
		l.put("\n")
		l.column, l.command = 0, false
	case r == '[' && l.display && l.column == 0:
		l.math("{[}") // at the start of a row, it would be taken for an option of the \\ before it
	case latexSymbols[r] != "":
		l.math(latexSymbols[r])
	case r < utf8.RuneSelf:
		l.math(s)
	default:
		l.words(span{style: formula, value: s})
	}
}

// words writes text. Its special characters go in a formula, since MathJax
// would show the backslash of \_ inside \text.
func (l *latexLine) words(s span) {
	boxed := l.display || s.style&(formula|Bold|groupStyles) != 0
	var pending strings.Builder
	flush := func() {
		switch {
		case pending.Len() == 0:
		case s.style&Bold != 0:
			l.math(`\textbf{` + pending.String() + "}")
		case boxed:
			l.math(`\text{` + pending.String() + "}")
		default:
			if l.inline {
				l.emit("$")
				l.inline = false
			}
			l.emit(pending.String())
			l.column = 0
		}
		pending.Reset()
	}
	for _, r := range s.value {
		switch {
		case latexSymbols[r] != "":
			flush()
			l.math(latexSymbols[r])
		case r == '’':
			pending.WriteByte('\'')
		case r < utf8.RuneSelf || strings.ContainsRune(latexLetters, r):
			pending.WriteRune(r)
		default:
			fmt.Fprintf(&pending, "[U+%04X]", r)
		}
	}
	flush()
}

func latexNumber(s string) string {
	switch {
	case s == "-inf":
		return `-\infty`
	case !strings.ContainsFunc(s, func(r rune) bool { return r == '/' || r > '9' }):
		return s
	}
	if base, index, ok := cutRoot(s); ok {
		base = "{" + latexNumber(strings.Trim(base, "()")) + "}"
		if index == "2" {
			return `\sqrt` + base
		}
		return `\sqrt[` + index + "]" + base
	}
	magnitude := strings.TrimLeft(s, "+-")
	sign := s[:len(s)-len(magnitude)]
	if top, bottom, ok := strings.Cut(magnitude, "/"); ok {
		return sign + `\frac{` + top + "}{" + bottom + "}"
	}
	if mantissa, exponent, ok := strings.Cut(s, "e"); ok {
		power, _ := strconv.Atoi(exponent)
		return fmt.Sprintf(`%s \times 10^{%d}`, mantissa, power)
	}
	return strings.Replace(s, "inf", `\infty`, 1)
}

// emWidth estimates the width of a typeset number.
func emWidth(s string) float64 {
	magnitude, negative := strings.CutPrefix(s, "-")
	width := 0.5 * float64(utf8.RuneCountInString(magnitude))
	if base, _, ok := cutRoot(magnitude); ok {
		width = emWidth(strings.Trim(base, "()")) + 0.9
	} else if top, bottom, ok := strings.Cut(magnitude, "/"); ok {
		width = 0.4*float64(max(len(top), len(bottom))) + 0.24
	}
	if negative {
		width += 0.78
	}
	return min(width, 40)
}

// latexLetters are the letters beyond ASCII that pdflatex sets with no package.
const latexLetters = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ" +
	"ĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŢţŤťŮůŰűŸŹźŻżŽž–—“”"

var latexSymbols = withGreek(map[rune]string{
	'#': `\#`, '$': `\$`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`, '\\': `\backslash`,
	'~': `\sim`, '^': `\wedge`, '<': "<", '>': ">", '|': "|", '"': "{}''", '`': `{}^{\backprime}`,

	// Blackboard digits are in neither amssymb nor MathJax's TeX fonts.
	'𝟘': `\mathbf{0}`, '𝟙': `\mathbf{1}`,
	'−': "-", '×': `\times`, '·': `\cdot`, '•': `\bullet`, '⊕': `\oplus`, '⊗': `\otimes`, '±': `\pm`,
	'≤': `\le`, '≥': `\ge`, '≠': `\ne`, '≈': `\approx`, '∈': `\in`, '∉': `\notin`, '⊆': `\subseteq`, '∞': `\infty`,
	'→': `\to`, '←': `\leftarrow`, '↦': `\mapsto`, '✓': `\checkmark`, '✗': `\times`, '°': `{}^{\circ}`,
	'…': `\ldots`, '⋯': `\cdots`, '⋮': `\vdots`, '⋱': `\ddots`, '\u2003': `\quad`,

	'₀': "{}_{0}", '₁': "{}_{1}", '₂': "{}_{2}", '₃': "{}_{3}", '₄': "{}_{4}",
	'₅': "{}_{5}", '₆': "{}_{6}", '₇': "{}_{7}", '₈': "{}_{8}", '₉': "{}_{9}",
	'¹': "{}^{1}", '²': "{}^{2}", '³': "{}^{3}", 'ⁿ': "{}^{n}", '⁻': "{}^{-}",
})

func withGreek(commands map[rune]string) map[rune]string {
	for name, letter := range tex.Greek {
		commands[[]rune(letter)[0]] = `\` + name
	}
	return commands
}
