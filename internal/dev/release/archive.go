package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"time"
)

// A member is one file of an archive.
type member struct {
	name   string // under the archive's top folder
	source string
	mode   fs.FileMode
}

// stamp is the date of every member, so that archives are reproducible.
var stamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

func writeTar(w io.Writer, top string, members []member) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	err := writeMembers(members, func(m member, size int) (io.Writer, error) {
		return archive, archive.WriteHeader(&tar.Header{Name: path.Join(top, m.name), Mode: int64(m.mode), Size: int64(size), ModTime: stamp})
	})
	return errors.Join(err, archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, top string, members []member) error {
	archive := zip.NewWriter(w)
	err := writeMembers(members, func(m member, _ int) (io.Writer, error) {
		header := &zip.FileHeader{Name: path.Join(top, m.name), Method: zip.Deflate, Modified: stamp}
		header.SetMode(m.mode)
		return archive.CreateHeader(header)
	})
	return errors.Join(err, archive.Close())
}

func writeMembers(members []member, create func(m member, size int) (io.Writer, error)) error {
	for _, m := range members {
		content, err := os.ReadFile(m.source)
		if err != nil {
			return err
		}
		w, err := create(m, len(content))
		if err != nil {
			return err
		}
		if _, err := w.Write(content); err != nil {
			return err
		}
	}
	return nil
}
