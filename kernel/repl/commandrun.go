package repl

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/spell"
	"github.com/tropkernel/tropkernel/internal/base/wording"
)

const maxScriptSize = 4 << 20

// runFile is %run. The file is a cell whose name is its path, and whose last
// value is not shown. The path is the rest of the line, so it may have spaces.
func (s *Session) runFile(call *invocation) (display.Bundle, error) {
	if len(call.args) == 0 {
		return nil, call.usageError(call.start, "there is no file to run; write %s helpers.go", call.name)
	}
	first, last := call.args[0], call.args[len(call.args)-1]
	path := strings.Trim(call.code[first.offset:last.offset+len(last.text)], `"'`)
	code, err := readScript(path)
	if err != nil {
		return nil, call.usageError(first.offset, "cannot run %s: %v", path, err)
	}
	if _, err := s.runCell(call.ctx, s.sources.Add(path, code), false); err != nil {
		return nil, err
	}
	return s.proceed(call)
}

func readScript(path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", errors.New("there is no such file" + similarFile(path))
	case err != nil:
		return "", errors.Unwrap(err) // without the path
	case !info.Mode().IsRegular():
		return "", errors.New("it is a folder or a device, not a file")
	case strings.EqualFold(filepath.Ext(path), ".ipynb"):
		return "", errors.New("it is a notebook; copy the code to be shared into a file such as helpers.go")
	case info.Size() > maxScriptSize:
		return "", fmt.Errorf("it is larger than %s", wording.Bytes(maxScriptSize))
	}
	data, err := os.ReadFile(path)
	switch {
	case err != nil:
		return "", errors.Unwrap(err)
	case !utf8.Valid(data):
		return "", errors.New("it is not text in UTF-8; save it again with that encoding")
	}
	return string(data), nil
}

// similarFile names a file that a mistyped path may have meant.
func similarFile(path string) string {
	dir, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(dir)) // An unreadable folder suggests nothing.
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if meant := spell.Nearest(strings.TrimSuffix(name, ".go")+".go", names); meant != "" && meant != name {
		return " (did you mean " + dir + meant + "?)"
	}
	return ""
}
