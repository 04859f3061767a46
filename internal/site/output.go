package site

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// marker is the file by which a folder is known to be a site of ours.
const marker = ".tropkernel-site"

func isSite(files fs.FS, dir string) bool {
	_, err := fs.Stat(files, path.Join(dir, marker))
	return err == nil
}

// CheckOutput returns an error unless [Write] may use the folder out: it must
// be missing, or be an earlier site, or hold only hidden files such as .git.
func CheckOutput(out string) error {
	entries, err := os.ReadDir(out)
	if errors.Is(err, fs.ErrNotExist) || isSite(os.DirFS(out), ".") {
		return nil
	}
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			return fmt.Errorf("%s holds %s and is not a site that tropkernel made: name a new or empty folder",
				out, entry.Name())
		}
	}
	return err
}

// Write makes the site in the folder out. An earlier site there is replaced only
// once the new one is whole, and what was added beside it, such as CNAME, stays.
func Write(out string, parts Parts, contents *Contents) error {
	if err := errors.Join(CheckOutput(out), os.MkdirAll(out, 0o755)); err != nil {
		return err
	}
	draft, err := os.MkdirTemp(out, ".draft-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(draft) //nolint:errcheck // it is empty, or of no use
	// Even with no files this must replace the earlier site's.
	if err := os.Mkdir(filepath.Join(draft, "files"), 0o755); err != nil {
		return err
	}
	if err := folder(draft).assemble(parts, contents); err != nil {
		return err
	}
	entries, err := os.ReadDir(draft)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		target := filepath.Join(out, entry.Name())
		if err := os.RemoveAll(target); err != nil {
			return err
		}
		if err := os.Rename(filepath.Join(draft, entry.Name()), target); err != nil {
			return err
		}
	}
	return nil
}
