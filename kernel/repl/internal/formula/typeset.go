package formula

import (
	"regexp"
	"strings"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// A typesetter writes a formula as it was understood: every product has its ⊗,
// and whatever could be grouped in two ways has parentheses.
type typesetter struct {
	text   document.Text
	raised bool // in an exponent, which cannot be raised or lowered again
}

func typeset(n *node) document.Text {
	var t typesetter
	t.node(n)
	return t.text
}

// put adds a piece of a formula, in the format of [document.F].
func (t *typesetter) put(format string, args ...any) {
	t.text = append(t.text, document.F("$"+format+"$", args...)...)
}

// within writes n, in parentheses if they are needed.
func (t *typesetter) within(n *node, needed bool) {
	if !needed {
		t.node(n)
		return
	}
	t.put("(")
	t.node(n)
	t.put(")")
}

func isNegative(n *node) bool { return n.kind == negation || n.kind == number && n.text[0] == '-' }

func (t *typesetter) node(n *node) {
	switch n.kind {
	case number:
		t.put("%v", typesetNumber(n.text))
	case name:
		if t.raised && len([]rune(n.text)) > 1 {
			t.put("%v", n.text)
		} else {
			t.put("%v", typesetName(n.text))
		}
	case negation:
		t.put("−")
		t.within(n.operands[0], n.operands[0].kind == binary || isNegative(n.operands[0]))
	case binary:
		left, right, level := n.operands[0], n.operands[1], n.infix.level
		t.within(left, left.kind == binary && (left.infix.level < level || clash(left.infix, n.infix)) ||
			isNegative(left) || n.infix.residual && isFraction(left))
		if n.infix.residual {
			t.put("%v", n.infix.sign)
		} else if n.infix.ordinary != nil {
			t.put(n.infix.sign)
		} else {
			t.put(" " + n.infix.sign + " ")
		}
		t.within(right, right.kind == binary && right.infix.level <= level ||
			isNegative(right) || n.infix.residual && isFraction(right))
	case raised, power:
		t.power(n)
	case call:
		t.call(n)
	case part:
		matrix := n.operands[0]
		t.within(matrix, matrix.kind == binary || matrix.kind == negation)
		t.put("[%v]", t.list(n.operands[1:], ", "))
	case span:
		if n.operands == nil {
			t.put(":")
		} else {
			t.put("%v", t.list(n.operands, ":"))
		}
	case last:
		t.put("%v", "end")
	case grid:
		t.put("[%v]", t.list(n.operands, "; "))
	case row:
		t.put("%v", t.list(n.operands, ", "))
	}
}

// list returns the nodes with a separator between them. A notebook elides the middle of a long list.
func (t *typesetter) list(nodes []*node, separator string) document.Text {
	raised := t.raised
	return document.Join(len(nodes), document.F("$"+separator+"$"), func(k int) document.Text {
		item := typesetter{raised: raised}
		item.node(nodes[k])
		return item.text
	})
}

func (t *typesetter) power(n *node) {
	base := n.operands[0]
	simple := base.kind == name || base.kind == grid || base.kind == part ||
		base.kind == call && !base.function.operator ||
		base.kind == number && !strings.ContainsAny(base.text, "-/eE")
	t.within(base, !simple)
	exponent := typesetter{raised: true}
	if n.kind == raised {
		exponent.put(n.postfix.sign)
	} else {
		exponent.node(n.operands[1])
	}
	if t.raised {
		t.put("%v(%v)", "^", exponent.text)
	} else {
		t.put("^%v", exponent.text)
	}
}

func (t *typesetter) call(n *node) {
	if f := n.function; f.operator || len(f.name) == 1 {
		t.put(f.name)
	} else {
		t.put("%v", f.name)
	}
	if n.operands != nil {
		t.put("(%v)", t.list(n.operands, ", "))
	}
}

// typesetNumber writes a number as it was typed, but for the many spellings of 𝟘.
func typesetNumber(text string) document.Text {
	switch {
	case text == "." || text == "𝟘":
		return document.F("$𝟘$")
	case strings.HasSuffix(text, "𝟙"):
		return document.F("$" + text + "$")
	case strings.ContainsAny(text, "eE"):
		if x, err := tropical.MaxPlus.ParseScalar(text); err == nil {
			text = x.String()
		}
	}
	return document.Number(strings.TrimSuffix(text, "."))
}

var letterWithSubscript = regexp.MustCompile(`^(\pL)(hat)?(?:_?(\d+)|_([\pL\d]+))?$`)

// typesetName sets one letter in italics, with its hat and subscript, and a longer name upright.
func typesetName(written string) document.Text {
	match := letterWithSubscript.FindStringSubmatch(spellings(written)[0])
	if match == nil {
		return document.F("$%v$", written)
	}
	text := document.F("$%v$", document.Name(match[1]))
	if match[2] != "" {
		text = document.F("$" + match[1] + hat + "$") // a letter is no markup
	}
	switch {
	case match[3] != "":
		return document.F("$%v_%v$", text, document.Number(match[3]))
	case match[4] != "":
		return document.F("$%v_%v$", text, document.Name(match[4]))
	}
	return text
}

// typesetChain writes sides with the relations between them.
func typesetChain(sides []*node, between []*relation) document.Text {
	var t typesetter
	for k, side := range sides {
		if k > 0 {
			t.put(" " + between[k-1].sign + " ")
		}
		t.node(side)
	}
	return t.text
}
