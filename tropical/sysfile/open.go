package sysfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/memory"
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
	size := 0
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size = int(min(info.Size(), input.MaxFileSize+1))
		}
	}
	data, err := readAll(r, size)
	switch {
	case errors.Is(err, input.ErrTooLarge), errors.Is(err, input.ErrMemory):
		return content{err: &Error{File: name, Err: err}}
	case err != nil:
		return cannotRead(name, err)
	}
	return content{name: name, data: data}
}

// readAll reads in blocks, each of which the memory must allow. size is the likely total, or 0.
func readAll(r io.Reader, size int) (string, error) {
	if size > input.MaxFileSize {
		return "", input.ErrTooLarge
	}
	var budget memory.Budget
	var blocks []string
	total := 0
	for length := max(size+1, 1<<16); total <= input.MaxFileSize; length = min(total, 4<<20) + 1 {
		// Blocks after the first are joined to it, which takes as much again.
		if !budget.Take(int64(length + min(len(blocks), 1)*length)) {
			// If it is past the limit on size as well, more memory would not help.
			if rest, _ := io.CopyN(io.Discard, r,
				int64(input.MaxFileSize+1-total)); total+int(rest) <= input.MaxFileSize {
				return "", input.OutOfMemory(&budget)
			}
			break
		}
		var block strings.Builder
		block.Grow(length)
		_, err := io.CopyN(&block, r, int64(length))
		blocks, total = append(blocks, block.String()), total+block.Len()
		if errors.Is(err, io.EOF) && total <= input.MaxFileSize {
			return strings.Join(blocks, ""), nil
		} else if err != nil && !errors.Is(err, io.EOF) {
			return "", err
		}
	}
	return "", input.ErrTooLarge
}

func cannotRead(name string, err error) content {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return content{err: fmt.Errorf("cannot read %s: %w", cmp.Or(name, "the input"), err)}
}
