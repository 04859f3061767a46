package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/install"
	"github.com/tropkernel/tropkernel/notebooks"
)

func siteCommand() *cobra.Command {
	var out string
	var solutions bool
	command := &cobra.Command{
		Use:   "site [DIR] --output OUT",
		Short: "Write a static web site in which the notebooks run, with no server",
		Long: `Write to OUT a JupyterLite site with this kernel and the files of DIR; without
DIR, the tour, the examples and the course. Put OUT on any static host, under
any path. The link OUT/lab/index.html?path=NAME.ipynb opens a notebook, which
then runs in the reader's own browser.

Hidden files are left out, and so are folders named "solutions" unless you ask
for them. OUT must be new, empty, or an earlier site, which is replaced.

The first run fetches JupyterLite into the user's cache folder, which takes
Python or uv, and a network. Unless this program came from a release archive,
it also compiles the kernel for browsers, which takes Go.`,
		Example: `  tropkernel site --output public
  tropkernel site coursework --output public`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if out == "" {
				return usagef("name the folder for the site, as in --output public")
			}
			files, err := siteFiles(args, out)
			if err != nil {
				return err
			}
			// Ctrl-C must leave it time to remove what is half made.
			ctx, release := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer release()
			if err = install.WriteSite(ctx, out, files, solutions, cmd.ErrOrStderr()); err != nil && ctx.Err() != nil {
				return errors.New("interrupted")
			} else if err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "The site is in %s. To try it, run this and open http://127.0.0.1:8000/\n"+
				"  python3 -m http.server --bind 127.0.0.1 --directory \"%[1]s\"\n", out)
			return nil
		},
	}
	command.Flags().StringVarP(&out, "output", "o", "", "write the site to the folder `OUT`")
	command.Flags().BoolVar(&solutions, "solutions", false, `also publish folders named "solutions"`)
	return command
}

func siteFiles(args []string, out string) (fs.FS, error) {
	if len(args) == 0 {
		return notebooks.Files(), nil
	}
	dir := args[0]
	if info, err := os.Stat(dir); err != nil {
		return nil, fmt.Errorf("cannot read the notebooks' folder: %w", err)
	} else if !info.IsDir() {
		return nil, usagef("%s is a file: name the folder that holds the notebooks", dir)
	}
	if within(dir, out) {
		return nil, usagef("the site in %s would replace the notebooks in %s: name a folder that does not hold them",
			out, dir)
	}
	return os.DirFS(dir), nil
}

// within reports whether inner, which exists, is the folder outer or lies in it.
func within(inner, outer string) bool {
	target, err := os.Stat(outer)
	if err != nil {
		return false
	}
	inner, _ = filepath.Abs(inner)
	inner, _ = filepath.EvalSymlinks(inner)
	for last := ""; inner != last; inner, last = filepath.Dir(inner), inner {
		if info, err := os.Stat(inner); err == nil && os.SameFile(info, target) {
			return true
		}
	}
	return false
}
