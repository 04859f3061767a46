package mathml

import (
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/tex"
)

// The classes of characters that are not letters and not binary operators or relations.
const (
	largeOperators = "∑∏∐⨁⨂⨀⋃⋂⋁⋀⨆⨄"
	ordinary       = "∞∂∇∅∀∃∄¬⊤⊥…⋯⋮⋱△□■♯♭✓∠°′ℵℓ℘ℏ†#$%&_./\\!?@\""
	opening        = "([{⟨⌊⌈"
	closing        = ")]}⟩⌋⌉|‖"
)

var typographic = map[string]string{"-": "−", "*": "∗"}

var accents = tex.Pairs(`hat ^ widehat ^ tilde ~ widetilde ~ vec → overrightarrow → overleftarrow ←
dot ˙ ddot ¨ check ˇ breve ˘ acute ´ mathring ˚`)

// functions says of each named function whether its subscript goes below it.
var functions = map[string]bool{
	"max": true, "min": true, "sup": true, "inf": true, "lim": true, "limsup": true, "liminf": true,
	"det": true, "gcd": true, "Pr": true,
	"log": false, "ln": false, "lg": false, "exp": false, "arg": false, "deg": false, "dim": false, "ker": false, "hom": false,
	"sin": false, "cos": false, "tan": false, "cot": false, "sec": false, "csc": false,
	"arcsin": false, "arccos": false, "arctan": false, "sinh": false, "cosh": false, "tanh": false, "coth": false,
}

// The widths of spaces and the heights of delimiters, in ems.
var (
	spaces = map[string]float64{
		"!": 0, ",": 1.0 / 6, ":": 2.0 / 9, ">": 2.0 / 9, ";": 5.0 / 18, " ": 1.0 / 3, "\n": 1.0 / 3,
		"thinspace": 1.0 / 6, "enspace": 0.5, "quad": 1, "qquad": 2,
	}
	sizes = map[string]float64{"big": 1.15, "Big": 1.8, "bigg": 2.4, "Bigg": 3}
)

// A font is an alphabet of Unicode's mathematical letters, given by its "A"
// and its "0". MathML Core has no other way to choose one.
type font struct{ capital, digit rune }

var (
	italic     = font{} // the default for letters
	upright    = font{'A', '0'}
	bold       = font{'𝐀', '𝟎'}
	slanted    = font{'𝐴', '0'}
	boldItalic = font{'𝑨', '𝟎'}
	script     = font{'𝒜', '0'}
	sansSerif  = font{'𝖠', '𝟢'}
	typewriter = font{'𝙰', '𝟶'}
	blackboard = font{'𝔸', '𝟘'}

	fonts = map[string]font{
		"mathrm": upright, "mathbf": bold, "mathit": slanted, "boldsymbol": boldItalic, "bm": boldItalic,
		"mathcal": script, "mathscr": script, "mathfrak": {'𝔄', '0'}, "mathsf": sansSerif, "mathtt": typewriter,
		"mathbb": blackboard, "mathbbm": blackboard, "mathds": blackboard,
	}
	fontSwitches = map[string]font{"rm": upright, "bf": bold, "it": slanted, "cal": script, "sf": sansSerif, "tt": typewriter}
	textFonts    = map[string]font{
		"text": upright, "textrm": upright, "textnormal": upright, "mbox": upright, "hbox": upright,
		"textbf": bold, "textit": slanted, "emph": slanted, "textsf": sansSerif, "texttt": typewriter,
	}
)

// letterlike fills the holes in those alphabets: letters that Unicode had earlier.
var letterlike = map[rune]rune{
	0x1D455: 'ℎ', 0x1D49D: 'ℬ', 0x1D4A0: 'ℰ', 0x1D4A1: 'ℱ', 0x1D4A3: 'ℋ', 0x1D4A4: 'ℐ', 0x1D4A7: 'ℒ', 0x1D4A8: 'ℳ',
	0x1D4AD: 'ℛ', 0x1D4BA: 'ℯ', 0x1D4BC: 'ℊ', 0x1D4C4: 'ℴ', 0x1D506: 'ℭ', 0x1D50B: 'ℌ', 0x1D50C: 'ℑ', 0x1D515: 'ℜ',
	0x1D51D: 'ℨ', 0x1D53A: 'ℂ', 0x1D53F: 'ℍ', 0x1D545: 'ℕ', 0x1D547: 'ℙ', 0x1D548: 'ℚ', 0x1D549: 'ℝ', 0x1D551: 'ℤ',
}

func (f font) apply(text string) string {
	if f == italic || f == upright {
		return text
	}
	return strings.Map(func(r rune) rune {
		switch {
		case 'A' <= r && r <= 'Z':
			r += f.capital - 'A'
		case 'a' <= r && r <= 'z':
			r += f.capital + 26 - 'a'
		case '0' <= r && r <= '9':
			r += f.digit - '0'
		case 'α' <= r && r <= 'ω' && f == boldItalic:
			r += '𝜶' - 'α'
		}
		if older, ok := letterlike[r]; ok {
			return older
		}
		return r
	}, text)
}
