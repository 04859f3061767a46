package sysfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/tables"
)

// A dress is one of the ways in which a table gets saved.
type dress struct {
	separator, title, corner, trailer string
	header, labels                    string // a format for each name, or empty
	blankRows, decimalComma           bool
}

func drawDress(t *rapid.T) dress {
	pick := func(name string, options ...string) string { return rapid.SampledFrom(options).Draw(t, name) }
	d := dress{
		separator: pick("separator", ",", ", ", ";", "\t", "  "),
		title:     pick("title", "", "Travel times in minutes, as measured\n\n", "Matrix A\n", "Run 7 of 12: final\n", "# note\n"),
		header:    pick("header", "", "x%d", `"stop %d"`),
		labels:    pick("labels", "", "r%d", `"line %d"`),
		blankRows: rapid.Bool().Draw(t, "blank rows"),
	}
	if d.header != "" && d.labels != "" {
		d.corner = pick("corner", `""`, "id", "station")
	}
	if d.separator != "  " {
		d.trailer = pick("trailer", "", d.separator)
	}
	d.decimalComma = !strings.Contains(d.separator, ",") && rapid.Bool().Draw(t, "decimal comma")
	return d
}

func (d dress) text(cells [][]string) string {
	var lines []string
	add := func(label string, cells []string) {
		if d.labels != "" {
			cells = slices.Concat([]string{label}, cells)
		}
		lines = append(lines, strings.Join(cells, d.separator)+d.trailer)
	}
	if d.header != "" {
		var names []string
		for j := range cells[0] {
			names = append(names, fmt.Sprintf(d.header, j+1))
		}
		add(d.corner, names)
	}
	for i, row := range cells {
		if d.decimalComma {
			row = input.Mapped(row, func(cell string) string { return strings.Replace(cell, ".5", ",5", 1) })
		}
		add(fmt.Sprintf(d.labels, i+1), row)
	}
	return d.title + strings.Join(lines, map[bool]string{false: "\r\n", true: "\n\n"}[d.blankRows])
}

func drawCells(t *rapid.T, least int) [][]string {
	entry := rapid.SampledFrom([]string{"0", "1", "2", "3", "-1", "2.5", "100", "-Inf", "."})
	cols := rapid.IntRange(least, 4).Draw(t, "cols")
	return rapid.SliceOfN(rapid.SliceOfN(entry, cols, cols), least, 4).Draw(t, "cells")
}

func TestEveryDressGivesTheCleanMatrix(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		cells, d := drawCells(t, 1), drawDress(t)
		// A lone column of 2,5 is two columns to any reader, and one of 2; is as much MATLAB's as CSV.
		d.decimalComma = d.decimalComma && len(cells[0]) > 1
		want, err := tropical.MaxPlus.FromStrings(cells)
		require.NoError(t, err)
		got, err := read(matrix, content{name: "m.csv", data: d.text(cells)}, nil)
		require.NoError(t, err, d.text(cells))
		require.True(t, want.Equal(got), "%s\nread as\n%v", d.text(cells), got)
	})
}

// However a table is dressed, a damaged cell never passes for a title or a label.
func TestOneDamagedCellIsAlwaysRefused(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		cells, d := drawCells(t, 2), drawDress(t)
		i, j := rapid.IntRange(0, len(cells)-1).Draw(t, "i"), rapid.IntRange(0, len(cells[0])-1).Draw(t, "j")
		cells[i][j] = rapid.SampledFrom([]string{"", "oops", "NaN", "#N/A", "1.2.3", "7x", "?", "inf"}).Draw(t, "damage")
		if cells[0][0] == "" && tables.IsIndex(cells[0][1:]) {
			t.Skip("that is how pandas writes a header")
		}
		for _, name := range []string{"", "m.csv"} {
			got, err := read(matrix, content{name: name, data: d.text(cells)}, nil)
			require.Error(t, err, "%s\nread as\n%v", d.text(cells), labelled(got))
		}
	})
}
