package sysfile

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

func seed(f *testing.F, corpora ...map[string]string) {
	for _, corpus := range corpora {
		for _, text := range slices.Sorted(maps.Keys(corpus)) {
			f.Add(text[:min(len(text), 1000)])
		}
	}
}

// requirePlaced checks that a refusal is an *Error whose place lies in the text.
func requirePlaced(t *testing.T, text string, err error) {
	var placed *Error
	require.ErrorAs(t, err, &placed)
	require.LessOrEqual(t, placed.Line, len(text)+1)
	require.NotEmpty(t, placed.Err.Error())
	require.NotContains(t, placed.Err.Error(), "%!(")
}

// checkMatrix holds a reader to its contract: an error with a place, or a matrix that survives being written.
func checkMatrix(t *testing.T, file, text string, opts ...Option) {
	m, err := read(matrix, content{name: file, data: text}, opts)
	if err != nil {
		requirePlaced(t, text, err)
		return
	}
	if rows, cols := m.Dims(); rows+cols > 1000 {
		return
	}
	for _, format := range []Format{JSON, CSV} {
		var written strings.Builder
		require.NoError(t, EncodeMatrix(&written, m, format))
		again, err := read(matrix, content{name: "m." + string(format), data: written.String()}, []Option{WithSemifield(m.Semifield())})
		require.NoError(t, err, written.String())
		require.True(t, m.Equal(again), written.String())
	}
}

func checkSystem(t *testing.T, text string, opts ...Option) {
	s, err := ParseSystem(text, opts...)
	if err != nil {
		requirePlaced(t, text, err)
		return
	}
	var written strings.Builder
	require.NoError(t, EncodeSystem(&written, s, JSON))
	again, err := ParseSystem(written.String())
	require.NoError(t, err, written.String())
	require.True(t, s.A.Equal(again.A) && s.B.Equal(again.B) && s.C.Equal(again.C) && s.D.Equal(again.D), written.String())
}

func FuzzNotation(f *testing.F) {
	seed(f, notationCases, badNotation)
	f.Fuzz(func(t *testing.T, text string) {
		checkSystem(t, strings.ReplaceAll(text, "‸", ""))
		checkSystem(t, text, WithSemifield(tropical.MinTimes), WithDecimal(','))
		if _, err := ParseForm(text); err != nil {
			requirePlaced(t, text, err)
		}
	})
}

func FuzzPastings(f *testing.F) {
	for _, p := range pastings(f) {
		f.Add(p.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, _, _ := strings.Cut(text, "‖")
		checkMatrix(t, "", first)
		checkSystem(t, text, WithSemifield(tropical.MaxPlus))
		for _, listed := range []bool{false, true} {
			if _, _, err := readPasted(text, WithTriplets(listed)); err != nil {
				requirePlaced(t, text, err)
			}
		}
	})
}

func FuzzJSON(f *testing.F) {
	seed(f, jsonProblems, badJSON)
	f.Add(`{"regular": false, "generators": [], "dimension": 2}`)
	f.Fuzz(func(t *testing.T, text string) {
		checkSystem(t, text)
		checkMatrix(t, "m.json", text, WithName("A"))
		checkMatrix(t, "m.json", text)
	})
}

func FuzzTable(f *testing.F) {
	seed(f, tableCases, badTables)
	f.Fuzz(func(t *testing.T, text string) {
		checkMatrix(t, "m.csv", text)
		checkMatrix(t, "", text, WithSparse())
		checkMatrix(t, "", text, WithHeader(true), WithRowLabels(true), WithDecimal(','))
		checkMatrix(t, "", text, WithHeader(false), WithRowLabels(false))
		checkSystem(t, text)
	})
}

func isLaTeXCase(text, _ string) bool { return strings.Contains(text, `\b`) }

func FuzzPasted(f *testing.F) {
	for _, corpus := range []map[string]string{pastedCases, badPastes, pastedSystems} {
		corpus = maps.Clone(corpus)
		maps.DeleteFunc(corpus, isLaTeXCase)
		seed(f, corpus)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkMatrix(t, "", text)
		checkSystem(t, text)
	})
}

func FuzzLaTeX(f *testing.F) {
	for _, corpus := range []map[string]string{pastedCases, badPastes, pastedSystems} {
		corpus = maps.Clone(corpus)
		maps.DeleteFunc(corpus, func(text, want string) bool { return !isLaTeXCase(text, want) })
		seed(f, corpus)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkMatrix(t, "m.tex", text)
		checkSystem(t, text)
	})
}

func FuzzTPLib(f *testing.F) {
	f.Add("1,2,3]\n[7,-oo,3,4]\n")
	f.Add("+oo]\n\n# c\n[1/2,0.5]")
	f.Fuzz(func(t *testing.T, text string) {
		checkSystem(t, "[0,"+text)
		checkSystem(t, "[0,"+text, WithSemifield(tropical.MinPlus))
	})
}

func FuzzEncodings(f *testing.F) {
	for _, text := range []string{"\xff\xfe1\x00,\x002\x00", "\x001\x00,\x002", "\xff\xfe\x00\x001\x00\x00\x00", "gr\xf6\xdfe,\xe2\xf0\n1,\x962"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkMatrix(t, "", text, WithNotes(func(string) {}))
		checkMatrix(t, "", text, WithEncoding("shift_jis"))
	})
}

// FuzzWorkbook changes a sheet's XML and not the zip file, whose checksums would refuse nearly every change.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="inlineStr"><is><t>x</t></is></c></row><row><c r="B3" s="0"><f>1/3</f><v>0.33333333333333331</v></c></row>`)
	f.Add(`<row><c t="b"><v>1</v></c><c t="s"><v>0</v></c><c t="d"><v>2024-01-01</v></c><c><v>1.5</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		checkMatrix(t, "m.xlsx", withSheetXML(t, rows))
		checkMatrix(t, "m.xlsx", "PK\x03\x04"+rows)
	})
}
