package install

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
)

// CopyMissing copies into dir those files that it lacks, and returns how many.
// A file that is there is never touched, since someone may have edited it.
func CopyMissing(dir string, files fs.FS) (copied int, err error) {
	err = fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		target := filepath.Join(dir, filepath.FromSlash(name))
		if entry.IsDir() {
			return os.MkdirAll(target, 0o755)
		}
		if _, err := os.Lstat(target); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		content, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		if err := atomicfile.WriteBytes(target, 0o644, content); err != nil {
			return err
		}
		copied++
		return nil
	})
	if err != nil {
		return copied, fmt.Errorf("cannot copy the notebooks to %s: %w", dir, err)
	}
	return copied, nil
}
