package sysfile

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

// readPasted reads one text, or two with ‖ between them, and returns the notes too.
func readPasted(text string, opts ...Option) (s tropical.System, notes string, err error) {
	opts = append(opts, WithNotes(func(note string) { notes += note + "\n" }))
	if a, b, two := strings.Cut(text, "‖"); two {
		s, err = DecodePair(strings.NewReader(a), strings.NewReader(b), opts...)
	} else {
		s, err = ParseSystem(text, opts...)
	}
	return s, notes, err
}

func TestPastedProblemsGiveTheAnswerOfTheCleanOne(t *testing.T) {
	data, err := os.ReadFile("testdata/pasted.json")
	require.NoError(t, err)
	var cases []struct {
		Name    string
		Files   map[string]string
		Means   json.RawMessage
		Refusal string `json:"or_refusal"`
	}
	require.NoError(t, json.Unmarshal(data, &cases))
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			text := c.Files["input.txt"]
			if b, ok := c.Files["B.csv"]; ok {
				text += "‖" + b
			}
			got, _, err := readPasted(text)
			if err != nil && c.Refusal != "" {
				require.Regexp(t, c.Refusal, err.Error())
				return
			}
			require.NoError(t, err)
			want, err := ParseSystem(string(c.Means))
			require.NoError(t, err)
			require.Equal(t, answer(t, want), answer(t, got))
		})
	}
}

func answer(t require.TestingT, s tropical.System) string {
	solution, err := s.Solve()
	require.NoError(t, err)
	return s.A.Semifield().String() + " " + flat(solution.S)
}

// A pasting is a text, and what must come of it.
type pasting struct {
	file, text string
	want       string // the system as describe writes it, or part of the refusal
	refused    bool
	note       string // part of one; with none, there must be no note at all
	opts       []Option
}

var optionsByFlag = map[string]Option{
	"--triplets": WithTriplets(true), "--triplets=no": WithTriplets(false), "--literal": WithLiteral(),
	"--max-plus": WithSemifield(tropical.MaxPlus), "--min-plus": WithSemifield(tropical.MinPlus),
	"--le": WithRelation(tropical.Leq), "--ge": WithRelation(tropical.Geq), "--row-labels": WithRowLabels(true),
}

// pastings reads testdata/*.txt. In these a line "=== want" or "=== refused: part of the
// message" stands above each text, with any "=== note: part of it" and "=== --flag" below it.
func pastings(t testing.TB) (list []pasting) {
	files, err := filepath.Glob("testdata/*.txt")
	require.NoError(t, err)
	for _, file := range files {
		data, err := os.ReadFile(file)
		require.NoError(t, err)
		for line := range strings.Lines(string(data)) {
			directive, ok := strings.CutPrefix(strings.TrimSuffix(line, "\n"), "=== ")
			if note, isNote := strings.CutPrefix(directive, "note: "); !ok {
				list[len(list)-1].text += line
			} else if isNote {
				list[len(list)-1].note = note
			} else if option := optionsByFlag[directive]; option != nil {
				list[len(list)-1].opts = append(list[len(list)-1].opts, option)
			} else {
				want, refused := strings.CutPrefix(directive, "refused: ")
				list = append(list, pasting{file: file, want: want, refused: refused})
			}
		}
	}
	return list
}

func TestPastings(t *testing.T) {
	for _, p := range pastings(t) {
		s, notes, err := readPasted(p.text, p.opts...)
		switch {
		case p.refused:
			assert.ErrorContains(t, err, p.want, "%s:\n%sgave %s", p.file, p.text, describe(s))
			assert.Contains(t, notes, p.note, p.text)
		case assert.NoError(t, err, "%s:\n%s", p.file, p.text):
			assert.Equal(t, p.want, describe(s), "%s:\n%s", p.file, p.text)
			assert.True(t, strings.Contains(notes, p.note) && (notes == "") == (p.note == ""), "%shas the notes %q", p.text, notes)
		}
	}
}
