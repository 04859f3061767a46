package repl

import (
	"context"

	"github.com/tropkernel/tropkernel/display"
)

// A Frontend receives the output of one cell and supplies its input. A Session
// calls it from one goroutine at a time, in the order of the cell's output.
type Frontend interface {
	// Stream shows text, already batched and capped, on "stdout" or "stderr".
	Stream(name, text string)
	// Display shows a value. A non-empty id lets Update replace it.
	Display(id string, data display.Bundle)
	// Update replaces every display that has the id.
	Update(id string, data display.Bundle)
	// Clear removes the cell's output, at once or when new output arrives.
	Clear(wait bool)
	// Input asks the user for a line, which it returns without a newline. It
	// fails at once if the front end cannot ask.
	Input(ctx context.Context, prompt string) (string, error)
}

// An Error is the failure of a cell, in the form that Jupyter shows.
type Error struct {
	Name      string   // the kind of failure, such as "CompileError" or "Interrupted"
	Message   string   // the cause, with its place in the cell
	Traceback []string // lines of plain text to show, never empty
}

func (e *Error) Error() string { return e.Name + ": " + e.Message }

// A Completion offers replacements for the bytes code[Start:End] of a cell.
type Completion struct {
	Start, End int
	Matches    []Match
}

// A Match is one offer of a Completion.
type Match struct {
	Text      string
	Kind      string // "function", "variable", "constant", "type", "module", "property", "keyword" or "magic"
	Signature string
}
