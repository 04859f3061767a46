// Package split parses a cell, in which imports, declarations and statements
// may come in any order. Each kind is parsed from a copy of the cell with the
// others blanked out, so every node keeps the position that the user gave it.
package split

import (
	"bytes"
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"strings"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
)

// A Cell is a parsed cell.
type Cell struct {
	source.File
	Program bool // it has a package clause
	Imports []*ast.ImportSpec
	Decls   []ast.Decl // functions, methods, types and constants
	Stmts   []ast.Stmt // with the var declarations
}

// wrappers holds the text that makes a Go file of each kind of segment.
var wrappers = [...]struct{ before, after string }{
	Statement:     {"package p;func _(){\n", "\n}"},
	Declaration:   {"package p\n", "\n"},
	Import:        {"package p\n", "\n"},
	PackageClause: {"", "\n"},
}

// Parse parses a cell. After a syntax error, which is a [source.Errors] that
// holds the first fault, it still returns what it could read.
func Parse(file source.File) (*Cell, error) {
	cell := &Cell{File: file}
	o := scan(file.Text)
	var first *source.Error
	report := func(offset int, message string) {
		if pos := file.Pos(offset); first == nil || pos < first.Pos {
			first = &source.Error{Pos: pos, Message: "syntax error: " + message}
		}
	}
	if o.stray != nil {
		report(o.stray.offset, "unexpected "+o.stray.token.String())
	}
	for kind := range Kind(len(wrappers)) {
		text := only(kind, file.Text, o.segments)
		if text == nil {
			continue
		}
		tree, faults := parse(kind, text, file.Pos(0))
		cell.take(kind, tree)
		for _, fault := range faults {
			offset := max(fault.Pos.Offset-len(wrappers[kind].before), 0)
			switch {
			case offset < len(file.Text):
				report(offset, fault.Msg)
			case first != nil:
			case len(o.open) > 0:
				open := o.open[len(o.open)-1]
				report(open.offset, "this "+open.token.String()+" is never closed")
			default:
				expected, _, _ := strings.Cut(fault.Msg, ", found")
				report(len(file.Text), expected+" at the end of the cell")
			}
		}
	}
	if first != nil {
		return cell, source.Errors{*first}
	}
	return cell, nil
}

// only returns code with the segments of other kinds blanked out, or nil if
// there are none of this kind.
func only(kind Kind, code string, segments []Segment) []byte {
	var text []byte
	for _, s := range segments {
		if s.Kind != kind {
			continue
		}
		if text == nil {
			text = bytes.Repeat([]byte{' '}, len(code))
			for i := range text {
				if code[i] == '\n' {
					text[i] = '\n'
				}
			}
		}
		copy(text[s.Start:s.End], code[s.Start:s.End])
	}
	// A byte-order mark is legal only at the start of a file, where it no longer is.
	if mark := []byte("\ufeff"); bytes.HasPrefix(text, mark) {
		copy(text, bytes.Repeat([]byte{' '}, len(mark)))
	}
	return text
}

// parse wraps text and parses it so that its first byte is at start.
func parse(kind Kind, text []byte, start token.Pos) (*ast.File, scanner.ErrorList) {
	w := wrappers[kind]
	files := token.NewFileSet()
	files.AddFile("", int(start)-len(w.before)-1, 0)
	wrapped := append(append([]byte(w.before), text...), w.after...)
	tree, err := parser.ParseFile(files, "", wrapped, parser.ParseComments|parser.SkipObjectResolution|parser.AllErrors)
	var faults scanner.ErrorList
	errors.As(err, &faults)
	return tree, faults
}

func (c *Cell) take(kind Kind, tree *ast.File) {
	switch kind {
	case PackageClause:
		c.Program = true
	case Import:
		c.Imports = tree.Imports
	case Declaration:
		c.Decls = tree.Decls
	case Statement:
		if len(tree.Decls) == 0 {
			return
		}
		wrapper, ok := tree.Decls[0].(*ast.FuncDecl)
		if !ok || wrapper.Body == nil {
			return
		}
		for _, stmt := range wrapper.Body.List {
			if _, empty := stmt.(*ast.EmptyStmt); !empty {
				c.Stmts = append(c.Stmts, stmt)
			}
		}
	}
}

// IsExpression reports whether the cell is one expression and nothing else.
func (c *Cell) IsExpression() bool {
	if c.Program || len(c.Imports)+len(c.Decls) > 0 || len(c.Stmts) != 1 {
		return false
	}
	_, ok := c.Stmts[0].(*ast.ExprStmt)
	return ok
}
