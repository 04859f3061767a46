package cli

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
)

func TestProgressBarRedrawsOneLineAndClearsIt(t *testing.T) {
	var terminal strings.Builder
	bar := newProgressBar(&terminal)
	bar.show(tropical.Progress{Generators: 1234567, Fraction: 0.5, Elapsed: 61 * time.Second})
	const line = "[###############---------------] 50%  1,234,567 generators so far  1m1s"
	require.Equal(t, "\r"+line, terminal.String())

	terminal.Reset()
	bar.close()
	bar.show(tropical.Progress{Fraction: 0.6})
	require.Equal(t, "\r"+strings.Repeat(" ", len(line))+"\r", terminal.String())
}

func TestProgressLineFitsAndNeverClaimsTheEnd(t *testing.T) {
	for width := 1; width < 120; width++ {
		line := progressLine(tropical.Progress{Generators: 1 << 40, Fraction: 1, Elapsed: time.Hour}, width)
		require.Less(t, len(line), width)
		require.NotContains(t, line, "100%")
	}
}
