package lex

import "unicode/utf8"

// Signs of several characters.
var longSigns = []struct {
	text string
	kind Kind
}{
	{"<=", Leq}, {"=<", Leq}, {">=", Geq}, {"=>", Geq}, {"==", Eq}, {"!=", NotEq}, {"//", Divide}, {"&&", Semicolon},
	// LaTeX's braces that only change the space round a sign.
	{"{}", Ignored}, {"{+}", Plus}, {"{-}", Minus}, {"{=}", Eq},
	{`{\rm max}`, Max}, {`{\rm min}`, Min},
}

var signs = map[rune]Kind{
	'\n': Newline, '+': Plus, '-': Minus, '−': Minus, '–': Minus, '‐': Minus, '‑': Minus, '—': Minus,
	'*': Times, '×': Times, '·': Times, '⋅': Times, '∗': Times, '/': Divide, '÷': Divide, '⁄': Divide, '∕': Divide,
	'⊕': Oplus, '⨁': Oplus, '⊗': Otimes, '⨂': Otimes, '⊙': Otimes, '∨': Vee, '∧': Wedge, '^': Power,
	',': Comma, '\u2063': Comma, ';': Semicolon, ':': Colon,
	'(': Open, '{': Open, '[': Open, ')': Close, '}': Close, ']': Close,
	'≤': Leq, '⩽': Leq, '≦': Leq, '≥': Geq, '⩾': Geq, '≧': Geq, '=': Eq, '<': Less, '>': Greater, '≠': NotEq,
	'∞': Infinity, '𝟘': Zero, '𝟙': One,
	// The pieces of a tall brace, and the marks of alignment, mathematics and code.
	'⎧': Ignored, '⎨': Ignored, '⎩': Ignored, '⎪': Ignored, '⎰': Ignored, '⎱': Ignored,
	'&': Ignored, '$': Ignored, '~': Ignored, '`': Ignored,
}

// These spare the usual signs a search.
var asciiSigns, startsLongSign = func() (kinds [256]Kind, starts [256]bool) {
	for b := range rune(utf8.RuneSelf) {
		kinds[b] = signs[b]
	}
	for _, sign := range longSigns {
		starts[sign.text[0]] = true
	}
	return kinds, starts
}()

var superscripts = map[rune]rune{
	'⁰': '0', '¹': '1', '²': '2', '³': '3', '⁴': '4', '⁵': '5', '⁶': '6', '⁷': '7', '⁸': '8', '⁹': '9',
	'⁻': '-', '⁺': '+', 'ᵀ': 'T', 'ⁿ': 'n', 'ᵏ': 'k',
}

var keywords = map[string]Kind{
	"max": Max, "min": Min, "ε": Zero,
	"inf": Infinity, "infinity": Infinity, "oo": Infinity, "np.inf": Infinity, "numpy.inf": Infinity,
	"math.inf": Infinity,
}

// The commands for signs, besides those whose character tex.Symbols has.
var latexSigns = map[string]Kind{
	"max": Max, "min": Min, "leqq": Leq, "geqq": Geq, "frac": Frac, "dfrac": Frac, "tfrac": Frac, "{": Open,
	"}": Close,
}
