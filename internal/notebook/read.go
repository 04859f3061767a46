package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sort"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Limits on a notebook file.
const (
	maxSize  = 256 << 20
	maxDepth = 200
)

var errTooLarge = fmt.Errorf("the file is larger than %d MiB, the limit for a notebook", maxSize>>20)

// ReadFile reads the notebook at path. Its errors begin with the path.
func ReadFile(path string) (*Notebook, error) {
	nb, err := readFile(path)
	if err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return nil, &fs.PathError{Op: "cannot read", Path: path, Err: err}
	}
	return nb, nil
}

func readFile(path string) (*Notebook, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	if info, err := file.Stat(); err == nil && info.Size() > maxSize {
		return nil, errTooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if err != nil {
		return nil, err
	}
	return Parse(data)
}

// Parse reads a notebook from the bytes of its file.
func Parse(data []byte) (*Notebook, error) {
	if len(data) > maxSize {
		return nil, errTooLarge
	}
	data, err := toUTF8(data)
	if err != nil {
		return nil, err
	}
	switch text := bytes.TrimSpace(data); {
	case len(text) == 0:
		return nil, errors.New("the file is empty")
	case text[0] == '<':
		return nil, errors.New("this is a web page, not a notebook: download the raw .ipynb file")
	}
	value, err := parseJSON(data)
	if err != nil {
		return nil, err
	}
	return decodeNotebook(value)
}

// toUTF8 undoes what editors on Windows do: a byte-order mark, or UTF-16.
func toUTF8(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return nil, errors.New("this is a zip archive, not a notebook: unpack it")
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		var err error
		if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
			return nil, fmt.Errorf("broken UTF-16: %w", err)
		}
	}
	data = bytes.TrimLeft(data, "\ufeff")
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == 0 || r == utf8.RuneError && size == 1 {
			return nil, fmt.Errorf("%s: byte 0x%02X is not UTF-8 text: save the notebook as UTF-8", position(data, i), data[i])
		}
		i += size
	}
	return data, nil
}

func parseJSON(data []byte) (any, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var value any
	err := decoder.Decode(&value)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at := firstBadByte(data, int(syntax.Offset))
		if bytes.HasPrefix(data[at:], []byte("<<<<<<<")) {
			return nil, fmt.Errorf("%s: an unresolved merge conflict", position(data, at))
		}
		if r, _ := utf8.DecodeRune(data[at:]); r >= utf8.RuneSelf { // the decoder would name only its first byte
			err = fmt.Errorf("%q does not belong here", r)
		}
		return nil, fmt.Errorf("%s: not valid JSON: %w", position(data, at), err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: the file ends too soon: it was cut short", position(data, len(data)))
	}
	if rest := bytes.TrimSpace(data[decoder.InputOffset():]); len(rest) > 0 {
		return nil, fmt.Errorf("%s: text follows the end of the notebook", position(data, bytes.LastIndex(data, rest)))
	}
	if deeperThan(value, maxDepth) {
		return nil, fmt.Errorf("the JSON is nested more than %d deep", maxDepth)
	}
	return value, nil
}

// firstBadByte returns the offset at which data stops being the start of a JSON
// value. A decoder's own offset is only near that, since releases of Go differ
// over whether it counts the byte, or the rest of an escape sequence.
func firstBadByte(data []byte, near int) int {
	const margin = 16
	from, to := max(near-margin, 0), min(near+margin, len(data)-1)
	return from + sort.Search(to-from, func(k int) bool {
		err := json.NewDecoder(bytes.NewReader(data[:from+k+1])).Decode(new(json.RawMessage))
		return errors.As(err, new(*json.SyntaxError))
	})
}

func deeperThan(value any, limit int) bool {
	switch value := value.(type) {
	case Object:
		for _, item := range value {
			if deeperThan(item, limit-1) {
				return true
			}
		}
	case []any:
		for _, item := range value {
			if deeperThan(item, limit-1) {
				return true
			}
		}
	}
	return limit < 0
}

func position(data []byte, offset int) string {
	before := data[:offset]
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return fmt.Sprintf("line %d, column %d", bytes.Count(before, []byte("\n"))+1, utf8.RuneCount(line)+1)
}
