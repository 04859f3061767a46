package sysfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
)

// An author writes a clean problem down in the ways that people do.
type author struct {
	*rapid.T
	tropical.System
	field tropical.Semifield
	// doubtful is set by a choice after which the text may fairly be refused.
	doubtful bool
	opts     []Option
}

func (a *author) pick(choices ...string) string {
	return rapid.SampledFrom(choices).Draw(a.T, "choice")
}

func newAuthor(t *rapid.T) *author {
	a := &author{T: t, field: rapid.SampledFrom(semifields[:3]).Draw(t, "semifield")}
	rows, cols := rapid.IntRange(1, 4).Draw(t, "rows"), rapid.IntRange(2, 3).Draw(t, "cols")
	matrix := func(full bool) tropical.Matrix {
		// No side is empty, and every unknown occurs.
		return a.field.Build(rows, cols, func(i, j int) tropical.Scalar {
			if (!full || i > 0) && j != i%cols && rapid.Bool().Draw(t, "absent") {
				return a.field.Zero()
			}
			tenths := rapid.SampledFrom([]int{1, 3, 10, 20, 30, 40, -10, -20, -27}).Draw(t, "tenths")
			if a.field.IsTimes() {
				tenths = max(tenths, -tenths)
			}
			return a.field.MustParseScalar(fmt.Sprint(tenths, "/10"))
		})
	}
	a.System = tropical.System{A: matrix(true), B: matrix(false), Relation: tropical.Relation(rapid.IntRange(0, 2).Draw(t, "relation"))}
	return a
}

func decimal(x tropical.Scalar) string { return strconv.FormatFloat(x.Float64(), 'f', -1, 64) }

// semifield names it in one of the usual ways.
func (a *author) semifield() string {
	sum, product, _ := strings.Cut(a.field.String(), "-")
	sign := map[string]string{"plus": "+", "times": "×"}[product]
	latex := map[string]string{"plus": "+", "times": `\times`}[product]
	return a.pick("In the "+a.field.String()+" semifield", "Over the ("+sum+", "+sign+") algebra", "A "+a.field.String()+" problem",
		`We work in $\mathbb{R}_{\`+sum+`,`+latex+`}$`)
}

// notation writes the problem as inequalities, with their bullets or numbers.
func (a *author) notation() string {
	style := a.pick("plain", "lattice", "latex", "paper")
	if style == "paper" && a.field.IsMin() && a.Relation != tropical.Eq {
		a.doubtful = true
	}
	name := a.pick("x%d", "x_%d", "𝑥%d", "x_{%d}")
	constantFirst := rapid.Bool().Draw(a.T, "constant first")
	side := func(m tropical.Matrix, i int) string {
		var terms []string
		_, cols := m.Dims()
		for j := range cols {
			x, c := fmt.Sprintf(name, j+1), decimal(m.At(i, j))
			switch {
			case m.At(i, j).IsZero():
			case style == "paper":
				terms = append(terms, a.pick(c, "("+c+")", c+" ⊗ ", c+"\u2062")+x)
			case a.field.IsTimes():
				terms = append(terms, c+a.pick("*", " · ", " ")+x)
			case constantFirst:
				terms = append(terms, c+" + "+x)
			default:
				terms = append(terms, strings.Replace(x+" + "+c, "+ -", "- ", 1))
			}
		}
		sum := a.field.String()[:3]
		switch {
		case len(terms) == 1:
			return terms[0]
		case style == "paper":
			return strings.Join(terms, " ⊕ ")
		case style == "lattice":
			return strings.Join(terms, map[string]string{"max": " ∨ ", "min": " ∧ "}[sum])
		case style == "latex":
			return a.pick(`\`+sum, `\operatorname{`+sum+`}`) + `\left\{` + strings.Join(terms, ", ") + `\right\}`
		}
		return sum + a.pick("", "\u2061") + "(" + strings.Join(terms, ", ") + ")"
	}
	relation := a.Relation
	if a.field.IsMin() && relation != tropical.Eq {
		relation = tropical.Leq + tropical.Geq - relation
	}
	sign := a.pick([][]string{{"<=", "≤", `\leq`}, {">=", "≥", `\ge`}, {"=", "=="}}[relation]...)
	left := a.pick("", "", "* ", "• ", "- ", "(#) ", "#. ", "#) ", "[#] ", "(2.#) ", "(@) ", "r#: ")
	right := a.pick("", "", ",", ";", " (#)", "    (#)", ",\t(3.#)", " [#]", "  (@)", "  # row #", " and")
	rows, _ := a.A.Dims()
	first := rapid.SampledFrom([]int{1, 1, 4}).Draw(a.T, "first number")
	a.doubtful = a.doubtful || left == "- " || strings.Contains(left, "#") && (first > 1 || rows == 1) || left == "(@) "
	var lines []string
	for i := range rows {
		numbered := strings.NewReplacer("#", strconv.Itoa(first+i), "@", string(rune('a'+i)))
		line := side(a.A, i) + " " + sign + " " + side(a.B, i)
		if style == "latex" {
			lines = append(lines, strings.Replace(line, " "+sign, " &"+sign, 1)+
				numbered.Replace(a.pick("", ` \label{eq:r#}`, ` \tag{#}`, ` \nonumber`, ` \qquad (#)`))+a.pick(` \\`, ` \\[2pt]`, `, \\`))
		} else {
			lines = append(lines, numbered.Replace(left)+line+strings.Replace(numbered.Replace(right), numbered.Replace("# row"), "# row", 1))
		}
	}
	text := strings.Join(lines, "\n")
	if style == "latex" {
		text = "\\begin{align}\n" + text + "\n\\end{align}"
	}
	// A side of one term may leave the text with no ⊕ at all, and 2x is then an ordinary product.
	if style == "paper" && !strings.ContainsAny(text, "⊕⊗") {
		a.doubtful = true
	}
	return a.pick("semifield: "+a.field.String(), "# "+a.semifield(), a.semifield()+":") + "\n" + text + "\n"
}

