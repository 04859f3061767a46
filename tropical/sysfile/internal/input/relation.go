package input

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/tropkernel/tropkernel/internal/base/lex"
	"github.com/tropkernel/tropkernel/internal/base/tex"
	"github.com/tropkernel/tropkernel/tropical"
)

// A claim is what the text beside the matrices says of how they are related.
type claim struct {
	remark
	relation tropical.Relation
	vectors  string // those of c and d that it has
	doubt    string // why it cannot be honoured, if so
	aside    bool   // it gives a vector, and says nothing of the relation
	vague    bool   // it is in words, and gives way to a formula
}

// The patterns apply to a line in its bare form, in which "$\mathbf{A} \otimes x \leq Bx$" is "A ⊗ x ≤ Bx".
const (
	sign     = `(≤|≥|=|[<>≠≺≻⪯⪰≼≽≡≈]|\bequals\b|\bis equal to\b)`
	side     = `([A-Z])[ ⊗]*([a-zXYZ])(?: *[⊕+] *(\pL))?`
	product  = `(?:\b[AB](?:\^[T⊤]|ᵀ|')?[ ⊗]*[u-z]\b|\b[u-z](?:\^[T⊤]|ᵀ|')?[ ⊗]*[AB]\b|\b[AB] *⊗ *\pL\b)`
	entry    = `\b([abAB])_? ?\[?i,? ?j\b`
	operator = `[⊕+⊗=≤≥]`
)

var (
	twoSided = Pattern(`(` + operator + ` *)?\b` + side + ` *` + sign + ` *` + side + `\b(\^|_| *` + operator + `)?`)
	byEntry  = Pattern(entry + `[^=≤≥<>]{1,20}` + sign + `[^=≤≥<>]{0,20}?` + entry)
	byName   = Pattern(`(?:^\W*|(?i:solve|relation|system|problem|constraints?):? +)` +
		`([AB]) *` + sign + ` *([AB])[ .,;]*$`)
	setting = Pattern(`(?i)\b(?:relation|sense)\b["']? *(?:[:=]|is|<-) *["']?(≤|≥|=|eq|ge|greater|le)`)
	// Anything else that relates a product to something.
	otherFormula = Pattern(product + ` *(?:[⊕+] *\pL+ *)?` + sign +
		`|` + sign + ` *(?:[\pL\d]{1,2}[ ⊗]+|[λ\d]+)?` + product +
		`|\b[AB] *[^\w\s=≤≥<>,;:.\[][^=≤≥<>,;]{0,6}` + sign + `[^=,;]{0,6}\b[AB]\b`)
	otherWords = Pattern(product + ` ([a-z ]{2,30}) ` + product)
	inWords    = Pattern(`(?i)\b(?:two-sided|system of|solve the|linear|matrix|homogeneous|` +
		`as an)(?: \w+)? equations?\b|` +
		`\bequalit(?:y|ies)\b|^\W*equations?:`)
	transposed = Pattern(`(?i)\btransposed\b`)

	condition = Pattern(`\bx(?:_?[\dij₀-₉]+)? *(?:[-+] *[\d.]+ *)?[≤≥] *[^\s;]+|[-\d.]+ *[≤≥] *x\S*|` +
		`\bx_?[\d₀-₉]+ *= *[-\dx]\S*`)
	inlineVector  = Pattern(`\b([cd]) *= *-?[\d∞.]+ *, *-?[\d∞]`)
	comment       = Pattern(`(?:#|%|//).*`)
	endsInNumbers = Pattern(`^[^,;]*(?:[,;] *(?:[-\d.]+|-?[iI]nf))+[ ,;]*$`)

	command   = Pattern(`\\(?:(?:begin|end|label|tag)\{[^}]*\}|[a-zA-Z]+|.)`)
	inNumPy   = Pattern(`\bm(?:ax|in) +([AB]) *\+ *x\b`)
	runsOver  = Pattern(`\b[ijk] ?= ?\d`)
	bareSigns = strings.NewReplacer("<=", "≤", "=<", "≤", ">=", "≥", "==", "=", "!=", "≠", "<-", "←", "->", "→",
		"⩽", "≤", "≦", "≤", "⩾", "≥", "≧", "≥", "**", "", "%*%", "⊗", "*", "⊗", "@", "⊗", "·", "⊗", "⋅", "⊗", "×", "⊗",
		"⊙", "⊗", "∘", "⊗",
		"{", "", "}", "", "$", "", "`", "", "\u2062", "",
		"&", " ", "~", " ", "(", " ", ")", " ", "\t", " ", "\u00a0", " ", "\u2009", " ")
)

