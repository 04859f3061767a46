package runner

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/aymanbagabas/go-udiff"

	"github.com/tropkernel/tropkernel/internal/notebook"
)

// Bounds on the diff of one cell.
const (
	maxDiffLines = 80
	maxDiffWidth = 240
)

// diff shows how the outputs of a cell changed. The plain text is the easiest to
// read, so the other forms are shown only when it hides the change.
func diff(saved, now []notebook.Output) string {
	lines := udiff.Unified("saved", "now", transcript(saved, false), transcript(now, false))
	if lines == "" {
		lines = udiff.Unified("saved", "now", transcript(saved, true), transcript(now, true))
	}
	return shorten(lines)
}

// transcript writes outputs as lines, with all their forms or only the plain one.
func transcript(outputs []notebook.Output, allForms bool) string {
	var b strings.Builder
	for _, output := range outputs {
		switch output.Type {
		case notebook.Stream:
			fmt.Fprintf(&b, "[%s]\n%s", output.Name, output.Text)
			if !strings.HasSuffix(output.Text, "\n") {
				b.WriteString("\n[no newline at the end]\n")
			}
			continue
		case notebook.Error:
			fmt.Fprintf(&b, "[error]\n%s: %s\n", output.Name, output.Text)
			continue
		}
		label := strings.TrimSuffix(strings.TrimPrefix(output.Type, "execute_"), "_data")
		if !allForms {
			fmt.Fprintf(&b, "[%s]\n%s\n", label, output.Data["text/plain"])
			continue
		}
		for _, mime := range slices.Sorted(maps.Keys(output.Data)) {
			fmt.Fprintf(&b, "[%s, %s]\n%s\n", label, mime, readable(mime, output.Data[mime]))
		}
	}
	return b.String()
}

func readable(mime, content string) string {
	switch {
	case mime == "text/html", mime == "image/svg+xml":
		return strings.ReplaceAll(content, "><", ">↩\n<")
	case strings.HasPrefix(mime, "image/"), mime == "application/pdf":
		return fmt.Sprintf("%d bytes of base64, SHA-256 %x", len(content), sha256.Sum256([]byte(content)))
	}
	return content
}

// shorten bounds the number and the width of a diff's lines.
func shorten(text string) string {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	var b strings.Builder
	skipped := 0
	for i, line := range lines {
		// Each run of removed or added lines gets a share, so that both sides are seen.
		const run = maxDiffLines / 4
		inLongRun := i >= run && line != "" && !slices.ContainsFunc(lines[i-run:i], func(l string) bool { return !strings.HasPrefix(l, line[:1]) })
		if inLongRun || strings.Count(b.String(), "\n") >= maxDiffLines {
			skipped++
			continue
		}
		if skipped > 0 {
			fmt.Fprintf(&b, "… %d more lines\n", skipped)
			skipped = 0
		}
		b.WriteString(clip(line, firstDifference(lines, i)) + "\n")
	}
	if skipped > 0 {
		fmt.Fprintf(&b, "… %d more lines\n", skipped)
	}
	return b.String()
}

// firstDifference finds where a changed line departs from its neighbour on the
// other side of the diff.
func firstDifference(lines []string, i int) int {
	line, other := lines[i], ""
	switch {
	case strings.HasPrefix(line, "-") && i+1 < len(lines) && strings.HasPrefix(lines[i+1], "+"):
		other = lines[i+1]
	case strings.HasPrefix(line, "+") && i > 0 && strings.HasPrefix(lines[i-1], "-"):
		other = lines[i-1]
	}
	at := 1
	for at < len(line) && at < len(other) && line[at] == other[at] {
		at++
	}
	return at
}

// clip cuts a long line down to its first character and the part around the byte at focus.
func clip(line string, focus int) string {
	if utf8.RuneCountInString(line) <= maxDiffWidth {
		return line
	}
	if start := focus - maxDiffWidth/4; start > 1 {
		line = line[:1] + "…" + strings.ToValidUTF8(line[start:], "")
	}
	if runes := []rune(line); len(runes) > maxDiffWidth {
		return string(runes[:maxDiffWidth]) + "…"
	}
	return line
}
