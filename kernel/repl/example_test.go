package repl_test

import (
	"context"
	"fmt"
	"io"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

// terminal is a front end that prints plain text.
type terminal struct{}

func (terminal) Stream(_, text string)                         { fmt.Print(text) }
func (terminal) Display(_ string, data display.Bundle)         { fmt.Println(data["text/plain"]) }
func (terminal) Update(string, display.Bundle)                 {}
func (terminal) Clear(bool)                                    {}
func (terminal) Input(context.Context, string) (string, error) { return "", io.EOF }

func ExampleSession_Execute() {
	session, err := repl.New()
	if err != nil {
		panic(err)
	}
	defer func() { _ = session.Close() }()

	for i, cell := range []string{
		"x, y := 0, 1\nfor range 3 { x, y = max(x+2, y+5), max(x+3, y+3) }",
		"x / (y - 12)",
		"fmt.Println(x)\ny",
	} {
		if result, err := session.Execute(context.Background(), cell, i+1, terminal{}); err != nil {
			fmt.Println(err)
		} else if result != nil {
			fmt.Println(result["text/plain"])
		}
	}
	// Output:
	// Panic: In [2]:1:3: runtime error: integer divide by zero
	// 14
	// 12
}
