package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

const (
	example1 = "../../examples/example-1.json"
	example2 = "../../examples/example-2.json"
)

type commandResult struct {
	status         int
	stdout, stderr string
}

func runWithInput(stdin string, args ...string) commandResult {
	var stdout, stderr strings.Builder
	status := Run(args, strings.NewReader(stdin), &stdout, &stderr)
	return commandResult{status, stdout.String(), stderr.String()}
}

// answerTo returns what a command that must succeed prints.
func answerTo(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	r := runWithInput(stdin, args...)
	require.Equal(t, commandResult{exitAnswer, r.stdout, ""}, r, "%v", args)
	return r.stdout
}

// exactJSON decodes numbers as their text, since floats would hide a wrong last digit.
func exactJSON(t *testing.T, text string, into any) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	require.NoError(t, decoder.Decode(into), text)
}

func jsonObject(t *testing.T, text string) (object map[string]any) {
	t.Helper()
	exactJSON(t, text, &object)
	return object
}

func storedCases(t *testing.T, name string) (cases []map[string]any) {
	data, err := os.ReadFile(filepath.Join("../../tropical/testdata", name))
	require.NoError(t, err)
	exactJSON(t, string(data), &cases)
	require.NotEmpty(t, cases)
	return cases
}

func problemOf(t *testing.T, c map[string]any) string {
	text, err := json.Marshal(map[string]any{"A": c["A"], "B": c["B"]})
	require.NoError(t, err)
	return string(text)
}

func TestSolveStoredSystems(t *testing.T) {
	for _, c := range slices.Concat(storedCases(t, "systems.json"), storedCases(t, "paper.json")) {
		problem, want := problemOf(t, c), c["generators"].([]any)
		got := jsonObject(t, answerTo(t, problem, "solve", "-", "--format", "json"))
		require.Equal(t, c["regular"], got["regular"], c["name"])
		require.Equal(t, want, got["generators"], c["name"])
		require.Equal(t, fmt.Sprintf("{\"regular\": %v, \"count\": %d}\n", c["regular"], len(want)), answerTo(t, problem, "solve", "-", "--count"), c["name"])

		streamed := []any{}
		for k := 1; k <= 3; k++ {
			shard := fmt.Sprintf("%d/3", k)
			lines := slices.Collect(strings.Lines(answerTo(t, problem, "solve", "-", "--stream", "--shard", shard)))
			for _, line := range lines {
				var generator []any
				exactJSON(t, line, &generator)
				streamed = append(streamed, generator)
			}
			require.JSONEq(t, fmt.Sprintf(`{"regular": %v, "count": %d, "shard": %q}`, c["regular"], len(lines), shard),
				answerTo(t, problem, "solve", "-", "--count", "--shard", shard), c["name"])
		}
		require.ElementsMatch(t, want, streamed, c["name"])

		one := answerTo(t, problem, "solve", "-", "--one")
		require.Equal(t, c["regular"], jsonObject(t, one)["regular"], c["name"])
		if c["regular"] == true {
			system, err := sysfile.ParseSystem(problem)
			require.NoError(t, err)
			x, err := sysfile.ParseMatrix(one)
			require.NoError(t, err)
			require.True(t, x.IsRegular() && system.Holds(x), c["name"])
		}
	}
}

