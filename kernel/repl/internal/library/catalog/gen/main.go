// Gen writes the generated part of package catalog, and docs/reference.md, from
// the list in package manifest. It runs in the catalog's directory.
//
// With -own it leaves the standard library's part as it is.
package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/gcexportdata"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/comments"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

func main() {
	ownOnly := flag.Bool("own", false, "regenerate only this module's packages")
	flag.Parse()
	log.SetFlags(0)
	parts := []bool{true, false}
	if *ownOnly {
		parts = parts[:1]
	}
	for _, own := range parts {
		if err := regenerate(own); err != nil {
			log.Fatal("gen: ", err)
		}
	}
}

func regenerate(own bool) error {
	pkgs, err := load(listed(own))
	if err != nil {
		return err
	}
	files, err := generate(pkgs, own)
	if err != nil {
		return err
	}
	for name, content := range files {
		if err := write(name, content); err != nil {
			return err
		}
	}
	return nil
}

// listed returns this module's packages, or the standard library's.
func listed(own bool) []manifest.Package {
	var list []manifest.Package
	for _, p := range manifest.Packages {
		if p.Own() == own {
			list = append(list, p)
		}
	}
	return list
}

// generate returns the uncompressed content of each file, by its path from the
// catalog's directory.
func generate(pkgs []*loaded, own bool) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, p := range pkgs {
		var export bytes.Buffer
		// With no file set, no position or path of this machine gets in.
		if err := gcexportdata.Write(&export, nil, p.types); err != nil {
			return nil, fmt.Errorf("%s: %w", p.Path, err)
		}
		files[p.TypesFile()] = export.Bytes()
		if own { // The standard library's comments are not ours to ship.
			index, err := json.Marshal(comments.Index(p.docs))
			if err != nil {
				return nil, fmt.Errorf("%s: %w", p.Path, err)
			}
			files[p.DocsFile()] = index
		}
	}
	part := "std"
	if own {
		part = "own"
		files[referenceFile] = referencePage(pkgs)
	}
	symbols, err := symbolTables(part, pkgs)
	files["symbols_"+part+".go"] = symbols
	return files, err
}

// read returns the uncompressed content of a generated file.
func read(name string) ([]byte, error) {
	content, err := os.ReadFile(name)
	if err != nil || !strings.HasSuffix(name, ".gz") {
		return content, err
	}
	r, err := gzip.NewReader(bytes.NewReader(content))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

// write leaves an unchanged file alone, since compressors differ between releases.
func write(name string, content []byte) error {
	if old, err := read(name); err == nil && bytes.Equal(old, content) {
		return nil
	}
	if strings.HasSuffix(name, ".gz") {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write(content); err != nil {
			return err
		}
		if err := w.Close(); err != nil {
			return err
		}
		content = packed.Bytes()
	}
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	return os.WriteFile(name, content, 0o644)
}
