package runner

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

func code(source string, tags ...string) notebook.Cell {
	return notebook.Cell{Type: notebook.Code, Source: source, Metadata: notebook.Tags(tags...)}
}

func saved(cell notebook.Cell, outputs ...notebook.Output) notebook.Cell {
	cell.Outputs, cell.Count = outputs, new(99)
	return cell
}

func stdout(text string) notebook.Output {
	return notebook.Output{Type: notebook.Stream, Name: "stdout", Text: text}
}

func plain(text string) display.Bundle { return display.Bundle{"text/plain": text} }

// summary gives each cell's count and outputs as one line.
func summary(nb *notebook.Notebook) (lines []string) {
	for _, cell := range nb.Cells {
		line := "-"
		if cell.Count != nil {
			line = fmt.Sprint(*cell.Count)
		}
		for _, output := range cell.Outputs {
			if output.Type == notebook.Error {
				line += " error"
			} else {
				line += " " + output.PlainText()
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func TestTagsAndFailure(t *testing.T) {
	nb := notebook.New(
		code("x := 2"),
		saved(code("x = 100", "skip-execution"), stdout("kept")),
		code(" \n"),
		code(`panic("expected")`, "raises-exception"),
		code("x", "raises-exception"),
		code("fmt.Print(x + 1)\npanic(\"unexpected\")"),
		saved(code("x + 2"), stdout("stale")),
	)
	before := string(nb.Bytes())
	report, err := RunFresh(t.Context(), nb, Options{})
	assert.ErrorContains(t, err, "cell 6 (id cell-6) failed:")
	assert.ErrorContains(t, err, "unexpected")
	assert.Equal(t, []string{"1", "99 kept", "-", "2 error", "3 2", "4 3 error", "-"}, summary(report.Notebook))
	assert.Equal(t, before, string(nb.Bytes()), "the input changed")

	report, err = RunFresh(t.Context(), nb, Options{AllowErrors: true})
	require.NoError(t, err)
	assert.Equal(t, "5 4", summary(report.Notebook)[6])
}

func TestTimeoutEndsTheRunWhateverTheTags(t *testing.T) {
	nb := notebook.New(code("for {}", "raises-exception"), code("1"))
	report, err := RunFresh(t.Context(), nb, Options{Timeout: 50 * time.Millisecond, AllowErrors: true})
	assert.EqualError(t, err, "cell 1 (id cell-1) timed out after 50ms")
	assert.Equal(t, []string{"1 error", "-"}, summary(report.Notebook))
}

func TestInputFailsAtOnce(t *testing.T) {
	report, err := RunFresh(t.Context(), notebook.New(code("var n int\n_, err := fmt.Scan(&n)\nerr != nil")), Options{AllowErrors: true})
	require.NoError(t, err)
	assert.Regexp(t, `cannot ask for input\s+true$`, summary(report.Notebook)[0])
}

func TestOtherLanguagesAreRefused(t *testing.T) {
	nb := notebook.New()
	nb.Metadata = notebook.Object{"kernelspec": notebook.Object{"name": "python3", "language": "python"}}
	_, err := Run(t.Context(), nil, nb, Options{})
	assert.ErrorContains(t, err, `language is "python"`)
}

// A script is a session whose cells act on the front end directly, in ways that depend on timing in a real one.
type script map[string]func(repl.Frontend)

func (s script) Execute(_ context.Context, code string, _ int, fe repl.Frontend) (display.Bundle, error) {
	s[code](fe)
	return nil, nil
}

func (script) Evaluate(context.Context, string) (display.Bundle, error) { return nil, &repl.Error{} }

func TestTimingLeavesNoTrace(t *testing.T) {
	run := func(cell func(repl.Frontend)) string {
		report, err := Run(t.Context(), script{"cell": cell}, notebook.New(code("cell")), Options{})
		require.NoError(t, err)
		return string(report.Notebook.Bytes())
	}
	fast := run(func(fe repl.Frontend) { fe.Stream("stdout", "one\ntwo\n") })
	slow := run(func(fe repl.Frontend) {
		fe.Stream("stdout", "on")
		fe.Stream("stdout", "e\nt")
		fe.Display(progressID+"-1", plain("10%"))
		fe.Update(progressID+"-1", plain("90%"))
		fe.Stream("stdout", "wo\n")
	})
	assert.Equal(t, fast, slow)
	assert.Contains(t, fast, `"two\n"`)
}

func TestUpdatesAndClears(t *testing.T) {
	report, err := Run(t.Context(), script{
		"show":  func(fe repl.Frontend) { fe.Display("id", plain("old")); fe.Stream("stdout", "after") },
		"clear": func(fe repl.Frontend) { fe.Stream("stdout", "gone"); fe.Clear(false); fe.Update("id", plain("new")) },
		"wait": func(fe repl.Frontend) {
			fe.Stream("stdout", "frame 1")
			fe.Clear(true)
			fe.Stream("stdout", "frame 2")
			fe.Clear(true)
		},
	}, notebook.New(code("show"), code("clear"), code("wait")), Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"1 new after", "2", "3 frame 2"}, summary(report.Notebook))
}

func TestInterruption(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Run(ctx, script{"stop": func(repl.Frontend) { cancel() }}, notebook.New(code("stop"), code("never")), Options{AllowErrors: true})
	assert.ErrorIs(t, err, context.Canceled)
	assert.ErrorContains(t, err, "cell 1 (id cell-1) was interrupted")
}

func changes(t *testing.T, cells ...notebook.Cell) []string {
	report, err := RunFresh(t.Context(), notebook.New(cells...), Options{})
	require.NoError(t, err)
	return report.Changes()
}

func TestWhatIsNoChange(t *testing.T) {
	blank := notebook.Output{Type: notebook.Display, Data: plain("")}
	assert.Empty(t, changes(t,
		saved(code(`fmt.Print("ab\n")`), stdout("a"), blank, stdout("b\n")),
		saved(code(`fmt.Print("10%\r99%")`), stdout("99%")),
		saved(code(`fmt.Print("\xff")`), stdout("\ufffd")),
		saved(code("6 * 7"), notebook.Output{Type: notebook.Result, Count: new(99), Data: display.Render(42)}),
		saved(code("1", "nbval-ignore-output"), stdout("anything")),
		saved(code("1", "skip-execution"), stdout("anything")),
	))
}

func TestNotesAreNoChange(t *testing.T) {
	stderr := func(text string) notebook.Output {
		return notebook.Output{Type: notebook.Stream, Name: "stderr", Text: text}
	}
	assert.Empty(t, changes(t,
		saved(code(`fmt.Print("ab")`), stdout("a"), stderr("note: since withdrawn\n"), stdout("b")),
		saved(code("const k = 1\nfunc f() int { return k }")),
		saved(code(`const k = "one"`)),
		saved(code(`print("open")`), stderr("open\nnote: on a line of its own\n")),
	))
	assert.Len(t, changes(t,
		saved(code(`fmt.Println("note: new")`), stdout("note: old\n")),
		saved(code(`println("footnote: new")`), stderr("footnote: old\n")),
	), 2)
}

func TestOnlyTheTextOfAnotherReleaseMustBeTheSame(t *testing.T) {
	result := func(text string, metadata notebook.Object) notebook.Cell {
		return saved(code(`display.Bundle{"text/plain": "t", "text/html": "new"}`),
			notebook.Output{Type: notebook.Result, Data: display.Bundle{"text/plain": text, "text/html": "old"}, Metadata: metadata})
	}
	report, err := RunFresh(t.Context(), notebook.New(
		result("t", nil),
		result("t", notebook.Object{version.Key: "0.1.9"}),
		result("t", notebook.Object{version.Key: version.Number}),
		result("other", nil),
	), Options{})
	require.NoError(t, err)
	assert.Regexp(t, `^\[cell 1 .* cell 2 [^\n]*\]$`, fmt.Sprint(report.Restyled()))
	require.Len(t, report.Changes(), 2)
	assert.Regexp(t, `(?s)^\[cell 3 .*cell 4 `, fmt.Sprint(report.Changes()))
	assert.Equal(t, notebook.Object{version.Key: version.Number}, report.Notebook.Cells[0].Outputs[0].Metadata)
}

func TestEveryChangedCellHasADiff(t *testing.T) {
	long := strings.Repeat("x", 1000)
	got := changes(t,
		saved(code("fmt.Println(1)\nfmt.Println(3)"), stdout("1\n2\n")),
		saved(code(`fmt.Print("same")`), stdout("same")),
		saved(code(`display.Bundle{"text/plain": "t", "text/html": "<p><b>new</b></p>"}`),
			notebook.Output{Type: notebook.Result, Data: display.Bundle{"text/plain": "t", "text/html": "<p><b>old</b></p>"},
				Metadata: notebook.Object{version.Key: version.Number}}),
		code("7"),
		saved(code(`panic("new")`, "raises-exception"), notebook.Output{Type: notebook.Error, Name: "Old", Text: "old"}),
		saved(code(`fmt.Println("`+long+`new")`), stdout(long+"old\n")),
		saved(code(`for i := range 5000 { fmt.Println("new", i) }`), stdout(strings.Repeat("old\n", 5000))),
	)
	require.Len(t, got, 6)
	assert.Equal(t, "cell 1 (id cell-1): fmt.Println(1)\n--- saved\n+++ now\n@@ -1,3 +1,3 @@\n [stdout]\n 1\n-2\n+3\n", got[0])
	assert.Contains(t, got[1], "-<b>old</b>↩\n+<b>new</b>↩\n")
	assert.Contains(t, got[2], "+[result]\n+7\n")
	assert.Contains(t, got[3], "-Old: old\n")
	assert.Regexp(t, "\n-…x+old\n\\+…x+new\n", got[4])
	assert.Contains(t, got[5], "-old\n… 4980 more lines\n+new 0\n")
	assert.Less(t, len(got[5]), 2000)
}
