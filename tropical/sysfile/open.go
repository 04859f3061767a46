package sysfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
)

// A content is the bytes of an input, or why they could not be had.
type content struct {
	name, data string
	err        error
}

func literal(text string) content { return content{data: text} }

func openFile(path string) content {
	file, err := os.Open(path)
	if err != nil {
		return cannotRead(path, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	return openStream(file)
}

// openStream reads r to its end, and takes its name if it has one, as a file does.
func openStream(r io.Reader) content {
	var name string
	if named, ok := r.(interface{ Name() string }); ok {
		name = named.Name()
	}
	var data strings.Builder
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > input.MaxFileSize {
				return content{err: &Error{File: name, Err: input.ErrTooLarge}}
			}
			data.Grow(int(info.Size()))
		}
	}
	if _, err := io.Copy(&data, io.LimitReader(r, input.MaxFileSize+1)); err != nil {
		return cannotRead(name, err)
	}
	return content{name: name, data: data.String()}
}

func cannotRead(name string, err error) content {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return content{err: fmt.Errorf("cannot read %s: %w", cmp.Or(name, "the input"), err)}
}
