//go:build unix

package kernel

import (
	"os/exec"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

// Behind a wrapper script, the launcher is not the kernel's parent. tests/ has the direct case.
func TestKernelExitsWithALauncherThatIsNotItsParent(t *testing.T) {
	launcher := exec.CommandContext(t.Context(), testenv.Tool(t, "sleep"), "600")
	require.NoError(t, launcher.Start())
	t.Setenv("JPY_PARENT_PID", strconv.Itoa(launcher.Process.Pid))
	k := startKernel(t)
	go k.watchLauncher()
	k.attach("a").execute(`{"code":""}`)

	require.NoError(t, launcher.Process.Kill())
	require.Error(t, launcher.Wait())
	k.awaitExit()
	k.awaitLog("the parent process has gone")
}

func TestIndependentKernelWatchesNobody(t *testing.T) {
	t.Setenv("JPY_PARENT_PID", "")
	k := startKernel(t)
	k.watchLauncher()
	require.NoError(t, k.ctx.Err())
}
