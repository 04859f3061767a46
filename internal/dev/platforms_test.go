package dev

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"
)

// Checking the types takes seconds, where compiling for another system takes minutes.
func TestTheSourceIsSoundOnOtherSystems(t *testing.T) {
	if testing.Short() {
		t.Skip("reads the standard library once for each system")
	}
	for system, processor := range map[string]string{"darwin": "arm64", "windows": "amd64"} {
		t.Run(system, func(t *testing.T) {
			loaded, err := packages.Load(&packages.Config{
				Mode: packages.LoadAllSyntax,
				Env:  append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0"),
			}, module+"...")
			require.NoError(t, err)
			require.NotEmpty(t, loaded)
			for p := range packages.Postorder(loaded) {
				assert.Empty(t, p.Errors, p.PkgPath)
			}
		})
	}
}
