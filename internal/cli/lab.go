package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/install"
	"github.com/tropkernel/tropkernel/notebooks"
)

const (
	tourNotebook = "00-start-here.ipynb"
	labFolder    = "tropkernel-notebooks" // in the home folder
)

func labCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "lab [DIR] [-- JUPYTERLAB-ARGUMENTS]",
		Short: "Open the notebooks in JupyterLab, setting up whatever is missing",
		Long: `Copy the notebooks to DIR (by default ~/` + labFolder + `), install the kernel
for this user, and open the tour in JupyterLab. Files already in DIR are never
overwritten.

Without a JupyterLab on this machine, one is set up in the user's cache folder,
which takes Python or uv, and a network. The same goes for jupyterlab_widgets,
which draws sliders and buttons. The server listens on 127.0.0.1 only and asks
for its token. Arguments after -- go to JupyterLab.`,
		Example: `  tropkernel lab
  tropkernel lab coursework -- --no-browser --port 9000`,
		RunE: func(cmd *cobra.Command, args []string) error {
			var extra []string
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, extra = args[:dash], args[dash:]
			}
			if len(args) > 1 {
				return usagef("lab takes one folder, not %d; JupyterLab's arguments go after --", len(args))
			}
			dir, err := workingFolder(args)
			if err != nil {
				return err
			}
			return lab(cmd, dir, extra)
		},
	}
}

func workingFolder(args []string) (string, error) {
	if len(args) == 1 {
		return filepath.Abs(args[0])
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("name a folder for the notebooks: %w", err)
	}
	return filepath.Join(home, labFolder), nil
}

func lab(cmd *cobra.Command, dir string, extra []string) error {
	progress := cmd.ErrOrStderr()
	dataDir, err := prepareLab(dir, progress)
	if err != nil {
		return err
	}

	// Ctrl-C during the set-up must leave it time to remove what is half made.
	ctx, release := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	jupyter, err := install.FindJupyterLab(ctx, progress)
	dataDirs := []string{dataDir}
	if err == nil {
		if widgetDir, err := install.EnsureWidgets(ctx, jupyter, progress); err != nil {
			fmt.Fprintf(progress, "Going on without sliders and buttons, which need a network once: %v\n", err)
		} else if widgetDir != "" {
			dataDirs = append(dataDirs, widgetDir)
		}
	}
	interrupted := ctx.Err() != nil
	release()
	switch {
	case interrupted:
		return errors.New("interrupted")
	case errors.Is(err, install.ErrNoPython):
		return fmt.Errorf("%w.\nInstall one of them and try again, or run a notebook into a web page, which needs no Python:\n  tropkernel run \"%s\" --html tour.html",
			err, filepath.Join(dir, tourNotebook))
	case err != nil:
		return err
	}

	// Ahead of any older tropkernel in a Python environment, but behind the user's own choice.
	search := append(filepath.SplitList(os.Getenv("JUPYTER_PATH")), dataDirs...)
	if err := os.Setenv("JUPYTER_PATH", strings.Join(search, string(filepath.ListSeparator))); err != nil {
		return err
	}
	fmt.Fprintln(progress, "Starting JupyterLab. If no browser opens, use the link below. Press Ctrl-C twice to stop.")
	return becomeProgram(append(jupyter, labArguments(dir, os.Geteuid() == 0, extra)...))
}

// prepareLab puts the notebooks and the kernel in place, and returns the data folder with the kernel.
func prepareLab(dir string, progress io.Writer) (dataDir string, err error) {
	copied, err := install.CopyMissing(dir, notebooks.Files())
	if err != nil {
		return "", err
	}
	fmt.Fprintf(progress, "The notebooks are in %s (%d new; none overwritten).\n", dir, copied)

	if dataDir, err = install.UserDataDir(); err != nil {
		return "", err
	}
	specDir, err := installSelf(dataDir, nil)
	if err != nil {
		return "", err
	}
	fmt.Fprintf(progress, "Installed the kernel in %s.\n", specDir)
	return filepath.Abs(dataDir)
}

// labArguments leaves out each default that the user has given under any of its
// names, since Jupyter refuses an option that appears twice.
func labArguments(dir string, root bool, extra []string) []string {
	given := func(names ...string) bool {
		return slices.ContainsFunc(extra, func(arg string) bool {
			option, _, _ := strings.Cut(arg, "=")
			name := strings.TrimLeft(option[strings.LastIndexByte(option, '.')+1:], "-")
			return strings.HasPrefix(arg, "-") && slices.Contains(names, strings.ReplaceAll(name, "-", "_"))
		})
	}
	var args []string
	if !given("ip", "sock") {
		args = append(args, "--ServerApp.ip=127.0.0.1")
	}
	if !given("root_dir", "notebook_dir") {
		args = append(args, "--ServerApp.root_dir="+dir)
		if !given("default_url") {
			args = append(args, "--LabApp.default_url=/lab/tree/"+tourNotebook)
		}
	}
	if root && !given("allow_root") {
		args = append(args, "--allow-root")
	}
	return append(args, extra...)
}
