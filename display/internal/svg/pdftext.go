package svg

import (
	"fmt"
	"slices"
	"unicode"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// The fonts that every reader of PDF has, so that none need be embedded.
const (
	regularFont = "Helvetica"
	boldFont    = "Helvetica-Bold"
	symbolFont  = "Symbol"
	dingbatFont = "ZapfDingbats"
)

// A glyph is a character of one of those fonts.
type glyph struct {
	font        string
	code        byte
	scale, rise float64 // in ems, for an index or an exponent
	width       float64 // in ems
}

// helveticaWidths has the width of each printable ASCII character, in thousandths of an em.
var helveticaWidths = [95]int16{
	278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, // space to /
	556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, // 0 to ?
	1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778, // @ to O
	667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, // P to _
	333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, // ` to o
	556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584, // p to ~
}

var (
	// The Symbol font has a Greek letter in the place of each Latin one.
	symbolCapitals = []rune("ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ")
	symbolSmall    = []rune("αβχδεϕγηιφκλμνοπθρστυϖωξψζ")
	symbolSigns    = map[rune]byte{
		'−': 0x2D, '≤': 0xA3, '∞': 0xA5, '←': 0xAC, '→': 0xAE, '≥': 0xB3, '≠': 0xB9, '≈': 0xBB,
		'⊗': 0xC4, '⊕': 0xC5, '∈': 0xCE, '√': 0xD6, '⋅': 0xD7,
	}
	dingbats = map[rune]byte{'✓': 0x33, '✗': 0x37}
)

// glyphsOf sets a character. One that no font has is spelled out, as in our LaTeX.
func glyphsOf(r rune, font string) []glyph {
	latin, isLatin := charmap.Windows1252.EncodeRune(r)
	plain := []rune(norm.NFKD.String(string(r)))[0] // without its accent, its raising or its typeface
	switch capital, small := slices.Index(symbolCapitals, r), slices.Index(symbolSmall, r); {
	case r == '𝟘' || r == '𝟙':
		return glyphsOf(plain, boldFont)
	case plain != r && (r >= '⁰' && r <= 'ₜ' || r == '¹' || r == '²' || r == '³'):
		g := glyphsOf(plain, font)[0]
		g.scale, g.width, g.rise = 0.7, 0.7*g.width, 0.35
		if r >= '₀' {
			g.rise = -0.2
		}
		return []glyph{g}
	case isLatin && plain >= ' ' && plain <= '~' && r != '…':
		return []glyph{{font, latin, 1, 0, float64(helveticaWidths[plain-' ']) / 1000}}
	case isLatin:
		return []glyph{{font, latin, 1, 0, 0.6}}
	case capital >= 0:
		return []glyph{{symbolFont, byte('A' + capital), 1, 0, 0.7}}
	case small >= 0:
		return []glyph{{symbolFont, byte('a' + small), 1, 0, 0.55}}
	case symbolSigns[r] != 0:
		return []glyph{{symbolFont, symbolSigns[r], 1, 0, 0.6}}
	case dingbats[r] != 0:
		return []glyph{{dingbatFont, dingbats[r], 1, 0, 0.7}}
	case plain != r:
		return glyphsOf(plain, font)
	case unicode.Is(unicode.Mn, r):
		return nil
	}
	return glyphsOfText(fmt.Sprintf("[U+%04X]", r), font)
}

func glyphsOfText(text, font string) (glyphs []glyph) {
	for _, r := range text {
		glyphs = append(glyphs, glyphsOf(r, font)...)
	}
	return glyphs
}

func (p *pdfPage) text(e element) {
	size, font, wider := Font{Size: e.FontSize}.size(), regularFont, 1.0
	if e.Weight != "" {
		font, wider = boldFont, 1.06
	}
	glyphs, width := glyphsOfText(e.Text, font), 0.0
	for _, g := range glyphs {
		width += g.width * size * wider
	}
	p.do("BT")
	if e.Transform != "" {
		p.do("Tm", 0, -1, -1, 0, e.X, e.Y)
	} else {
		p.do("Tm", 1, 0, 0, -1, e.X, e.Y)
	}
	p.do("Td", -width*map[Anchor]float64{Middle: 0.5, End: 1}[e.Anchor], -0.35*size)
	for len(glyphs) > 0 {
		first, codes := glyphs[0], []byte(nil)
		for len(glyphs) > 0 && glyphs[0].font == first.font && glyphs[0].rise == first.rise {
			codes, glyphs = append(codes, glyphs[0].code), glyphs[1:]
		}
		// In hexadecimal no text can be taken for an operator.
		fmt.Fprintf(p, "/%s %s Tf %s Ts <%x> Tj\n", first.font, number(size*first.scale), number(size*first.rise), codes)
	}
	p.do("ET")
}
