package tropical

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestParseReadsBracketedRows(t *testing.T) {
	for text, want := range map[string]string{
		"[[1,2],[3,4]]":                    "1 2; 3 4",
		"[\n  [1, -inf],\n  [1/3, 4],\n]":  "1 .; 1/3 4",
		"[[1 2]\n [3 4]]":                  "1 2; 3 4",
		"[[1 2] [3 4]]":                    "1 2; 3 4",
		"[1 2]\r\n[3 4]":                   "1 2; 3 4",
		"[1, 2], [3, 4]":                   "1 2; 3 4",
		"[[1, 2]; [3, 4]]":                 "1 2; 3 4",
		"{{1, 2}, {3, 4}}":                 "1 2; 3 4",
		"[[1], [2]]":                       "1; 2",
		"[[1, 2]]":                         "1 2",
		"[[1, 2,\n  3],\n [4, 5,\n  6]]\n": "1 2 3; 4 5 6",
		"[1\n2]":                           "1; 2",
	} {
		if got, err := MaxPlus.Parse(text); assert.NoError(t, err, text) {
			assert.Equal(t, MaxPlus.MustParse(want).String(), got.String(), text)
		}
	}
}

func TestParseRefusesBrokenBrackets(t *testing.T) {
	for _, text := range []string{
		"[[1,2],[3]]", "[[1,2],[]]", "[[1,2],[3,4]", "[[1,2],3,4]", "[[[1]]]", "[[1;2],[3;4]]", "[[1,2},{3,4]]",
		"[[1,2] [3,4]]", "[[1,two]]", "{1 2}",
	} {
		_, err := MaxPlus.Parse(text)
		assert.Error(t, err, text)
	}
}
