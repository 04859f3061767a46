// Package atomicfile replaces files so that a reader, or a crash, finds either
// the old content or the new, never a part.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what fill writes. If fill fails, the
// file stays as it was. An existing file keeps its permissions, and is refused
// if they forbid writing; a new one gets perm less the umask. A symbolic link is followed; a device or a pipe,
// which cannot be replaced, is written to.
func Write(path string, perm fs.FileMode, fill func(io.Writer) error) error {
	if err := write(path, perm, fill); err != nil {
		// A path error would name the temporary file, which the user never asked for.
		if cause, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one is fill's own, with its context
			err = cause.Err
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, perm fs.FileMode, content []byte) error {
	return Write(path, perm, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func write(path string, perm fs.FileMode, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fillBuffered(device, fill), device.Close())
	}
	// Renaming asks only the folder, so the file's own protection is checked here.
	if exists && old.Mode().Perm()&0o222 == 0 {
		return errors.New("it is read-only")
	} else if exists {
		probe, err := os.OpenFile(path, os.O_WRONLY, 0)
		if errors.Is(err, fs.ErrPermission) {
			return err
		} else if err == nil {
			_ = probe.Close() // nothing was written
		}
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	name := filepath.Join(filepath.Dir(path), ".tropkernel-"+rand.Text()+".tmp")
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(name) }() // already gone after a rename
	err = fillBuffered(file, fill)
	if err == nil && exists {
		err = file.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = file.Sync()
	}
	if closed := file.Close(); err == nil {
		err = closed
	}
	if err != nil {
		return err
	}
	return os.Rename(name, path)
}

func fillBuffered(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