func TestSolvePrintsTheContract(t *testing.T) {
	const S = `{"regular": true, "generators": [[0, 0, null], [2, 2, 0]]`
	require.Equal(t, S+"}\n", answerTo(t, "", "solve", example1))
	for _, files := range [][]string{{"../../examples/example-1.txt"}, {"../../examples/example-1-A.csv", "../../examples/example-1-B.csv"}, {"-", "../../examples/example-1-B.csv"}} {
		require.Equal(t, S+`, "names": ["x1", "x2", "x3"]}`+"\n", answerTo(t, "[0 2 3; -Inf -1 3; 3 2 -1]", append([]string{"solve"}, files...)...))
	}
	for want, args := range map[string][]string{
		`{"regular": true, "generators": [[null, 0], ["3/10", 0]]}`:                           {`{"A": [[0, null]], "B": [[null, 0.3]]}`},
		`{"regular": true, "generators": [[0, null], [1, 0]]}`:                                {`{"A": [[0, null]], "B": [[null, 1]]}`, "--relation", ">="},
		`{"regular": true, "generators": [[1, 0]]}`:                                           {`{"A": [[0, null]], "B": [[null, 1]], "relation": "="}`},
		`{"regular": true, "generators": [[null, 1], [2, 1]], "semifield": "min-times"}`:      {`{"A": [[1, null]], "B": [[null, 2]]}`, "--semifield", "min-times"},
		`{"regular": true, "points": [[2]], "rays": [[0]]}`:                                   {`{"A": [[null]], "B": [[0]], "c": [2]}`},
		`{"regular": false, "generators": [], "dimension": 1}`:                                {`{"A": [[1]], "B": [[0]]}`},
		`{"regular": false, "unknowns": [1], "rows": [1], "weights": [0]}`:                    {`{"A": [[1]], "B": [[0]]}`, "--one"},
		`{"regular": true, "solution": [1, 0], "semifield": "min-plus", "names": ["a", "b"]}`: {"a = min(b + 1, b + 2)", "--one"},
		"regular,count\ntrue,2":         {"x <= y", "--count", "--format", "csv"},
		",\"point 1\",\"ray 1\"\nx,2,0": {"x >= 2", "--format", "csv"},
		",1\nx,0.5\ny,0":                {"x = y + 1/2", "--one", "--format", "csv"},
		"-inf,0\n0,0":                   {"[-oo,0,0,-oo]", "--format", "csv"},
		"Generators in shard 1 of 1: 2. The system has regular solutions.": {"x <= y", "--count", "--shard", "1/1", "--format", "text"},
	} {
		require.Equal(t, want+"\n", answerTo(t, args[0], append([]string{"solve", "-"}, args[1:]...)...))
	}
}

func TestWhatSolvePrintsReadsBack(t *testing.T) {
	problems := []string{
		`{"A": [[1]], "B": [[0]]}`,
		`{"A": [[null, "1/3", 0.5]], "B": [[1e30, null, -2]], "names": ["=x", "Den Haag", "1"]}`,
		`{"A": [[null, 1]], "B": [[2, null]], "semifield": "min-plus"}`,
		`{"A": [[0, "2^(1/3)"]], "B": [[3, 0]], "semifield": "max-times"}`,
		problemOf(t, storedCases(t, "paper.json")[1]),
	}
	for _, problem := range problems {
		system, err := sysfile.ParseSystem(problem)
		require.NoError(t, err)
		want, err := system.Solve()
		require.NoError(t, err)
		for _, name := range []string{"S.json", "S.csv", "S.tex"} {
			path := filepath.Join(t.TempDir(), name)
			require.Empty(t, answerTo(t, problem, "solve", "-", "--output", path))
			var opts []sysfile.Option
			if name == "S.csv" {
				opts = append(opts, sysfile.WithSemifield(system.A.Semifield()))
			}
			S, err := sysfile.ReadMatrix(path, opts...)
			require.NoError(t, err, problem)
			require.True(t, want.S.Equal(S), "%s as %s: %v", problem, name, S)
		}
	}
	path := filepath.Join(t.TempDir(), "S.jsonl")
	answerTo(t, "", "solve", example1, "--stream", "-o", path)
	S, err := sysfile.ReadMatrix(path)
	require.NoError(t, err)
	require.True(t, tropical.MaxPlus.MustParse("0 2; 0 2; . 0").Equal(S.Canonical()))
}

func TestPointsAndRaysReadBack(t *testing.T) {
	const problem = "x >= 2\ny >= x + 1/3"
	system, err := sysfile.ParseSystem(problem)
	require.NoError(t, err)
	want, err := system.Solve()
	require.NoError(t, err)
	for _, c := range []struct {
		format, name string
		want         tropical.Matrix
	}{
		{"json", "points", want.Points}, {"json", "rays", want.Rays},
		{"latex", "P", want.Points}, {"latex", "R", want.Rays},
		{"csv", "", want.Points.Join(want.Rays)},
	} {
		got, err := sysfile.ParseMatrix(answerTo(t, problem, "solve", "-", "--format", c.format), sysfile.WithName(c.name))
		require.NoError(t, err, c.format)
		require.True(t, c.want.Equal(got), "%s %s: %v", c.format, c.name, got)
	}
}

