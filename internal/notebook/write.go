package notebook

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/display"
)

// Bytes returns the notebook's file, laid out as Python's nbformat does it:
// sorted keys, an indent of one, and text as lists of lines.
func (nb *Notebook) Bytes() []byte {
	cells := make([]any, len(nb.Cells))
	for i, cell := range nb.Cells {
		cells[i] = cell.encode()
	}
	file := with(nb.unknown, Object{"cells": cells, "metadata": nb.Metadata, "nbformat": 4, "nbformat_minor": nb.minor})
	return append(appendJSON(nil, file, 0), '\n')
}

func with(unknown, known Object) Object {
	maps.Copy(known, unknown)
	return known
}

func (c Cell) encode() Object {
	object := with(c.unknown, Object{"cell_type": c.Type, "metadata": c.Metadata})
	if c.ID != "" {
		object["id"] = c.ID
	}
	switch c.Type {
	case Markdown, Raw:
		object["source"] = splitLines(c.Source)
		if c.Attachments != nil {
			files := Object{}
			for name, bundle := range c.Attachments {
				files[name] = encodeBundle(bundle)
			}
			object["attachments"] = files
		}
	case Code:
		outputs := make([]any, len(c.Outputs))
		for i, output := range c.Outputs {
			outputs[i] = output.encode()
		}
		object["source"], object["outputs"], object["execution_count"] = splitLines(c.Source), outputs, encodeCount(c.Count)
	}
	return object
}

func (o Output) encode() Object {
	object := with(o.unknown, Object{"output_type": o.Type})
	switch o.Type {
	case Stream:
		object["name"], object["text"] = o.Name, splitLines(o.Text)
	case Error:
		object["ename"], object["evalue"], object["traceback"] = o.Name, o.Text, list(o.Traceback)
	case Result:
		object["execution_count"] = encodeCount(o.Count)
		fallthrough
	case Display:
		object["data"], object["metadata"] = encodeBundle(o.Data), o.Metadata
	}
	return object
}

func encodeCount(count *int) any {
	if count == nil {
		return nil
	}
	return *count
}

func encodeBundle(bundle display.Bundle) Object {
	object := Object{}
	for mime, content := range bundle {
		object[mime] = content
		switch {
		case isJSON(mime):
			if value, err := parseJSON([]byte(content)); err == nil {
				object[mime] = value
			}
		case strings.HasPrefix(mime, "text/"), mime == "image/svg+xml", mime == "application/javascript":
			object[mime] = splitLines(content)
		}
	}
	return object
}

func list(items []string) []any {
	values := make([]any, len(items))
	for i, item := range items {
		values[i] = item
	}
	return values
}

// splitLines cuts text after each of the line ends that Python's
// str.splitlines knows.
func splitLines(text string) []any {
	var lines []any
	for text != "" {
		end := len(text)
		if i := strings.IndexAny(text, "\n\r\v\f\x1c\x1d\x1e\u0085\u2028\u2029"); i >= 0 {
			_, size := utf8.DecodeRuneInString(text[i:])
			if strings.HasPrefix(text[i:], "\r\n") {
				size = 2
			}
			end = i + size
		}
		lines, text = append(lines, text[:end]), text[end:]
	}
	return lines
}

// appendJSON is needed because encoding/json escapes characters that Python
// leaves alone, and writes a nil map or slice as null.
func appendJSON(b []byte, value any, depth int) []byte {
	switch value := value.(type) {
	case nil:
		return append(b, "null"...)
	case bool:
		return strconv.AppendBool(b, value)
	case int:
		return strconv.AppendInt(b, int64(value), 10)
	case json.Number:
		return append(b, value...)
	case string:
		return appendString(b, value)
	case []any:
		return appendItems(b, "[]", len(value), depth, func(b []byte, i int) []byte {
			return appendJSON(b, value[i], depth+1)
		})
	case Object:
		keys := slices.Sorted(maps.Keys(value))
		return appendItems(b, "{}", len(keys), depth, func(b []byte, i int) []byte {
			return appendJSON(append(appendString(b, keys[i]), ": "...), value[keys[i]], depth+1)
		})
	}
	panic(fmt.Sprintf("notebook: %T is not a JSON value", value))
}

func appendItems(b []byte, brackets string, n, depth int, item func([]byte, int) []byte) []byte {
	if n == 0 {
		return append(b, brackets...)
	}
	indent := "\n" + strings.Repeat(" ", depth+1)
	b = append(b, brackets[0])
	for i := range n {
		if i > 0 {
			b = append(b, ',')
		}
		b = item(append(b, indent...), i)
	}
	return append(append(b, indent[:depth+1]...), brackets[1])
}

func appendString(b []byte, text string) []byte {
	b = append(b, '"')
	for _, r := range text {
		switch i := strings.IndexRune("\"\\\b\f\n\r\t", r); {
		case i >= 0:
			b = append(b, '\\', `"\bfnrt`[i])
		case r < ' ':
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, '"')
}
