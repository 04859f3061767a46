package notebook

import (
	"regexp"
	"strings"
)

// PlainText returns the output as a terminal user should read it: without
// colour codes, and with overwritten text gone.
func (o Output) PlainText() string {
	text := o.Data["text/plain"]
	switch o.Type {
	case Stream:
		text = Overwrite(o.Text)
	case Error:
		text = strings.Join(o.Traceback, "\n")
		if text == "" {
			text = o.Name + ": " + o.Text
		}
	}
	return colourCode.ReplaceAllString(text, "")
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[A-Za-z]")

// Overwrite applies the carriage returns and backspaces in a stream's text, as
// JupyterLab does before it shows or saves it.
func Overwrite(text string) string {
	if !strings.ContainsAny(text, "\r\b") {
		return text
	}
	var done strings.Builder
	var line []rune
	cursor := 0
	for _, r := range text {
		switch {
		case r == '\n':
			done.WriteString(string(line) + "\n")
			line, cursor = line[:0], 0
		case r == '\r':
			cursor = 0
		case r == '\b':
			if cursor > 0 {
				cursor--
				line = append(line[:cursor], line[cursor+1:]...)
			}
		case cursor < len(line):
			line[cursor] = r
			cursor++
		default:
			line = append(line, r)
			cursor++
		}
	}
	return done.String() + string(line)
}

// Coalesce returns the outputs without their accidents of timing: neighbouring
// pieces of one stream are joined, and the blank displays that finished
// progress bars leave behind are dropped.
func Coalesce(outputs []Output) []Output {
	var joined []Output
	var pieces []string // of the stream at the end of joined
	flush := func() {
		if len(pieces) > 0 {
			joined[len(joined)-1].Text, pieces = strings.Join(pieces, ""), nil
		}
	}
	for _, output := range outputs {
		if output.isBlank() {
			continue
		}
		if len(pieces) == 0 || output.Type != Stream || output.Name != joined[len(joined)-1].Name {
			flush()
			joined = append(joined, output)
		}
		if output.Type == Stream {
			pieces = append(pieces, output.Text)
		}
	}
	flush()
	return joined
}

func (o Output) isBlank() bool {
	for _, content := range o.Data {
		if content != "" {
			return false
		}
	}
	return o.Type == Display || o.Type == Stream && o.Text == ""
}
