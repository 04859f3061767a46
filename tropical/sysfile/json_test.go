package sysfile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

var jsonProblems = map[string]string{
	`{"semifield": "max-plus", "relation": "<=", "A": [[0, 2, 3], [null, -1, 3]], "B": [[2, -1, 2], [1, 0, "1/3"]]}`: "max-plus [] [0 2 3; . -1 3] <= [2 -1 2; 1 0 1/3]",

	`{"B":[[0.1,1e2]],"A":[[9007199254740993,"-inf"]]}`:                                                        "max-plus [] [9007199254740993 .] <= [1/10 100]",
	`{"A": [[1, "inf"]], "B": [[null, Infinity]], "semifield": "min-plus"}`:                                    "min-plus [] [1 .] <= [. .]",
	`{"A": [[-Infinity]], "B": [["\u22121"]], "relation": ">=", "c": null}`:                                    "max-plus [] [.] >= [-1]",
	`{"A": [[0], [1]], "B": [[2], [3]], "c": [4, null], "d": [[5], [6]]}`:                                      "max-plus [] [0; 1 | 4; .] <= [2; 3 | 5; 6]",
	`{"A": [[0, 1]], "B": [[2, 3]], "names": ["s]", "t\""], "relation": "="}`:                                  `max-plus [s] t"] [0 1] = [2 3]`,
	`{"A": [], "B": [], "names": ["x"]}`:                                                                       "max-plus [x] [(0×1)] <= [(0×1)]",
	"\ufeff\r\n{\r\n\t\"A\" : [ [ 0 ] ] ,\r\n \"B\" : [ [ \"2^(1/2)\" ] ], \"semifield\": \"max-times\" }\r\n": "max-times [] [.] <= [2^(1/2)]",
}

func TestJSONProblems(t *testing.T) {
	for text, want := range jsonProblems {
		s, err := ParseSystem(text)
		require.NoError(t, err, text)
		require.Equal(t, want, describe(s), text)
	}
}

