package repl

import (
	"fmt"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/spell"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/advice"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/compile/source"
)

// firstCommands are those that the value of an unknown command's error lists.
// Saved notebooks hold that value, so later commands appear only in the traceback.
var firstCommands = []string{"%help", "%who", "%reset", "%time", "%%solve", "%%explain"}

func (call *invocation) unknownCommand(line commandLine) *Error {
	var all []string
	for _, c := range commands() {
		all = append(all, c.name)
	}
	name := line.code[line.start:line.end]
	fault := source.Error{Message: notAmong(name, all), Summary: notAmong(name, firstCommands)}
	failure := call.place("UsageError", line.start, fault)
	failure.Traceback = append(failure.Traceback, advice.HintsFor(fault.Message)...)
	return failure
}

func notAmong(name string, names []string) string {
	bare := make([]string, len(names))
	for i, known := range names {
		bare[i] = strings.TrimLeft(known, "%")
	}
	guess := ""
	if meant, ok := findCommand(spell.Nearest(strings.TrimLeft(name, "%"), bare)); ok {
		guess = " (did you mean " + meant.name + "?)"
	}
	return fmt.Sprintf("unknown command %s%s; the commands are %s", name, guess, strings.Join(names, ", "))
}
