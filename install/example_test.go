package install_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/tropkernel/tropkernel/install"
)

func ExampleWriteKernelspec() {
	prefix, err := os.MkdirTemp("", "prefix")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(prefix) //nolint:errcheck // a temporary folder

	program, _ := os.Executable()
	dir, err := install.WriteKernelspec(install.PrefixDataDir(prefix), program, nil)
	if err != nil {
		log.Fatal(err)
	}
	relative, _ := filepath.Rel(prefix, dir)
	fmt.Println(filepath.ToSlash(relative))
	// Output: share/jupyter/kernels/tropkernel
}
