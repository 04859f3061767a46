package spell

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNearest(t *testing.T) {
	names := []string{"help", "who", "solve", "strings", "strconv", "λογος"}
	for word, want := range map[string]string{
		"hlep": "help", "HELP": "help", "sovle": "solve", "string": "strings", "strcnov": "strconv",
		"whos": "who", "λογοσ": "λογος", "matplotlib": "", "x": "", "": "",
	} {
		assert.Equal(t, want, Nearest(word, names), word)
	}
}
