package cli

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/install"
)

// A specPlace holds the flags that say where a kernelspec lives.
type specPlace struct {
	user, sysPrefix bool
	prefix          string
}

func (p *specPlace) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&p.user, "user", false, "for this user only (the default)")
	flags.BoolVar(&p.sysPrefix, "sys-prefix", false, "in the current Python environment")
	flags.StringVar(&p.prefix, "prefix", "", "in `DIR`/share/jupyter; /usr/local serves every user")
	command.MarkFlagsMutuallyExclusive("user", "sys-prefix", "prefix")
}

func (p *specPlace) dataDir(cmd *cobra.Command) (string, error) {
	switch {
	case p.prefix != "":
		return install.PrefixDataDir(p.prefix), nil
	case cmd.Flags().Changed("prefix"):
		return "", usagef("--prefix needs a folder")
	case p.sysPrefix:
		prefix, err := install.SysPrefix(cmd.Context())
		return install.PrefixDataDir(prefix), err
	}
	return install.UserDataDir()
}

// installSelf writes a kernelspec for the running program.
func installSelf(dataDir string, env map[string]string) (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", fmt.Errorf("cannot find this program's file: %w", err)
	}
	return install.WriteKernelspec(dataDir, self, env)
}

func installCommand() *cobra.Command {
	var place specPlace
	var settings []string
	command := &cobra.Command{
		Use:   "install [--user | --sys-prefix | --prefix DIR]",
		Short: "Make the kernel available to Jupyter",
		Long: `Write the kernelspec "tropkernel", which JupyterLab, JupyterHub, VS Code and
nbconvert then offer as "Go (tropkernel)". The kernelspec holds its own copy of
this program, so run the command again after an upgrade.`,
		Example: `  tropkernel install
  sudo tropkernel install --prefix /usr/local --env GOMAXPROCS=2`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			env := map[string]string{}
			for _, setting := range settings {
				name, value, ok := strings.Cut(setting, "=")
				if !ok || name == "" {
					return usagef("--env takes NAME=VALUE, not %q", setting)
				}
				env[name] = value
			}
			dataDir, err := place.dataDir(cmd)
			if err != nil {
				return err
			}
			dir, err := installSelf(dataDir, env)
			if err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Installed the kernel in %s\n", dir)
			return nil
		},
	}
	place.addFlags(command)
	command.Flags().StringArrayVar(&settings, "env", nil, "set `NAME=VALUE` for the kernel, until NAME= removes it (repeatable)")
	return command
}