func TestEveryFormatOfEveryAnswer(t *testing.T) {
	const problem = `"<b>" + 1 <= y`
	for _, args := range [][]string{{"solve"}, {"solve", "--one"}, {"explain"}} {
		show := func(format string) string { return answerTo(t, problem, append(args, "-", "--format", format)...) }
		require.Contains(t, show("text"), "<b>")
		require.Contains(t, show("latex"), `\begin{array}`)
		page := show("html")
		require.Regexp(t, `(?s)^<!DOCTYPE html>.*<table.*&lt;b&gt;.*</html>\n$`, page)
		require.NotContains(t, page, "<script")
	}
	require.Contains(t, answerTo(t, "", "solve", example2, "--count", "--format", "text"), "16 generators")
}

func TestExplainPrintsThePapersExamples(t *testing.T) {
	for k, want := range storedCases(t, "paper.json") {
		got := jsonObject(t, answerTo(t, "", "explain", []string{example1, example2}[k]))
		for _, key := range []string{"regular", "generators", "refined A", "refined B"} {
			require.Equal(t, want[key], got[key], key)
		}
		candidates := got["candidates"].([]any)
		require.Len(t, candidates, len(want["candidates"].([]any)))
		for i, expected := range want["candidates"].([]any) {
			for theirs, ours := range map[string]string{"columns": "columns", "accepted": "accepted", "H": "H", "F": "F", "H*": "H*", "trace of H^n": "trace"} {
				require.Equal(t, expected.(map[string]any)[theirs], candidates[i].(map[string]any)[ours], ours)
			}
		}
	}
	explain := func(pruning, key string) []any {
		return jsonObject(t, answerTo(t, "", "explain", example2, "--pruning", pruning))[key].([]any)
	}
	require.Len(t, explain("none", "candidates"), 12)
	require.Len(t, explain("closure", "candidates"), 3)
	require.Len(t, explain("as-printed", "generators"), 12)
}

func TestExplainAgreesWithSolveOnAnAffineSystem(t *testing.T) {
	const problem = "max(x, 1) <= y + 1\nx + 1 >= y\n2 <= x <= 5"
	solved, explained := jsonObject(t, answerTo(t, problem, "solve", "-")), jsonObject(t, answerTo(t, problem, "explain", "-"))
	require.Greater(t, len(solved["points"].([]any)), 1)
	for _, key := range []string{"regular", "points", "rays", "names"} {
		require.Equal(t, solved[key], explained[key], key)
	}
}

func TestFlagsSettleAnAmbiguousFile(t *testing.T) {
	b := filepath.Join(t.TempDir(), "B.csv")
	require.NoError(t, os.WriteFile(b, []byte("B = [-Inf 0]"), 0o600))
	for a, flags := range map[string][]string{
		"1,125;-inf\n\n":              {"--decimal", "comma"},
		"0,1\n1.125,-inf":             {"--header", "yes"},
		"7,1.125,-inf":                {"--row-labels=yes"},
		"1.125:-inf":                  {"--separator", ":"},
		"\xe2\xf0,\xef\n1.125,-inf":   {"--encoding", "windows-1251"},
		",x,y\np,1.125,":              {"--sparse"},
		"B = [9/8 -Inf]\nA = [0 0]\n": {"--name", "B"},
	} {
		require.NotContains(t, runWithInput(a, "solve", "-", b).stdout, `"-9/8"`, a)
		require.Contains(t, answerTo(t, a, append([]string{"solve", "-", b}, flags...)...), `[[null, 0], ["-9/8", 0]]`, a)
	}
	r := runWithInput("Times\n1,2", "solve", "-", b)
	require.Equal(t, exitAnswer, r.status)
	require.Equal(t, "tropkernel: note: standard input, line 1: left out 1 line above the table, starting with \"Times\"\n", r.stderr)
}

