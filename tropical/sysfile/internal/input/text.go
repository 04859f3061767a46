package input

import (
	"regexp"
	"strconv"
	"sync"
)

// Mapped applies f to each string.
func Mapped(list []string, f func(string) string) []string {
	result := make([]string, len(list))
	for i, s := range list {
		result[i] = f(s)
	}
	return result
}

// Repeated returns the first name that occurs twice.
func Repeated(names []string) (name string, found bool) {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			return name, true
		}
		seen[name] = true
	}
	return "", false
}

// Pattern compiles an expression when it is first used. Compiling them all at
// start-up would slow every kernel, most of which read no file.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// Head returns as much of a line as the patterns for its start need, so that a long one costs no more.
func Head(line string) string { return line[:min(len(line), 200)] }

// Atoi returns 0 for digits that are too many.
func Atoi(digits string) int {
	n, err := strconv.Atoi(digits)
	if err != nil {
		return 0
	}
	return n
}
