package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

// Scalar returns x as a number, for use in a sentence.
func Scalar(x tropical.Scalar) document.Text { return document.Number(x.String()) }

// entry returns x as an entry of a matrix, where 𝟘 is a dot.
func entry(x tropical.Scalar) document.Text {
	if x.IsZero() {
		return document.Zero(x.String())
	}
	return Scalar(x)
}

func scalars(xs []tropical.Scalar) document.Document {
	return document.Document{document.Value(document.F("$(%v)$", commas(len(xs), func(i int) document.Text { return Scalar(xs[i]) })))}
}

func commas(n int, item func(int) document.Text) document.Text {
	return document.Join(n, document.F("$, $"), item)
}

// Names names the rows or columns of a matrix.
type Names func(index int) document.Text

func numbers(index int) document.Text { return document.F("$%v$", index+1) }

func indexed(letter string) Names {
	return func(index int) document.Text { return document.Indexed(letter, index+1) }
}

// or returns the labels, if there are any, and otherwise n.
func (n Names) or(labels []string) Names {
	if labels == nil {
		return n
	}
	return func(index int) document.Text { return document.Name(labels[index]) }
}

// of lists the names of some indices.
func (n Names) of(indices []int) document.Text {
	return document.Join(len(indices), document.F(", "), func(k int) document.Text { return n(indices[k]) })
}

// pick returns the names of a selection, numbered afresh.
func (n Names) pick(indices []int) Names { return func(k int) document.Text { return n(indices[k]) } }

// RowNames returns the labels of m's rows, or their numbers.
func RowNames(m tropical.Matrix) Names { return Names(numbers).or(rowLabels(m)) }

func colNames(m tropical.Matrix) Names { return Names(numbers).or(colLabels(m)) }

// NodeNames names the nodes of the digraph of a square matrix.
func NodeNames(m tropical.Matrix) Names { return colNames(m).or(rowLabels(m)) }

// Unknowns names the columns of the system's cone, where 𝟙 stands for the constants.
func Unknowns(s tropical.System) Names {
	names, affine, n := indexed("x").or(s.Unknowns()), s.IsAffine(), cols(s.A)
	return func(j int) document.Text {
		if affine && j == n {
			return document.F("$𝟙$")
		}
		return names(j)
	}
}

func rowLabels(m tropical.Matrix) []string { labels, _ := m.Labels(); return labels }
func colLabels(m tropical.Matrix) []string { _, labels := m.Labels(); return labels }
func rows(m tropical.Matrix) int           { n, _ := m.Dims(); return n }
func cols(m tropical.Matrix) int           { _, n := m.Dims(); return n }

// entries returns the text of each entry of m. A large S is mostly 𝟘 and a few
// thousand integers, so their texts are kept, in a slot given by the low bits.
func entries(m tropical.Matrix) func(i, j int) document.Text {
	const slots = 1 << 12
	if int64(rows(m))*int64(cols(m)) < 16*slots {
		return func(i, j int) document.Text { return entry(m.At(i, j)) }
	}
	type slot struct {
		value int64
		text  document.Text
	}
	zero, known, whole := entry(m.Semifield().Zero()), new([slots]slot), true
	return func(i, j int) document.Text {
		x := m.At(i, j)
		if x.IsZero() {
			return zero
		}
		var value int64
		if whole { // asking that of a long fraction is slow, so the first one ends it
			value, whole = x.Int64()
		}
		if !whole {
			return Scalar(x)
		}
		s := &known[value&(slots-1)]
		if s.text == nil || s.value != value {
			*s = slot{value, Scalar(x)}
		}
		return s.text
	}
}

// Matrix describes m under a name, which may be nil, with the labels that it has.
func Matrix(name document.Text, m tropical.Matrix) document.Matrix {
	block := document.Matrix{Name: name, Rows: rows(m), Cols: cols(m), At: entries(m)}
	if m.Semifield() != tropical.MaxPlus {
		block.Comment = "semifield: " + m.Semifield().String()
	}
	if labels := rowLabels(m); labels != nil {
		block.Labelling, block.RowLabel = document.Essential, Names(nil).or(labels)
	}
	if labels := colLabels(m); labels != nil {
		block.Labelling, block.ColLabel = document.Essential, Names(nil).or(labels)
	}
	return block
}

