package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/tropical"
)

// Scalar returns x as a number, for use in a sentence.
func Scalar(x tropical.Scalar) doc.Text { return doc.Number(x.String()) }

// entry returns x as an entry of a matrix, where 𝟘 is a dot.
func entry(x tropical.Scalar) doc.Text {
	if x.IsZero() {
		return doc.Zero(x.String())
	}
	return Scalar(x)
}

func scalars(xs []tropical.Scalar) doc.Document {
	return doc.Document{doc.Value(doc.F("$(%v)$", commas(len(xs), func(i int) doc.Text { return Scalar(xs[i]) })))}
}

func commas(n int, item func(int) doc.Text) doc.Text { return doc.Join(n, doc.F("$, $"), item) }

// Names names the rows or columns of a matrix.
type Names func(index int) doc.Text

func numbers(index int) doc.Text { return doc.F("$%v$", index+1) }

func indexed(letter string) Names {
	return func(index int) doc.Text { return doc.Indexed(letter, index+1) }
}

// or returns the labels, if there are any, and otherwise n.
func (n Names) or(labels []string) Names {
	if labels == nil {
		return n
	}
	return func(index int) doc.Text { return doc.Name(labels[index]) }
}

// of lists the names of some indices.
func (n Names) of(indices []int) doc.Text {
	return doc.Join(len(indices), doc.F(", "), func(k int) doc.Text { return n(indices[k]) })
}

// pick returns the names of a selection, numbered afresh.
func (n Names) pick(indices []int) Names { return func(k int) doc.Text { return n(indices[k]) } }

// RowNames returns the labels of m's rows, or their numbers.
func RowNames(m tropical.Matrix) Names { return Names(numbers).or(rowLabels(m)) }

func colNames(m tropical.Matrix) Names { return Names(numbers).or(colLabels(m)) }

// NodeNames names the nodes of the digraph of a square matrix.
func NodeNames(m tropical.Matrix) Names { return colNames(m).or(rowLabels(m)) }

// Unknowns names the columns of the system's cone, where 𝟙 stands for the constants.
func Unknowns(s tropical.System) Names {
	names, affine, n := indexed("x").or(s.Unknowns()), s.IsAffine(), cols(s.A)
	return func(j int) doc.Text {
		if affine && j == n {
			return doc.F("$𝟙$")
		}
		return names(j)
	}
}

func rowLabels(m tropical.Matrix) []string { labels, _ := m.Labels(); return labels }
func colLabels(m tropical.Matrix) []string { _, labels := m.Labels(); return labels }
func rows(m tropical.Matrix) int           { n, _ := m.Dims(); return n }
func cols(m tropical.Matrix) int           { _, n := m.Dims(); return n }

// Matrix describes m under a name, which may be nil, with the labels that it has.
func Matrix(name doc.Text, m tropical.Matrix) doc.Matrix {
	block := doc.Matrix{Name: name, Rows: rows(m), Cols: cols(m), At: func(i, j int) doc.Text { return entry(m.At(i, j)) }}
	if m.Semifield() != tropical.MaxPlus {
		block.Comment = "semifield: " + m.Semifield().String()
	}
	if labels := rowLabels(m); labels != nil {
		block.Labelling, block.RowLabel = doc.Essential, Names(nil).or(labels)
	}
	if labels := colLabels(m); labels != nil {
		block.Labelling, block.ColLabel = doc.Essential, Names(nil).or(labels)
	}
	return block
}

// labelled describes m under a name, with the given names for its rows and columns.
func labelled(name string, m tropical.Matrix, rowNames, colNames Names) doc.Matrix {
	block := Matrix(doc.F(name), m)
	block.Labelling = max(block.Labelling, doc.Helpful)
	block.RowLabel, block.ColLabel = rowNames, colNames
	return block
}

// vector describes a column, which needs no label on top.
func vector(name string, v tropical.Matrix, names Names) doc.Matrix {
	return labelled(name, v, names, func(int) doc.Text { return nil })
}

// styled gives a style to the entries that where selects.
func styled(m doc.Matrix, style doc.Style, where func(i, j int) bool) doc.Matrix {
	at := m.At
	m.At = func(i, j int) doc.Text {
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

func bareMatrix(m tropical.Matrix) doc.Document {
	block := Matrix(nil, m)
	block.Caption = doc.F("$%v × %v$, %v", block.Rows, block.Cols, m.Semifield())
	if !m.IsRegular() {
		block.Legend = dotLegend(m.Semifield())
	}
	return doc.Document{block}
}

func dotLegend(f tropical.Semifield) doc.Text {
	return doc.F("A dot is $𝟘 = %v$.", Scalar(f.Zero()))
}

// conventions says what a reader must know about the semifield.
func conventions(f tropical.Semifield) doc.Note {
	times := "$+$"
	if f.IsTimes() {
		times = "$×$"
	}
	text := doc.F("In %v, $⊕$ is %v, $⊗$ is %v, $𝟙 = %v$ and $𝟘 = %v$%v.", f, sumName(f), doc.F(times), Scalar(f.One()), Scalar(f.Zero()),
		doc.F(" (a dot in a matrix)").With(doc.ScreenOnly))
	if f.IsMin() {
		text = doc.F("%v Its order is the reverse of the numeric one: $≤$ between symbols, “above” and “greatest” follow that order, "+
			"while signs between numbers and in ordinary notation are the usual ones.", text)
	}
	return doc.Note(text)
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
func Path(c tropical.Cycle, names Names) doc.Text {
	if len(c.Nodes) == 0 {
		return nil
	}
	return doc.Join(len(c.Nodes)+1, doc.F("$ → $"), func(k int) doc.Text { return names(c.Nodes[k%len(c.Nodes)]) })
}

// Offending returns a cycle with the weight by which it exceeds 𝟙.
func Offending(c tropical.Cycle, names Names) doc.Text {
	return doc.F("%v, weight %v", Path(c, names), Compare(c.Weight, c.Weight.Semifield().One()))
}

// Compare returns x and y with the numeric sign that holds between them.
func Compare(x, y tropical.Scalar) doc.Text {
	order := x.Cmp(y)
	if x.Semifield().IsMin() {
		order = -order
	}
	return doc.F([]string{"$%v < %v$", "$%v = %v$", "$%v > %v$"}[order+1], Scalar(x), Scalar(y))
}

func bareCycle(c tropical.Cycle) doc.Document {
	if len(c.Nodes) == 0 {
		return doc.Document{paragraph("no cycle")}
	}
	return doc.Document{paragraph("%v of weight %v", Path(c, numbers), Scalar(c.Weight))}
}

// Inline returns a matrix on one line: a vector as (1, 2), and otherwise row
// after row, as in (1, 2; 3, 4).
func Inline(m tropical.Matrix) doc.Text {
	if cols(m) == 1 {
		m = m.T()
	}
	return doc.F("$(%v)$", doc.Join(rows(m), doc.F("$; $"), func(i int) doc.Text {
		return commas(cols(m), func(j int) doc.Text { return Scalar(m.At(i, j)) })
	}))
}
