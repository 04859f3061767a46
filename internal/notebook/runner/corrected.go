package runner

import (
	"regexp"
	"slices"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/notebook"
)

// This file knows the few things that release 0.1.0 wrote differently, so that
// a notebook that it saved still passes.

var (
	// Its notes on problem files were not marked, so they are known by their words.
	unmarkedNote = regexp.MustCompile(`(?m)^((.*: )?(took the |left out |read the first |MATLAB rounds )|` +
		`.*( in another order than A: |; if that is wrong, )).*\n`)
	// In a table, it wrote a matrix with no entries as "(; ; )".
	emptyMatrix  = regexp.MustCompile(`\((; |… [\d,]+ more …)*\)|\d+ × \d+, empty`)
	tablePadding = regexp.MustCompile(`-{2,}| +`)
)

// withoutNilDisplays drops the "<nil>" that it showed for the error in display.Show(f()).
func withoutNilDisplays(outputs []notebook.Output) []notebook.Output {
	return slices.DeleteFunc(slices.Clone(outputs), func(o notebook.Output) bool {
		return o.Type == notebook.Display && len(o.Data) == 1 && o.Data["text/plain"] == "<nil>"
	})
}

// lastingText returns the part of an output that is the same in every release.
func lastingText(data display.Bundle) display.Bundle {
	text := data["text/plain"]
	if len(data) > 1 && emptyMatrix.MatchString(text) {
		text = tablePadding.ReplaceAllString(emptyMatrix.ReplaceAllString(text, "()"), " ")
	}
	return display.Bundle{"text/plain": text}
}
