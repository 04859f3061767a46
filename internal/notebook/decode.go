package notebook

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/display"
)

// fields takes the known keys out of a JSON object, which leaves the unknown
// ones. A missing or null key yields a zero value. The first key of the wrong
// type is kept in err.
type fields struct {
	rest Object
	err  error
}

func fieldsOf(value any) *fields {
	object, ok := value.(Object)
	if !ok {
		return &fields{err: fmt.Errorf("found %s where an object should be", kind(value))}
	}
	return &fields{rest: object}
}

func kind(value any) string {
	switch value := value.(type) {
	case Object:
		return "an object"
	case []any:
		return "a list"
	case string:
		return "a string"
	case nil:
		return "null"
	default:
		return fmt.Sprintf("%.20s", fmt.Sprint(value))
	}
}

func (f *fields) fail(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
}

func take[T any](f *fields, key, want string) T {
	value := f.rest[key]
	delete(f.rest, key)
	typed, ok := value.(T)
	if !ok && value != nil {
		f.fail("%q should be %s, not %s", key, want, kind(value))
	}
	return typed
}

func (f *fields) word(key string) string   { return take[string](f, key, "a string") }
func (f *fields) list(key string) []any    { return take[[]any](f, key, "a list") }
func (f *fields) object(key string) Object { return take[Object](f, key, "an object") }

func (f *fields) count(key string) *int {
	number := take[json.Number](f, key, "a number")
	if number == "" {
		return nil
	}
	n, err := strconv.Atoi(string(number))
	if err != nil || n < 0 {
		f.fail("%q should be a whole number from 0, not %s", key, kind(number))
	}
	return &n
}

func (f *fields) lines(key string) []string {
	if text, ok := f.rest[key].(string); ok {
		f.rest[key] = []any{text}
	}
	var lines []string
	for _, item := range take[[]any](f, key, "a string or a list of strings") {
		line, ok := item.(string)
		if !ok {
			f.fail("%q should hold strings, not %s", key, kind(item))
		}
		lines = append(lines, line)
	}
	return lines
}

func (f *fields) text(key string) string { return strings.Join(f.lines(key), "") }

func (f *fields) bundle(key string) display.Bundle {
	data := &fields{rest: f.object(key)}
	bundle := display.Bundle{}
	for _, mime := range slices.Sorted(maps.Keys(data.rest)) {
		if isJSON(mime) {
			bundle[mime] = string(appendJSON(nil, data.rest[mime], 0))
		} else {
			bundle[mime] = data.text(mime)
		}
	}
	if data.err != nil {
		f.fail("in %q, %w", key, data.err)
	}
	return bundle
}

func decodeNotebook(value any) (*Notebook, error) {
	f := fieldsOf(value)
	major, minor := f.count("nbformat"), f.count("nbformat_minor")
	switch {
	case f.err != nil:
		return nil, fmt.Errorf("not a notebook: %w", f.err)
	case major == nil:
		return nil, errors.New(`not a notebook: the JSON has no "nbformat"`)
	case *major < 4:
		return nil, fmt.Errorf(`nbformat %d is too old: convert it with "jupyter nbconvert --to notebook"`, *major)
	case *major > 4:
		return nil, fmt.Errorf("nbformat %d is not known: only 4 is", *major)
	case f.rest["cells"] == nil:
		return nil, errors.New(`not a notebook: the JSON has no "cells"`)
	}
	nb := &Notebook{Metadata: f.object("metadata"), unknown: f.rest}
	if minor != nil {
		nb.minor = *minor
	}
	for i, item := range f.list("cells") {
		cell, err := decodeCell(item)
		if err != nil {
			return nil, fmt.Errorf("cell %d: %w", i+1, err)
		}
		nb.Cells = append(nb.Cells, cell)
	}
	if f.err != nil {
		return nil, f.err
	}
	nb.repairIDs()
	return nb, nil
}

func decodeCell(value any) (Cell, error) {
	f := fieldsOf(value)
	cell := Cell{Type: f.word("cell_type"), ID: f.word("id"), Metadata: f.object("metadata"), unknown: f.rest}
	if tags := cell.Metadata["tags"]; tags != nil {
		// Tags that could not be read would silently change how the cell runs.
		items, ok := tags.([]any)
		if !ok || slices.ContainsFunc(items, func(tag any) bool { _, ok := tag.(string); return !ok }) {
			f.fail(`"tags" should be a list of strings`)
		}
	}
	switch cell.Type {
	case "":
		f.fail(`there is no "cell_type"`)
	case Markdown, Raw:
		cell.Source = f.text("source")
		if files := f.object("attachments"); files != nil {
			attachments := &fields{rest: files}
			cell.Attachments = map[string]display.Bundle{}
			for _, name := range slices.Sorted(maps.Keys(files)) {
				cell.Attachments[name] = attachments.bundle(name)
			}
			if attachments.err != nil {
				f.fail("attachments: %w", attachments.err)
			}
		}
	case Code:
		cell.Source, cell.Count = f.text("source"), f.count("execution_count")
		for i, item := range f.list("outputs") {
			output, err := decodeOutput(item)
			if err != nil {
				f.fail("output %d: %w", i+1, err)
			}
			cell.Outputs = append(cell.Outputs, output)
		}
	}
	return cell, f.err
}

func decodeOutput(value any) (Output, error) {
	f := fieldsOf(value)
	output := Output{Type: f.word("output_type"), unknown: f.rest}
	switch output.Type {
	case "":
		f.fail(`there is no "output_type"`)
	case Stream:
		output.Name, output.Text = f.word("name"), f.text("text")
	case Error:
		output.Name, output.Text, output.Traceback = f.word("ename"), f.word("evalue"), f.lines("traceback")
	case Result:
		output.Count = f.count("execution_count")
		fallthrough
	case Display:
		output.Data, output.Metadata = f.bundle("data"), f.object("metadata")
	}
	return output, f.err
}