// labelled describes m under a name, with the given names for its rows and columns.
func labelled(name string, m tropical.Matrix, rowNames, colNames Names) document.Matrix {
	block := Matrix(document.F(name), m)
	block.Labelling = max(block.Labelling, document.Helpful)
	block.RowLabel, block.ColLabel = rowNames, colNames
	return block
}

// vector describes a column, which needs no label on top.
func vector(name string, v tropical.Matrix, names Names) document.Matrix {
	return labelled(name, v, names, func(int) document.Text { return nil })
}

// styled gives a style to the entries that where selects.
func styled(m document.Matrix, style document.Style, where func(i, j int) bool) document.Matrix {
	at := m.At
	m.At = func(i, j int) document.Text {
		if where(i, j) {
			return at(i, j).With(style)
		}
		return at(i, j)
	}
	return m
}

func inRows(indices []int) func(i, j int) bool {
	return func(i, _ int) bool { return slices.Contains(indices, i) }
}

func bareMatrix(m tropical.Matrix) document.Document {
	block := Matrix(nil, m)
	block.Caption = document.F("$%v × %v$, %v", block.Rows, block.Cols, m.Semifield())
	if !m.IsRegular() {
		block.Legend = dotLegend(m.Semifield())
	}
	return document.Document{block}
}

func dotLegend(f tropical.Semifield) document.Text {
	return document.F("A dot is $𝟘 = %v$.", Scalar(f.Zero()))
}

// conventions says what a reader must know about the semifield.
func conventions(f tropical.Semifield) document.Note {
	times := "$+$"
	if f.IsTimes() {
		times = "$×$"
	}
	text := document.F("In %v, $⊕$ is %v, $⊗$ is %v, $𝟙 = %v$ and $𝟘 = %v$%v.", f, sumName(f), document.F(times), Scalar(f.One()), Scalar(f.Zero()),
		document.F(" (a dot in a matrix)").With(document.ScreenOnly))
	if f.IsMin() {
		text = document.F("%v Its order is the reverse of the numeric one: $≤$ between symbols, “above” and “greatest” follow that order, "+
			"while signs between numbers and in ordinary notation are the usual ones.", text)
	}
	return document.Note(text)
}

// CycleArcs returns the test of whether i → j is an arc of one of the cycles.
func CycleArcs(cycles ...tropical.Cycle) func(i, j int) bool {
	arcs := map[[2]int]bool{}
	for _, c := range cycles {
		for k, i := range c.Nodes {
			arcs[[2]int{i, c.Nodes[(k+1)%len(c.Nodes)]}] = true
		}
	}
	return func(i, j int) bool { return arcs[[2]int{i, j}] }
}

// Path returns the nodes of a cycle, as in 1 → 3 → 1.
func Path(c tropical.Cycle, names Names) document.Text {
	if len(c.Nodes) == 0 {
		return nil
	}
	return document.Join(len(c.Nodes)+1, document.F("$ → $"), func(k int) document.Text { return names(c.Nodes[k%len(c.Nodes)]) })
}

// Offending returns a cycle with the weight by which it exceeds 𝟙.
func Offending(c tropical.Cycle, names Names) document.Text {
	return document.F("%v, weight %v", Path(c, names), Compare(c.Weight, c.Weight.Semifield().One()))
}

// Compare returns x and y with the numeric sign that holds between them.
func Compare(x, y tropical.Scalar) document.Text {
	order := x.Cmp(y)
	if x.Semifield().IsMin() {
		order = -order
	}
	return document.F([]string{"$%v < %v$", "$%v = %v$", "$%v > %v$"}[order+1], Scalar(x), Scalar(y))
}

func bareCycle(c tropical.Cycle) document.Document {
	if len(c.Nodes) == 0 {
		return document.Document{paragraph("no cycle")}
	}
	return document.Document{paragraph("%v of weight %v", Path(c, numbers), Scalar(c.Weight))}
}

// Inline returns a matrix on one line: a vector as (1, 2), and otherwise row
// after row, as in (1, 2; 3, 4).
func Inline(m tropical.Matrix) document.Text {
	if cols(m) == 1 {
		m = m.T()
	}
	return document.F("$(%v)$", document.Join(rows(m), document.F("$; $"), func(i int) document.Text {
		return commas(cols(m), func(j int) document.Text { return Scalar(m.At(i, j)) })
	}))
}
