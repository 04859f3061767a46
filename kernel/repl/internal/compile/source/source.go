// Package source keeps the text of a session's cells, so that every stage can
// report a fault at the place where the user wrote it.
package source

import (
	"fmt"
	"go/token"
	"strings"
	"sync"
	"unicode/utf8"
)

// Margin is the number of positions kept free on each side of a cell, for the
// text that a parser needs around it.
const Margin = 32

// A Set gives positions to cells. It is safe for concurrent use.
type Set struct {
	// Files also holds library code, which is no cell.
	Files *token.FileSet

	mu    sync.Mutex
	texts map[*token.File]string
}

// NewSet returns an empty set.
func NewSet() *Set {
	return &Set{Files: token.NewFileSet(), texts: map[*token.File]string{}}
}

// A File is the text of one cell.
type File struct {
	Text string
	file *token.File
}

// Add registers a cell under a name such as "In [3]".
func (s *Set) Add(name, text string) File {
	file := s.Files.AddFile(name, s.Files.Base()+Margin, len(text)+Margin)
	lines := []int{0}
	for offset := range len(text) {
		if text[offset] == '\n' {
			lines = append(lines, offset+1)
		}
	}
	file.SetLines(lines)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.texts[file] = text
	return File{text, file}
}

// Remove forgets a cell to which nothing refers.
func (s *Set) Remove(f File) {
	s.Files.RemoveFile(f.file)
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.texts, f.file)
}

// Pos returns the position of a byte offset in the cell.
func (f File) Pos(offset int) token.Pos { return token.Pos(f.file.Base() + offset) }

// Slice returns the cell's text between two positions.
func (f File) Slice(from, to token.Pos) string {
	start := min(max(int(from)-f.file.Base(), 0), len(f.Text))
	return f.Text[start:min(max(int(to)-f.file.Base(), start), len(f.Text))]
}

// A Place is a position as the user sees it.
type Place struct {
	Cell         string
	Line, Column int    // from 1; the column counts characters
	Text         string // the whole line
}

// Place finds a position. It reports false for one that is in no cell.
func (s *Set) Place(pos token.Pos) (Place, bool) {
	file := s.Files.File(pos)
	s.mu.Lock()
	text, ok := s.texts[file]
	s.mu.Unlock()
	if !ok {
		return Place{}, false
	}
	offset := min(file.Offset(pos), len(strings.TrimRight(text, " \t\r\n")))
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	return Place{
		Cell:   file.Name(),
		Line:   strings.Count(text[:start], "\n") + 1,
		Column: utf8.RuneCountInString(text[start:offset]) + 1,
		Text:   strings.TrimSuffix(line, "\r"),
	}, true
}

// An Error is a reason not to run a cell.
type Error struct {
	Pos     token.Pos
	Message string
	// Summary, if not empty, stands for Message as the error's value. Saved
	// notebooks are checked by that, so it keeps the wording that was released.
	Summary string
}

// Errorf returns an Error at pos.
func Errorf(pos token.Pos, format string, args ...any) Error {
	return Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// Errors lists what is wrong with a cell. As an error it is never empty.
type Errors []Error

func (list Errors) Error() string { return list[0].Message }
