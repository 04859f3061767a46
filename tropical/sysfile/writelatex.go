package sysfile

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

type latexEncoder struct{ *bufio.Writer }

func (e latexEncoder) matrix(m tropical.Matrix) error {
	fmt.Fprintf(e, "%% semifield: %v\n", m.Semifield())
	if rows, cols := m.Dims(); rows*cols == 0 {
		fmt.Fprintf(e, "%% empty matrix: %d x %d\n", rows, cols)
		return nil
	}
	return document.Document{latexMatrix(namedMatrix{"", m})}.Write(e, document.LaTeX)
}

func (e latexEncoder) system(s tropical.System) error {
	if rows, _ := s.A.Dims(); rows == 0 {
		return errNoRows
	}
	fmt.Fprintf(e, "%% semifield: %v\n%% relation: %v\n", s.A.Semifield(), s.Relation)
	var d document.Document
	for _, m := range matricesOf(s) {
		d = append(d, latexMatrix(m))
	}
	return d.Write(e, document.LaTeX)
}

func latexMatrix(m namedMatrix) document.Matrix {
	block := document.Matrix{At: func(i, j int) document.Text { return document.Number(m.At(i, j).String()) }}
	block.Rows, block.Cols = m.Dims()
	if m.name != "" {
		block.Name = document.Name(m.name)
	}
	// As in CSV, a matrix with any labels gets both kinds.
	if rows, cols := m.Labels(); rows != nil || cols != nil {
		block.Labelling, block.RowLabel, block.ColLabel = document.Essential, latexLabels(rows), latexLabels(cols)
	}
	return block
}

func latexLabels(labels []string) func(int) document.Text {
	return func(k int) document.Text {
		if labels == nil {
			return document.Number(strconv.Itoa(k + 1))
		}
		return document.Name(labels[k])
	}
}
