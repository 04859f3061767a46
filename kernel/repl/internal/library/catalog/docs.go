package catalog

import (
	"context"
	"encoding/json"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/comments"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

var docs sync.Map // full path → map[string]string

// Doc returns a doc comment of the package with the full path, or "". The name
// is that of a declaration, or Type.Method or Type.Field, or "" for the package.
// The standard library has comments only on a machine where Go is installed.
func Doc(path, name string) string {
	p, ok := manifest.Lookup(path)
	if !ok {
		return ""
	}
	index, ok := docs.Load(path)
	if !ok {
		if p.Own() {
			index = embeddedDocs(p)
		} else {
			index = installedDocs(goRoot(), path)
		}
		docs.Store(path, index)
	}
	return index.(map[string]string)[name]
}

func embeddedDocs(p manifest.Package) (index map[string]string) {
	if text, err := unpack(p.DocsFile()); err != nil || json.Unmarshal(text, &index) != nil {
		return nil
	}
	return index
}

func installedDocs(root, path string) map[string]string {
	if root == "" {
		return nil
	}
	pkg, err := comments.Read(token.NewFileSet(), filepath.Join(root, "src", path), path)
	if err != nil {
		return nil
	}
	return comments.Index(pkg)
}

// goRoot returns the folder in which Go is installed, or "".
var goRoot = sync.OnceValue(func() string {
	if root := os.Getenv("GOROOT"); root != "" {
		return root
	}
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	ask := exec.CommandContext(ctx, "go", "env", "GOROOT")
	ask.Env = append(os.Environ(), "GOTOOLCHAIN=local") // A go.mod beside the notebook must not start a download.
	root, err := ask.Output()
	if err != nil {
		return ""
	}
	return strings.TrimSpace(string(root))
})
