package repl

import (
	"regexp"
	"strings"
)

// A commandLine is the first command in a cell.
type commandLine struct {
	command
	known      bool
	start, end int // of its name as typed
	bodyStart  int
	args       []argument
	code       string // the whole cell
}

type argument struct {
	text   string
	offset int
}

var (
	commandPattern  = regexp.MustCompile(`^\x{feff}?(?:\s|//.*\n)*(%%?[\pL\pN_]*)(.*)`)
	argumentPattern = regexp.MustCompile(`//.*|\S+`)
	queryPattern    = regexp.MustCompile(`^(\?{0,2})\s*([\pL_%][\pL\pN_./%]*)(\?{0,2})$`)
)

// parseCommand finds the command that code starts with, after any line comments.
func parseCommand(code string) (line commandLine, ok bool) {
	if !strings.Contains(code, "%") {
		return line, false
	}
	match := commandPattern.FindStringSubmatchIndex(code)
	if match == nil {
		return line, false
	}
	line = commandLine{code: code, start: match[2], end: match[3], bodyStart: match[5]}
	if line.command, line.known = findCommand(code[line.start:line.end]); line.body == goAtOnce {
		line.bodyStart = line.end
	}
	for _, at := range argumentPattern.FindAllStringIndex(code[line.end:line.bodyStart], -1) {
		if text := code[line.end+at[0] : line.end+at[1]]; !strings.HasPrefix(text, "//") {
			line.args = append(line.args, argument{text, line.end + at[0]})
		}
	}
	return line, true
}

// rest returns the cell with all before the body blanked out, so that every
// position stays the user's.
func (line commandLine) rest() string {
	if line.bodyStart == 0 {
		return line.code
	}
	head := []byte(line.code[:line.bodyStart])
	for i, b := range head {
		if b != '\n' {
			head[i] = ' '
		}
	}
	return string(head) + line.code[line.bodyStart:]
}

// parseQuery recognises the cells name? and ?name. Two marks ask for the source too.
func parseQuery(code string) (name string, full, ok bool) {
	code = strings.TrimSpace(code)
	if !strings.HasPrefix(code, "?") && !strings.HasSuffix(code, "?") {
		return "", false, false
	}
	match := queryPattern.FindStringSubmatch(code)
	if match == nil {
		return "", false, false
	}
	return match[2], max(len(match[1]), len(match[3])) > 1, true
}