func bare(line string) string {
	if strings.Contains(line, `\`) {
		line = command().ReplaceAllStringFunc(strings.ReplaceAll(line, "qq", "q"), func(name string) string {
			if symbol, ok := tex.Symbols[name[1:]]; ok {
				return symbol
			}
			if strings.HasSuffix(name, "}") || strings.HasSuffix(name, "quad") {
				return " ; "
			}
			return ""
		})
	}
	line = runsOver().ReplaceAllString(bareSigns.Replace(lex.Plain(line)), "")
	return inNumPy().ReplaceAllString(line, "${1}x")
}

// mayRelate spares nearly every line of numbers the patterns.
func mayRelate(line string) bool {
	if strings.Trim(line, lex.Digits+" \t-+.,;e") == "" {
		return false
	}
	return slices.ContainsFunc(relationHints, func(hint string) bool { return strings.Contains(line, hint) }) ||
		!lex.IsASCII(line) && strings.ContainsAny(line, "≤≥⩽⩾≦≧≠≺≻⪯⪰≼≽≡≈＝⊗")
}

var relationHints = append(
	strings.Fields(`= < > \le \ge \lt \gt \ne \prec \succ \equiv \approx \otimes qua elation ransposed`),
	"Ax ")

// claimsIn returns the claims of a line, with only their words for a place.
func claimsIn(line string) (claims []claim) {
	if !mayRelate(line) {
		return nil
	}
	add := func(words, left, sign, right string) *claim {
		c := claim{remark: remark{words: strings.Join(strings.Fields(words), " ")}}
		relation, known := relations[sign]
		switch {
		case strings.Contains(sign, "equal"):
			relation = tropical.Eq
		case !known:
			c.doubt = "whose relation is none of ≤, ≥ and ="
		case left == "B" && relation != tropical.Eq:
			relation = tropical.Leq + tropical.Geq - relation
		}
		if c.relation = relation; left+right != "AB" && left+right != "BA" &&
			(relation != tropical.Leq || left >= right) {
			c.doubt = "which is not about A and B"
		}
		claims = append(claims, c)
		return &claims[len(claims)-1]
	}
	line = twoSided().ReplaceAllStringFunc(bare(line), func(words string) string {
		m := twoSided().FindStringSubmatch(words)
		c := add(words, m[2], m[5], m[6])
		onA, onB := m[4], m[8]
		if m[2] == "B" {
			onA, onB = onB, onA
		}
		switch c.vectors = onA + onB; {
		case m[3] != m[7]:
			c.doubt = "which has two vectors of unknowns (for Ax = By give the matrices [A 𝟘] and [𝟘 B], " +
				"or in Go use tropical.SolveSeparated)"
		case m[1] != "" || m[9] != "" || onA != "" && onA != "c" || onB != "" && onB != "d":
			c.doubt = notTwoSided
		}
		return " ; "
	})
	if m := byEntry().FindStringSubmatch(line); m != nil && !strings.EqualFold(m[1], m[3]) &&
		strings.Contains(m[0], "x") {
		add(m[0], strings.ToUpper(m[1]), m[2], strings.ToUpper(m[3]))
	}
	if m := byName().FindStringSubmatch(line); m != nil {
		add(m[0], m[1], m[2], m[3])
	}
	if m := setting().FindStringSubmatch(line); m != nil {
		word := map[string]string{"eq": "=", "ge": "≥", "greater": "≥", "le": "≤"}[strings.ToLower(m[1])]
		add(m[0], "A", cmp.Or(word, m[1]), "B")
	}
	m := otherWords().FindStringSubmatch(line)
	if otherFormula().MatchString(line) ||
		m != nil && !slices.Contains([]string{"and", "with", "vs", "to", "or"}, m[1]) {
		add(clause().FindString(line), "A", "≤", "B").doubt = notTwoSided
	}
	// A comment may describe a row, and so may its label. Elsewhere this would be one more condition.
	code := line[:len(line)-len(comment().FindString(line))]
	if words := condition().FindString(code); words != "" && !endsInNumbers().MatchString(code) {
		add(words, "A", "≤", "B").doubt = "which is no row of the matrices"
	}
	if m := inlineVector().FindStringSubmatch(code); m != nil {
		c := add(m[0], "A", "≤", "B")
		c.vectors, c.aside = m[1], true
	}
	if words := inWords().FindString(line); words != "" && !endsInNumbers().MatchString(line) {
		c := add(words, "A", "=", "B")
		c.doubt, c.vague = "so it may mean Ax = Bx", true
	}
	if transposed().MatchString(line) {
		add("transposed", "A", "≤", "B").doubt = "and each row of A and B must be one inequality"
	}
	return claims
}

var clause = Pattern(`[^;:,]*(?:` + product + `|\b[AB]\b[^;:,]*[=≤≥<>] *[^;\s])[^;,]*`)

const notTwoSided = "which is not of the form Ax ≤ Bx or Ax ⊕ c ≤ Bx ⊕ d"

// claims yields what the texts say of the relation.
func (in *Source) claims() iter.Seq[claim] {
	return func(yield func(claim) bool) {
		for _, p := range in.passages {
			for offset, piece := range pieces(p.text) {
				for _, c := range claimsIn(piece) {
					if c.passage, c.offset = p, offset; !yield(c) {
						return
					}
				}
			}
		}
	}
}

// pieces yields the lines of a text with their offsets. Of a line too long for prose, which has a
// whole matrix in it, it yields the two ends.
func pieces(text string) iter.Seq2[int, string] {
	const longest = 4000
	return func(yield func(int, string) bool) {
		offset := 0
		for line := range strings.Lines(text) {
			piece := strings.TrimSuffix(line, "\n")
			if len(piece) > longest {
				piece = piece[:longest/2] + " ; " + piece[len(piece)-longest/2:]
			}
			if !yield(offset, piece) {
				return
			}
			offset += len(line)
		}
	}
}

// SettleRelation returns the relation of a system that was given as matrices. has tells which of c and d there are.
func (in *Source) SettleRelation(has func(vector string) bool) (tropical.Relation, error) {
	var stated, vague *claim
	for c := range in.claims() {
		for _, vector := range c.vectors {
			if c.doubt == "" && !has(string(vector)) {
				c.doubt = fmt.Sprintf("but has no matrix %c", vector)
			}
		}
		switch {
		case c.aside && c.doubt == "":
		case c.vague:
			vague = cmp.Or(vague, &c)
		case in.Relation.Given && (c.doubt != "" || c.relation != in.Relation.Value):
			in.tell(c.fault("the text says %v, but was read as Ax %v Bx, as asked", c, in.Relation.Value))
			return in.Relation.Value, nil
		case c.doubt != "":
			return 0, c.refusal(c.doubt)
		case stated != nil && stated.relation != c.relation:
			return 0, c.refusal("and also " + stated.String())
		default:
			stated = cmp.Or(stated, &c)
		}
	}
	switch {
	case in.Relation.Given, stated == nil && vague == nil:
		return in.Relation.Value, nil
	case stated == nil:
		return 0, vague.refusal(vague.doubt)
	case in.Field().IsMin() && stated.relation != tropical.Eq:
		// Authors differ. One who has named the semifield to this program has seen that its ≤ is the semifield's.
		if !in.Semifield.Given || stated.relation != tropical.Leq {
			return 0, stated.refusal(fmt.Sprintf("which in %v may be numeric or in the semifield's order, its reverse",
				in.Field()))
		}
		in.tell(stated.fault("read %v in the semifield's order, which is the reverse of the numeric one", stated))
	case stated.relation != tropical.Leq:
		in.tell(stated.fault("read it as Ax %v Bx, since the text says %v; for another relation use %s",
			stated.relation, stated, FixRelation))
	}
	return stated.relation, nil
}

func (c claim) refusal(why string) error {
	return c.fault("the text says %v, %s: to solve the matrices as they stand, name their relation with %s",
		c, why, FixRelation)
}

// IsRemark reports whether a line only speaks of the problem, as "Solve Ax = Bx" and
// "(min,+) algebra" do, and so is neither a row of a table nor an inequality of its own.
func IsRemark(line string) bool {
	if len(line) > 200 || !strings.ContainsFunc(line, unicode.IsLetter) {
		return false
	}
	rest := WithoutSemifields(line)
	cells := strings.ReplaceAll(strings.TrimRight(rest, ",;\t\n"), ", ", " ")
	if strings.ContainsAny(cells, ",;\t[") || strings.ContainsAny(numbering().ReplaceAllString(line, ""), lex.Digits) {
		return false
	}
	if mayRelate(line) && (twoSided().MatchString(bare(line)) || otherFormula().MatchString(bare(line))) {
		return true
	}
	return !strings.ContainsAny(line, "=<>≤≥") && rest != line
}

var numbering = Pattern(`(?i)\b(?:example|problem|exercise) \d+`)

var nameComment = Pattern(`(?i)^\s*(?:#|%|//)+\s*(?:matrix )?([AB])[\s:=,;]*$`)

// NamesBFirst reports whether comments such as "# B" and "# A" say that two matrices come in that order.
func (in *Source) NamesBFirst() bool {
	order := ""
	for _, p := range in.passages {
		for _, line := range pieces(p.text) {
			if len(line) < 30 && strings.ContainsAny(line, "#%/") && len(order) < 3 {
				if m := nameComment().FindStringSubmatch(line); m != nil {
					order += strings.ToUpper(m[1])
				}
			}
		}
	}
	return order == "BA"
}
