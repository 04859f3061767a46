package lex

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// tokens returns the kinds in a lexer's text, and the texts of its names and superscripts.
func tokens(l Lexer) (kinds []Kind, texts []string) {
	for t := l.Next(); t.Kind != End; t = l.Next() {
		if kinds = append(kinds, t.Kind); t.Kind == Name || t.Kind == Superscript {
			texts = append(texts, t.Text)
		}
	}
	return kinds, texts
}

func TestSpellingsGiveTheSameTokens(t *testing.T) {
	for _, text := range []string{"2*x <= max(y) # why", "2·x ≤ MAX[y]", `$2 \cdot x &\leq \max\left\{y\right\}$.`} {
		kinds, names := tokens(Lexer{Text: text})
		assert.Equal(t, []Kind{Number, Times, Name, Leq, Max, Open, Name, Close}, kinds, text)
		assert.Equal(t, []string{"x", "y"}, names, text)
	}
}

func TestAlgebraEndsANameAtAnOperation(t *testing.T) {
	const text = "Aᵀ G⁻¹ H[1]"
	_, texts := tokens(Lexer{Text: text})
	assert.Equal(t, []string{"Aᵀ", "G", "-1", "H[1]"}, texts)
	kinds, texts := tokens(Lexer{Text: text + " .", Algebra: true})
	assert.Equal(t, []string{"A", "T", "G", "-1", "H"}, texts)
	assert.Equal(t, []Kind{Name, Superscript, Name, Superscript, Name, Open, Number, Close, Zero}, kinds)
}
