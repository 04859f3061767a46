package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestShapesPrintARatioForEachTarget(t *testing.T) {
	var out strings.Builder
	small := shapeSuite{"cyclic:8x8", []string{"schedule:19x20"}, []string{"dense:4x5"}, []string{"boolean:30x15"}}
	targets, err := timeShapes(t.Context(), &out, small)
	require.NoError(t, err)
	require.Len(t, targets, 4)
	require.Regexp(t, `\| schedule 19×20 \| 20 \| \S+ .?s \| \S+ .?s \| \S+× \|`, out.String())
}
