// Loops times the programs of loops.txtar as cells, on CPython and as compiled
// Go. It checks that all three print the same, and prints the ratios of their
// processor times, each less that of a program that does nothing.
//
//	go run ./internal/dev/loops
//	go run ./internal/dev/loops -runs 1 calls sorting
package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/tools/txtar"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

//go:embed loops.txtar
var archive []byte

// A loop is one algorithm in both languages.
type loop struct{ name, cell, python string }

// statementsMark parts a cell's declarations from its statements.
const statementsMark = "// statements\n"

func main() {
	runs := flag.Int("runs", 3, "how many runs to take the quickest of")
	python := flag.String("python", "python3", "the CPython to compare with")
	asCell := flag.Bool("cell", false, "only run standard input as a cell")
	flag.Parse()
	log.SetFlags(0)
	var err error
	if *asCell {
		err = runCell(os.Stdin, os.Stdout)
	} else {
		err = compare(os.Stdout, chosen(flag.Args()), *python, *runs)
	}
	if err != nil {
		log.Fatal("loops: ", err)
	}
}

// chosen returns the loops with the names, or all if there are none.
func chosen(names []string) []loop {
	var loops []loop
	for pair := range slices.Chunk(txtar.Parse(archive).Files, 2) {
		if name := strings.TrimSuffix(pair[0].Name, ".go"); len(names) == 0 || slices.Contains(names, name) {
			loops = append(loops, loop{name, string(pair[0].Data), string(pair[1].Data)})
		}
	}
	return loops
}

func compare(w io.Writer, loops []loop, python string, runs int) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "loops")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary, err := build(dir, loops)
	if err != nil {
		return err
	}
	version, _, err := run("", python, "--version")
	if err != nil {
		return err
	}
	// measure returns the times as a cell, on CPython and compiled.
	measure := func(l loop) (times [3]float64, err error) {
		commands := [3][]string{{l.cell, self, "-cell"}, {l.python, python, "-"}, {"", binary, l.name}}
		var printed [3]string
		for turn := range runs {
			for i, c := range commands {
				var took time.Duration
				if printed[i], took, err = run(c[0], c[1], c[2:]...); err != nil {
					return times, fmt.Errorf("%s: %w", l.name, err)
				}
				if turn == 0 || took.Seconds() < times[i] {
					times[i] = took.Seconds()
				}
			}
		}
		if printed[0] != printed[1] || printed[0] != printed[2] {
			return times, fmt.Errorf("%s: the cell, CPython and compiled Go print %q", l.name, printed)
		}
		return times, nil
	}
	idle, err := measure(loop{name: "nothing", cell: "_ = 0"})
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "| Loop | Cell, ms | ÷ %s | ÷ compiled Go |\n|---|--:|--:|--:|\n", strings.TrimSpace(version))
	overPython, overGo := 1.0, 1.0
	for _, l := range loops {
		times, err := measure(l)
		if err != nil {
			return err
		}
		for i := range times {
			times[i] = max(times[i]-idle[i], 1e-4)
		}
		fmt.Fprintf(w, "| %s | %.0f | %.2f | %.1f |\n", l.name, 1000*times[0], times[0]/times[1], times[0]/times[2])
		overPython, overGo = overPython*times[0]/times[1], overGo*times[0]/times[2]
	}
	root := 1 / float64(len(loops))
	fmt.Fprintf(w, "| geometric mean | | %.2f | %.1f |\n", math.Pow(overPython, root), math.Pow(overGo, root))
	return nil
}

// run returns what a program prints, and its processor time on all cores.
func run(input, program string, args ...string) (string, time.Duration, error) {
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", 0, err
	}
	return string(out), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), nil
}

// build compiles a program that runs the loop which its argument names.
func build(dir string, loops []loop) (binary string, err error) {
	var header, declarations, cases bytes.Buffer
	for _, l := range loops {
		before, statements, _ := strings.Cut(l.cell, statementsMark)
		for line := range strings.Lines(before) {
			if !strings.HasPrefix(line, "import ") {
				declarations.WriteString(line)
			} else if !strings.Contains(header.String(), line) {
				header.WriteString(line)
			}
		}
		fmt.Fprintf(&cases, "case %q:\n%s", l.name, statements)
	}
	text := fmt.Appendf(nil, "package main\nimport (\"fmt\"; \"os\")\n%s%sfunc main() {\nswitch os.Args[1] {\n%s}\n}\n",
		&header, &declarations, &cases)
	source, binary := filepath.Join(dir, "main.go"), filepath.Join(dir, "compiled.exe")
	if err := os.WriteFile(source, text, 0o600); err != nil {
		return "", err
	}
	_, _, err = run("", "go", "build", "-o", binary, source)
	return binary, err
}

func runCell(code io.Reader, out io.Writer) error {
	text, err := io.ReadAll(code)
	if err != nil {
		return err
	}
	session, err := repl.New()
	if err != nil {
		return err
	}
	_, err = session.Execute(context.Background(), string(text), 1, printer{out})
	return errors.Join(err, session.Close())
}

// A printer is a front end that shows only text.
type printer struct{ io.Writer }

func (p printer) Stream(_, text string)        { fmt.Fprint(p, text) }
func (printer) Display(string, display.Bundle) {}
func (printer) Update(string, display.Bundle)  {}
func (printer) Clear(bool)                     {}
func (printer) Input(context.Context, string) (string, error) {
	return "", errors.ErrUnsupported
}
