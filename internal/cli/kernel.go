package cli

import (
	"github.com/spf13/cobra"

	"github.com/tropkernel/tropkernel/kernel"
)

func kernelCommand() *cobra.Command {
	var file string
	command := &cobra.Command{
		Use:   "kernel -f FILE",
		Short: "Serve a Jupyter connection file (Jupyter runs this for you)",
		Long: `Serve the Jupyter protocol on the ports that a connection file gives, until a
client asks for a shutdown or the program that launched the kernel ends.
Dropped messages and connections are logged on standard error.`,
		Example: "  tropkernel kernel -f connection.json",
		// Front ends such as "jupyter run" and "jupyter console" pass on their own arguments.
		Args:               cobra.ArbitraryArgs,
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(cmd *cobra.Command, _ []string) error {
			if file == "" {
				return usagef("name the connection file with -f")
			}
			return kernel.Run(cmd.Context(), file, cmd.ErrOrStderr())
		},
	}
	command.Flags().StringVarP(&file, "connection-file", "f", "", "the `FILE` with the ports and the key")
	return command
}