var badJSON = map[string]string{
	`{}`:                         `the key "A" is missing`,
	`{"A": [[1]]}`:               `the key "B" is missing`,
	`{"A": [[1]], "B": null}`:    `the key "B" is missing`,
	`{"A": [], "B": []}`:         "empty",
	`{"A": [[]], "B": [[]]}`:     "empty",
	`{"A": [[1]], "b": [[1]]}`:   `line 1, column 14: unknown key "b": did you mean "B"?`,
	`{"semifeild": "min-plus"}`:  `did you mean "semifield"?`,
	`{"title": "x y z"}`:         `unknown key "title": the keys are`,
	`{"A": [[1]], "\u0041": []}`: `the key "A" appears twice`,

	"{\"A\": [[1, 2],\n [3]], \"B\": [[1]]}":              "line 2: A: row 2, column 2: the rows are ragged",
	`{"A": [[1, 2]], "B": [[1]]}`:                         "A is 1×2 and B is 1×1",
	`{"A": [[1]], "B": [["x"]]}`:                          `B: row 1, column 1: cannot read "x"`,
	`{"A": [[1, NaN]], "B": [[1, 1]]}`:                    "A: row 1, column 2: cannot read \"NaN\": NaN",
	`{"A": [[1, true]], "B": [[1, 1]]}`:                   "A: row 1, column 2",
	`{"A": [[1, ""]], "B": [[1, 1]]}`:                     "A: row 1, column 2",
	`{"A": [[1, "1,5"]], "B": [[1, 1]]}`:                  "A: row 1, column 2",
	`{"A": [[1, {"a": 1, "b": 2}]], "B": [[1, 1]]}`:       "A: row 1, column 2: an entry is a number",
	`{"A": [[1, [2]]], "B": [[1, 1]]}`:                    "A: row 1, column 2: an entry is a number",
	`{"A": [[1e999999999]], "B": [[1]]}`:                  "A: row 1, column 1: cannot read \"1e999999999\": its exponent",
	`{"A": [["inf"]], "B": [[1]]}`:                        "this infinity is not in max-plus",
	`{"A": [[1]], "B": [[-1]], "semifield": "max-times"}`: "B: row 1, column 1",
	`{"A": [1, 2], "B": [[1]]}`:                           "A: row 1 must be a list",
	`{"A": "1 2", "B": [[1]]}`:                            "A: a matrix is a list of rows",
	`{"A": [[1]], "B": [[1]], "c": 1}`:                    "c: a vector is a list",
	`{"A": [[1]], "B": [[1]], "c": []}`:                   "c is 0×1, and must be a vector of 1 entry",
	`{"A": [[1]], "B": [[1]], "d": ["x"]}`:                "d: row 1, column 1",
	`{"A": [[1]], "B": [[1]], "relation": "<"}`:           `unknown relation "<"`,
	`{"A": [[1]], "B": [[1]], "semifield": "plus"}`:       `"plus"`,
	`{"A": [[1]], "B": [[1]], "semifield": 1}`:            "must be a string",
	`{"A": [[1]], "B": [[1]], "names": ["x", "y"]}`:       `"names" has 2 names, but the matrix needs 1`,
	`{"A": [[1,1]], "B": [[1,1]], "names": ["x","x"]}`:    `two columns are named "x"`,

	`{"A": [[1,]], "B": [[1]]}`:             "column 10: invalid JSON: a comma cannot follow",
	`{"A": [[1 2]], "B": [[1]]}`:            "column 11: invalid JSON: expected a comma",
	`{"names": ["a\q"], "A": [[1]]}`:        "column 12: invalid JSON: invalid", // the rest is worded by Go
	`{"A": [[1]], "B": [[1]]`:               "the text ends",
	`{"A": [[1]], "B": [[1]]} {}`:           "expected the end of the text",
	`{"A": [["1]]}`:                         "never closed",
	`{'A': [[1]], 'B': [[1]]}`:              "straight double quotes",
	`{A: [[1]], B: [[1]]}`:                  "a key in double quotes",
	"// note\n{\"A\": [[1]], \"B\": [[1]]}": "it has no comments",
	`{"A": ` + strings.Repeat("[", 1e5):     "limit of 100",
}

func TestBadJSON(t *testing.T) {
	for text, want := range badJSON {
		for _, name := range []string{"", "p.json"} {
			_, err := read(system, content{name: name, data: text}, nil)
			require.ErrorContains(t, err, want, "%.80s", text)
		}
	}
	_, err := ReadSystem(save(t, "p.json", "[[1, 2]]"))
	require.ErrorContains(t, err, `{"A":`)
}

func TestJSONAndOptionsMustAgree(t *testing.T) {
	s, err := ParseSystem(`{"A": [[1]], "B": [[2]]}`, WithSemifield(tropical.MinTimes), WithRelation(tropical.Eq))
	require.NoError(t, err)
	require.Equal(t, "min-times [] [1] = [2]", describe(s))
	_, err = ParseSystem(`{"relation": "<=", "A": [[1]], "B": [[2]]}`, WithRelation(tropical.Eq))
	require.ErrorContains(t, err, "the relation here is <=, but = was asked for")
}

func TestMatrixFromJSON(t *testing.T) {
	requireMatrices(t, "m.json", map[string]string{
		`{"regular": true, "generators": [[0, 0, null], [2, 2, 0]], "more": {}}`: "0 2; 0 2; . 0",
		`{"regular": false, "generators": [], "dimension": 2}`:                   "(2×0)",
		`{"regular": true, "solution": [1, 0], "names": ["x", "y"]}`:             "1; 0 [x y] []",
	})
	requireMatrices(t, "m.json", map[string]string{`{"regular": true, "points": [[1, 2]], "rays": [[0, null]]}`: "0; ."}, WithName("rays"))
	requireRefusals(t, "m.json", map[string]string{
		`{"A": [[1]], "B": [[2]]}`:           "choose one with --name",
		`{"regular": true, "count": 2}`:      "no matrix",
		`{"matrix": [[1]], "colums": ["x"]}`: `did you mean "columns"?`,
	})
}