func TestWrongUsageOfSolveAndExplain(t *testing.T) {
	for line, want := range map[string]string{
		"solve":                                 "name the file",
		"solve a b c":                           "not 3",
		"solve - -":                             "only one of the two",
		"solve - --format yaml":                 "use text, json, csv, latex or html",
		"solve - --semifield plus":              "max-plus",
		"solve - --relation <":                  "use le, ge or eq",
		"solve - --one --count":                 "only one of",
		"solve - --count --stream":              "only one of",
		"solve - --shard 1/2":                   "needs --stream or --count",
		"solve - --stream --shard 0/2":          "K from 1 to N",
		"solve - --stream --shard 3/2":          "K from 1 to N",
		"solve - --stream --shard 2":            "K from 1 to N",
		"solve - --stream --format latex":       "cannot print latex",
		"solve - --threads 0":                   "1 or more",
		"solve - --memory lots":                 "such as 500M",
		"solve - --separator ab":                "one character",
		"solve - --frobnicate":                  "unknown flag",
		"solve - -o S.xlsx":                     "cannot write .xlsx",
		"solve " + example1 + " -o " + example1: "would replace the input",
		"explain":                               "name the file",
		"explain - --format csv":                "use text, json, latex or html",
		"explain - --pruning some":              "as-printed",
		"explain - --max-candidates -1":         "1 or more",
	} {
		r := runWithInput("", strings.Fields(line)...)
		require.Equal(t, commandResult{exitUsage, "", r.stderr}, r, line)
		require.Contains(t, r.stderr, want, line)
	}
}

// wideProblem has far more generators than anyone can wait for.
func wideProblem(rows, cols int) string {
	entry := func(shift int) func(i, j int) tropical.Scalar {
		return func(i, j int) tropical.Scalar {
			return tropical.MaxPlus.Int((i*i*7919 + j*j*104729 + (i+shift)*(j+1)*(j+shift)*31) % 1000)
		}
	}
	return fmt.Sprintf("A = [%v]\nB = [%v]", tropical.MaxPlus.Build(rows, cols, entry(1)), tropical.MaxPlus.Build(rows, cols, entry(5)))
}

func TestFailuresPrintNoAnswerAndKeepTheOutputFile(t *testing.T) {
	dir := t.TempDir()
	output := filepath.Join(dir, "S.json")
	require.NoError(t, os.WriteFile(output, []byte("old"), 0o600))
	for want, args := range map[string][]string{
		"cannot read missing.json":                        {"", "solve", "missing.json"},
		"standard input: the input is empty":              {"", "solve", "-"},
		"standard input, line 1: B: row 1, column 1":      {`{"A": [[1]], "B": [["x"]]}`, "explain", "-"},
		"standard input, line 2, column 6":                {"x <= y\ny <= 2*x", "solve", "-"},
		"for min-plus use --semifield\n":                  {"[1,+oo]", "solve", "-"},
		"is max-plus, but min-plus was asked for":         {"", "solve", example1, "--semifield", "min-plus"},
		`"tropkernel solve" finds the same solutions`:     {"", "explain", example2, "--max-candidates", "8"},
		"(solve --stream), or raise the limit (--memory)": {wideProblem(8, 60), "solve", "-", "--memory", "1M", "--threads", "1"},
	} {
		for _, extra := range [][]string{nil, {"--output", output}} {
			r := runWithInput(args[0], slices.Concat(args[1:], extra)...)
			require.Equal(t, commandResult{exitFailure, "", r.stderr}, r, want)
			require.Contains(t, r.stderr, want)
		}
	}
	content, err := os.ReadFile(output)
	require.NoError(t, err)
	require.Equal(t, "old", string(content))
	files, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, files, 1)

	r := runWithInput(wideProblem(20, 200), "solve", "-", "--count", "-o", filepath.Join(dir, "missing", "S.json"))
	require.Equal(t, exitFailure, r.status)
	require.Contains(t, r.stderr, "cannot write")
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestAFullDiskFailsButAClosedPipeDoesNot(t *testing.T) {
	for _, flags := range []string{"--format=json", "--format=csv", "--format=text", "--format=latex", "--format=html", "--stream", "--count", "--one"} {
		for cause, want := range map[syscall.Errno]int{syscall.ENOSPC: exitFailure, syscall.EPIPE: exitAnswer} {
			var stderr strings.Builder
			require.Equal(t, want, Run([]string{"solve", example2, flags}, nil, failingWriter{cause}, &stderr), flags)
			require.Equal(t, want == exitFailure, stderr.Len() > 0, flags)
		}
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]int64{"100": 100, "2k": 2 << 10, "500MB": 500 << 20, "1.5GiB": 3 << 29, "1T": 1 << 40} {
		got, err := parseSize(1)(text)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
	for _, text := range []string{"", "0", "-1G", "1X", "99999999T"} {
		_, err := parseSize(1)(text)
		require.Error(t, err, text)
	}
}
