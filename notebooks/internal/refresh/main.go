// Command refresh rebuilds the course from its source and saves every notebook
// with fresh outputs. It runs in the folder notebooks, by "go generate".
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/internal/notebook/runner"
	"github.com/tropkernel/tropkernel/notebooks/internal/course"
)

func main() {
	if err := refresh(); err != nil {
		log.Fatal(err)
	}
}

func refresh() error {
	all, err := course.Build()
	if err != nil {
		return err
	}
	paths, err := filepath.Glob("*.ipynb")
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		return errors.New(`there are no notebooks here: run "go generate ./notebooks"`)
	}
	for _, path := range paths {
		if all[path], err = notebook.ReadFile(path); err != nil {
			return err
		}
	}
	var failures []error
	for path, nb := range all {
		if err := save(path, nb); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", path, err))
		}
	}
	return errors.Join(failures...)
}

func save(path string, nb *notebook.Notebook) error {
	report, err := runner.RunFresh(context.Background(), nb, runner.Options{})
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, 0o666, report.Notebook.Bytes())
}
