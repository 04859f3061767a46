// Command tropkernel is a Jupyter kernel for Go and an exact solver of
// two-sided tropical linear systems. Run "tropkernel --help" for its commands.
package main

import (
	"os"

	_ "github.com/tropkernel/tropkernel/cmd/tropkernel/internal/arenas" // for "ulimit -v"
	"github.com/tropkernel/tropkernel/internal/cli"
)

func main() {
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
