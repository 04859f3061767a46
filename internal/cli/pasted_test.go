package cli

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFlagsSayHowNumbersAreRead(t *testing.T) {
	const list = "A\n1,1,1.000000000000000056e-01\nB\n1,2,0\n"
	shortened := runWithInput(list, "solve", "--triplets", "-")
	require.Contains(t, shortened.stdout, `["-1/10", 0]`)
	require.Contains(t, shortened.stderr, "to keep every digit use --literal\n")
	require.Contains(t, answerTo(t, list, "solve", "--triplets", "--literal", "-"),
		`["-125000000000000007/1250000000000000000", 0]`)
}