// matrix writes m as some program or paper does.
func (a *author) matrix(form, name string, m tropical.Matrix) string {
	rows, cols := m.Dims()
	entry := func(zero string, write func(tropical.Scalar) string) func(i, j int) string {
		return func(i, j int) string {
			if m.At(i, j).IsZero() && !a.field.IsTimes() {
				return map[bool]string{false: "-"}[a.field.IsMin()] + zero
			}
			return write(m.At(i, j))
		}
	}
	grid := func(cell func(i, j int) string, within, between string) string {
		lines := make([]string, rows)
		for i := range lines {
			cells := make([]string, cols)
			for j := range cells {
				cells[j] = cell(i, j)
			}
			lines[i] = strings.Join(cells, within)
		}
		return strings.Join(lines, between)
	}
	var listed []string
	for k := range rows * cols {
		if x := m.At(k%rows, k/rows); !x.IsZero() {
			listed = append(listed, fmt.Sprintln(k%rows+1, k/rows+1, decimal(x)))
		}
	}
	inf := entry("Inf", decimal)
	switch form {
	case "matlab":
		return name + " = [" + grid(inf, " ", "; ") + "];"
	case "latex":
		return `\[ ` + name + ` = \begin{pmatrix} ` + grid(entry(`\infty`, decimal), " & ", ` \\ `) + ` \end{pmatrix} \]`
	case "savetxt":
		return grid(entry("inf", func(x tropical.Scalar) string { return fmt.Sprintf("%.18e", x.Float64()) }), " ", "\n")
	case "matrix":
		return fmt.Sprintf("%s <- matrix(c(%s), nrow = %d, byrow = TRUE)", name, grid(inf, ", ", ",\n  "), rows)
	case "rbind":
		return name + " <- rbind(c(" + grid(inf, ", ", "), c(") + "))"
	case "write.table":
		return grid(func(i, j int) string { return map[int]string{0: fmt.Sprintf(`"%d" `, i+1)}[j] + inf(i, j) }, " ", "\n")
	case "market":
		return fmt.Sprintf("%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n%s", rows, cols, len(listed), strings.Join(listed, ""))
	case "octave":
		return fmt.Sprintf("# name: %s\n# type: sparse matrix\n# nnz: %d\n# rows: %d\n# columns: %d\n%s", name, len(listed), rows, cols, strings.Join(listed, ""))
	case "triplets":
		a.opts = []Option{WithTriplets(true)}
		return strings.Join(listed, "")
	}
	return grid(inf, ",", "\n")
}

// matrices writes A and B, and beside them what the problem is.
func (a *author) matrices() string {
	form := a.pick("csv", "matlab", "latex", "savetxt", "matrix", "rbind", "write.table", "market", "octave", "triplets")
	signs := [][]string{{"<=", "≤", `\le`}, {">=", "≥", `\geqslant`}, {"=", "=="}}
	left, right, relation := "A", "B", a.Relation
	if rapid.Bool().Draw(a.T, "reversed") && relation != tropical.Eq {
		left, right, relation = right, left, tropical.Leq+tropical.Geq-relation
	}
	product := a.pick("%sx", "%s ⊗ x", "%s*x", "%s x", `\mathbf{%s}\otimes\mathbf{x}`, "%s @ x")
	problem := a.pick("", "Solve ", "Find all x with ") + fmt.Sprintf(product+" %s "+product, left, a.pick(signs[relation]...), right) + a.pick("", ".")
	a.doubtful = a.field.IsMin() && relation != tropical.Eq
	mark := a.pick("# ", "% ", "")
	if form == "market" || form == "octave" {
		mark = "% "
	}
	// What a text does not say is max-plus, or ≤.
	var said [2]string
	if a.field != tropical.MaxPlus || rapid.Bool().Draw(a.T, "name it") {
		said[rapid.IntRange(0, 1).Draw(a.T, "where")] += mark + a.semifield() + "\n"
	}
	if a.Relation != tropical.Leq || rapid.Bool().Draw(a.T, "state it") {
		said[rapid.IntRange(0, 1).Draw(a.T, "where")] += mark + problem + "\n"
	}
	between := "‖"
	if slices.Contains([]string{"matlab", "latex", "matrix", "rbind", "octave"}, form) {
		between = a.pick("‖", "")
	}
	return said[0] + a.matrix(form, "A", a.A) + "\n" + between + said[1] + a.matrix(form, "B", a.B) + "\n"
}

func (a *author) check(text string) {
	got, _, err := readPasted(text, a.opts...)
	if err != nil && a.doubtful {
		require.ErrorAs(a, err, new(*Error))
		return
	}
	require.NoError(a, err, text)
	require.Equal(a, answer(a, a.System), answer(a, got), text)
}

func TestDecoratedNotationIsReadAsMeantOrRefused(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) { a := newAuthor(t); a.check(a.notation()) })
}

func TestDecoratedMatricesAreReadAsMeantOrRefused(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) { a := newAuthor(t); a.check(a.matrices()) })
}
