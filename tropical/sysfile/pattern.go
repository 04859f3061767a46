package sysfile

import (
	"regexp"
	"sync"
)

// pattern compiles an expression when it is first used. Compiling them all at
// start-up would slow every kernel, most of which read no file.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// head returns as much of a line as the patterns for its start need, so that a long one costs no more.
func head(line string) string { return line[:min(len(line), 200)] }
