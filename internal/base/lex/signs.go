package lex

// Signs of several characters, longest first.
var longSigns = []struct {
	text string
	kind Kind
}{
	{"<=", Leq}, {"=<", Leq}, {">=", Geq}, {"=>", Geq}, {"==", Eq}, {"!=", NotEq},
	{`\\`, Newline}, {"&&", Semicolon},
}

var signs = map[rune]Kind{
	'\n': Newline, '+': Plus, '-': Minus, '−': Minus, '–': Minus, '‐': Minus, '‑': Minus, '—': Minus,
	'*': Times, '×': Times, '·': Times, '⋅': Times, '∗': Times, '/': Divide, '÷': Divide, '^': Power,
	'⊕': Oplus, '⊗': Otimes, '⊙': Otimes, ',': Comma, ';': Semicolon, ':': Colon,
	'(': Open, '{': Open, '[': Open, ')': Close, '}': Close, ']': Close,
	'≤': Leq, '⩽': Leq, '≦': Leq, '≥': Geq, '⩾': Geq, '≧': Geq, '=': Eq, '<': Less, '>': Greater, '≠': NotEq,
	'∞': Infinity, '𝟘': Zero,
	// The pieces of a tall brace, and LaTeX's marks of alignment and mathematics.
	'⎧': ignored, '⎨': ignored, '⎩': ignored, '⎪': ignored, '⎰': ignored, '⎱': ignored,
	'&': ignored, '$': ignored, '~': ignored,
}

var superscripts = map[rune]rune{
	'⁰': '0', '¹': '1', '²': '2', '³': '3', '⁴': '4', '⁵': '5', '⁶': '6', '⁷': '7', '⁸': '8', '⁹': '9',
	'⁻': '-', '⁺': '+', 'ᵀ': 'T', 'ⁿ': 'n', 'ᵏ': 'k',
}

var keywords = map[string]Kind{
	"max": Max, "min": Min, "inf": Infinity, "infinity": Infinity, "oo": Infinity, "ε": Zero,
}

var latexSigns = map[string]Kind{
	"max": Max, "min": Min, "le": Leq, "leq": Leq, "leqslant": Leq, "ge": Geq, "geq": Geq, "geqslant": Geq,
	"lt": Less, "gt": Greater, "infty": Infinity, "varepsilon": Zero,
	"cdot": Times, "times": Times, "oplus": Oplus, "otimes": Otimes, "odot": Otimes,
	"frac": Frac, "dfrac": Frac, "tfrac": Frac, "{": Open, "}": Close,
	"left": ignored, "right": ignored, "big": ignored, "bigl": ignored, "bigr": ignored, "Big": ignored,
	"Bigl": ignored, "Bigr": ignored, "quad": ignored, "qquad": ignored, "nonumber": ignored, "notag": ignored,
	",": ignored, ";": ignored, "!": ignored, " ": ignored, "[": ignored, "]": ignored,
}
