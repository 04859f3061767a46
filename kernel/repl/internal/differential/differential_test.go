package differential

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/kernel/repl"
	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

var (
	programCount = flag.Int("programs", 20, "how many programs to generate")
	firstSeed    = flag.Uint64("seed", 1, "the seed of the first generated program")
	show         = flag.Bool("show", false, "print each generated program")
)

// batchSize bounds the memory of one build.
const batchSize = 200

func TestCorpus(t *testing.T) {
	archives, err := filepath.Glob("testdata/*.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, archives)
	for _, path := range archives {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			require.NoError(t, err)
			var programs []*program
			for _, file := range archive.Files {
				if p, err := newProgram(file.Name, string(file.Data)); assert.NoError(t, err) {
					programs = append(programs, p)
				}
			}
			compare(t, programs)
		})
	}
}

func TestGenerated(t *testing.T) {
	var seeds []uint64
	for i := range uint64(*programCount) {
		seeds = append(seeds, *firstSeed+i)
	}
	for batch := range slices.Chunk(seeds, batchSize) {
		var programs []*program
		for _, seed := range batch {
			text := generate(seed)
			if *show {
				fmt.Println(text)
			}
			p, err := newProgram(fmt.Sprint("seed-", seed), text)
			require.NoError(t, err, "the generator is wrong")
			programs = append(programs, p)
		}
		compare(t, programs)
	}
}

func compare(t *testing.T, programs []*program) {
	outputs, rejected, complaint := runCompiled(t, programs)
	if outputs == nil {
		// Many would mean that the fault is ours.
		require.LessOrEqual(t, len(rejectedPackage.FindAllString(complaint, -1)), 2, complaint)
		t.Run(programs[rejected].name, func(t *testing.T) { t.Skip("well typed, but go run says: ", complaint) })
		compare(t, slices.Concat(programs[:rejected], programs[rejected+1:]))
	}
	for i, want := range outputs {
		p := programs[i]
		t.Run(p.name, func(t *testing.T) {
			require.NotEmpty(t, want, "a program must print something")
			want = string([]rune(want)) // as a front end gets bytes that are not UTF-8
			// Midway, a function starts on yaegi and is hot after a few calls or turns.
			midway := fmt.Sprint(1 + len(p.source)%5)
			for _, mode := range [][2]string{{"yaegi", "never"}, {"fast", "0"}, {"midway", midway}} {
				t.Run(mode[0], func(t *testing.T) {
					t.Setenv(vm.HotVariable, mode[1])
					assertEachWayPrints(t, p, want)
				})
			}
		})
	}
}

func assertEachWayPrints(t *testing.T, p *program, want string) {
	t.Run("whole", func(t *testing.T) { assertPrints(t, newSession(t), want, []string{p.source}) })
	session, cells := newSession(t), p.cells()
	if t.Run("cells", func(t *testing.T) { assertPrints(t, session, want, cells) }) {
		t.Run("again", func(t *testing.T) { assertPrints(t, session, want, cells) })
	}
}

func newSession(t *testing.T) *repl.Session {
	session, err := repl.New()
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, session.Close()) })
	return session
}

func assertPrints(t *testing.T, session *repl.Session, want string, cells []string) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var out stdout
	for i, cell := range cells {
		var err error
		require.NotPanics(t, func() { _, err = session.Execute(ctx, cell, i+1, &out) }, cell)
		var failure *repl.Error
		if errors.As(err, &failure) && failure.Name == "Panic" && strings.HasSuffix(want, panicked) {
			out.WriteString(panicked)
			break
		}
		require.NoError(t, err)
	}
	assert.Equal(t, want, out.String())
}

// stdout is a front end that keeps only standard output.
type stdout struct{ strings.Builder }

func (s *stdout) Stream(name, text string) {
	if name == "stdout" {
		s.WriteString(text)
	}
}

func (*stdout) Display(string, display.Bundle) {}
func (*stdout) Update(string, display.Bundle)  {}
func (*stdout) Clear(bool)                     {}
func (*stdout) Input(context.Context, string) (string, error) {
	return "", errors.ErrUnsupported
}
