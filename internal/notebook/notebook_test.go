package notebook

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/dev/testenv"
)

// everything returns a file that Python's nbformat wrote, with every kind of cell and output.
func everything(t testing.TB) []byte {
	data, err := os.ReadFile("testdata/everything.ipynb")
	require.NoError(t, err)
	return data
}

func TestRewritingKeepsEveryByte(t *testing.T) {
	clean := everything(t)
	utf16 := func(order unicode.Endianness) []byte {
		data, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().Bytes(clean)
		require.NoError(t, err)
		return data
	}
	for name, data := range map[string][]byte{
		"clean": clean, "BOM": append([]byte("\ufeff"), clean...), "CRLF": bytes.ReplaceAll(clean, []byte("\n"), []byte("\r\n")),
		"UTF-16LE": utf16(unicode.LittleEndian), "UTF-16BE": utf16(unicode.BigEndian),
	} {
		nb, err := Parse(data)
		require.NoError(t, err, name)
		assert.Equal(t, string(clean), string(nb.Bytes()), name)
	}
}

func withCells(minor, cells string) []byte {
	return []byte(`{"nbformat": 4, "nbformat_minor": ` + minor + `, "cells": [` + cells + `]}`)
}

func TestFutureFormatIsKept(t *testing.T) {
	nb, err := Parse(withCells("9", `{"cell_type": "sql", "id": "q", "source": "select 1", "rows": 3},
		{"cell_type": "code", "id": "c", "owner": "me", "outputs": [{"output_type": "sound", "hertz": 440}]}`))
	require.NoError(t, err)
	assert.JSONEq(t, `{"nbformat": 4, "nbformat_minor": 9, "metadata": {}, "cells": [
		{"cell_type": "sql", "id": "q", "source": "select 1", "rows": 3, "metadata": {}},
		{"cell_type": "code", "id": "c", "owner": "me", "metadata": {}, "source": [], "execution_count": null,
		 "outputs": [{"output_type": "sound", "hertz": 440}]}]}`, string(nb.Bytes()))
}

func TestIDs(t *testing.T) {
	ids := func(minor, cells string) (list []string) {
		nb, err := Parse(withCells(minor, cells))
		require.NoError(t, err)
		nb.Insert(0, Cell{Type: Code, ID: "a"})
		for _, cell := range nb.Cells {
			list = append(list, cell.ID)
		}
		return list
	}
	assert.Equal(t, []string{"", ""}, ids("4", `{"cell_type": "raw"}`))
	assert.Equal(t, []string{"a", "b"}, ids("4", `{"cell_type": "raw", "id": "b"}`))
	assert.Equal(t, []string{"cell-5", "cell-2", "a", "cell-3", "cell-1", "cell-4"}, ids("5", `{"cell_type": "raw"},
		{"cell_type": "raw", "id": "a"}, {"cell_type": "raw", "id": "a"}, {"cell_type": "raw", "id": "cell-1"}, {"cell_type": "raw", "id": "no spaces"}`))
}

func TestErrorsNamePlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                "the file is empty",
		"<!DOCTYPE html>":    "this is a web page",
		"PK\x03\x04":         "this is a zip archive",
		"{\n \"é\": 1,\n x}": "line 3, column 2: not valid JSON",
		"{\n \"cells\": [":   "line 2, column 12: the file ends too soon",
		"{\n<<<<<<< HEAD\n":  "line 2, column 1: an unresolved merge conflict",
		`{"a": "\u12x4"}`:    "line 1, column 12: not valid JSON",
		`{"a": tru}`:         "line 1, column 10: not valid JSON",
		`[1, 2,]`:            "line 1, column 7: not valid JSON",
		"x":                  "line 1, column 1: not valid JSON",
		"{}\n{}":             "line 2, column 1: text follows the end",
		"{\n\"Gr\xf6\": 1}":  "line 2, column 4: byte 0xF6 is not UTF-8",
		"{“cells”: []}":      "line 1, column 2: not valid JSON: '“' does not belong here",
		"[1]":                "not a notebook: found a list",
		`{"A": [[1]]}`:       `not a notebook: the JSON has no "nbformat"`,
		`{"nbformat": 3}`:    "nbformat 3 is too old",
		`{"nbformat": 5}`:    "nbformat 5 is not known",
		`{"nbformat": 4}`:    `the JSON has no "cells"`,
		strings.Repeat("[", 300) + strings.Repeat("]", 300): "nested more than 200 deep",
	} {
		_, err := Parse([]byte(text))
		assert.ErrorContains(t, err, want)
	}
	for cell, want := range map[string]string{
		`null`:                               "cell 2: found null where an object should be",
		`{}`:                                 `cell 2: there is no "cell_type"`,
		`{"cell_type": "code", "source": 1}`: `cell 2: "source" should be a string or a list of strings, not 1`,
		`{"cell_type": "code", "execution_count": 1.5}`:                                                    `cell 2: "execution_count" should be a whole number from 0, not 1.5`,
		`{"cell_type": "code", "metadata": {"tags": "parameters"}}`:                                        `cell 2: "tags" should be a list of strings`,
		`{"cell_type": "code", "outputs": [{"output_type": "display_data", "data": {"text/plain": [1]}}]}`: `cell 2: output 1: in "data", "text/plain" should hold strings, not 1`,
	} {
		_, err := Parse(withCells("5", `{"cell_type": "raw"}, `+cell))
		assert.EqualError(t, err, want)
	}
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.ipynb")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	require.NoError(t, os.Truncate(path, maxSize+1))
	_, err := ReadFile(path)
	assert.EqualError(t, err, "cannot read "+path+": the file is larger than 256 MiB, the limit for a notebook")
}

func TestPythonAcceptsAndWouldWriteTheSame(t *testing.T) {
	python := testenv.Python(t, "nbformat")
	nb := New(Cell{Type: Markdown}, Cell{Type: Code, Source: "a\rb\u0085c\xff", Outputs: []Output{
		{Type: Stream, Name: "stdout", Text: "\x00\x1b[0m\u2029\""},
		{Type: Error},
		{Type: Result},
		{Type: Display, Data: display.Bundle{"application/json": `{"z":1,"a":[]}`, "application/x+json": "not JSON", "text/html": "<b>\n"}},
	}})
	cmd := exec.CommandContext(t.Context(), python, "-X", "utf8", "-W", "error", "-c", `import json, sys, nbformat
text = sys.stdin.read()
nbformat.validate(json.loads(text))
sys.stdout.buffer.write((nbformat.writes(nbformat.reads(text, 4)) + "\n").encode())`)
	cmd.Stdin = bytes.NewReader(nb.Bytes())
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Equal(t, string(out), string(nb.Bytes()))
}

func TestOverwrite(t *testing.T) {
	assert.Equal(t, "done 50%\nac\nx\n", Overwrite("wait 10%\rwait 50%\rdone\nab\bc\r\n\bx\n"))
}

func FuzzParse(f *testing.F) {
	f.Add(everything(f))
	f.Add(withCells("2", `{"cell_type": "code", "source": "1", "outputs": [{"output_type": "error"}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		nb, err := Parse(data)
		if err != nil {
			return
		}
		written := nb.Bytes()
		again, err := Parse(written)
		require.NoError(t, err)
		require.Equal(t, string(written), string(again.Bytes()))
	})
}
