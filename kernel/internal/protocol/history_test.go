package protocol

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestHistoryForgetsTheOldest(t *testing.T) {
	var h history
	input := strings.Repeat("x", maxHistory/3)
	for line := range 10 {
		h.add(entry{line: line, input: input})
	}
	require.Len(t, h.entries, 2)
	assert.Equal(t, 9, h.entries[1].line)
}
