package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/install"
)

func uninstallCommand() *cobra.Command {
	var place specPlace
	command := &cobra.Command{
		Use:   "uninstall [--user | --sys-prefix | --prefix DIR]",
		Short: "Remove the kernel from Jupyter",
		Long: `Remove the kernelspec that "tropkernel install" wrote with the same flags.
Notebooks, and a JupyterLab that "tropkernel lab" set up, stay.`,
		Example: "  tropkernel uninstall",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dataDir, err := place.dataDir(cmd)
			if err != nil {
				return err
			}
			dir, existed, err := install.RemoveKernelspec(dataDir)
			switch {
			case err != nil:
				return err
			case existed:
				fmt.Fprintf(cmd.OutOrStdout(), "Removed %s\n", dir)
			default:
				fmt.Fprintf(cmd.OutOrStdout(), "Nothing to remove: there is no %s\n", dir)
			}
			return nil
		},
	}
	place.addFlags(command)
	return command
}
