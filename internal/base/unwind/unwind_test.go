package unwind

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyWithIsCaught(t *testing.T) {
	assert.NoError(t, Try(func() {}))
	assert.Same(t, io.EOF, Try(func() { With(io.EOF) }))
	assert.PanicsWithValue(t, io.EOF, func() { _ = Try(func() { panic(io.EOF) }) })
	assert.PanicsWithError(t, "EOF", func() { With(io.EOF) })
}
