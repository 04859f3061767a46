package peers

import (
	"context"
	_ "embed" // for the script
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tropkernel/tropkernel/internal/dev/family"
)

// PolymakeProgram is the name of polymake's command.
const PolymakeProgram = "polymake"

//go:embed polymake.pl
var polymakeScript []byte

// Polymake solves the systems with the given polymake, which is slow to start
// and so is started once. With an error it returns the answers that came before it.
func Polymake(ctx context.Context, program string, systems []family.System) ([]Answer, error) {
	dir, err := os.MkdirTemp("", "polymake")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	script := filepath.Join(dir, "solve.pl")
	if err := os.WriteFile(script, polymakeScript, 0o600); err != nil {
		return nil, err
	}
	var input strings.Builder
	for _, s := range systems {
		entries := slices.Concat(family.Strings(slices.Concat(s.A, s.B), "-inf")...)
		fmt.Fprintln(&input, len(s.A), s.Cols(), strings.Join(entries, " "))
	}
	text, _, runErr := output(ctx, input.String(), program, "--no-config", "--script", script)
	answers, err := parsePolymake(text, systems)
	switch {
	case runErr != nil:
		err = runErr
	case err == nil && len(answers) < len(systems):
		err = fmt.Errorf("%s answered %d of %d systems", program, len(answers), len(systems))
	}
	return answers, err
}

func parsePolymake(text string, systems []family.System) (answers []Answer, err error) {
	var rays [][]int64
	for line := range strings.Lines(text) {
		switch kind, rest, _ := strings.Cut(strings.TrimSpace(line), " "); {
		case len(answers) == len(systems):
		case kind == "ray":
			ray, err := parseRay(strings.Fields(rest), "-inf", systems[len(answers)].Cols())
			if err != nil {
				return answers, fmt.Errorf("polymake: %w", err)
			}
			rays = append(rays, ray)
		case kind == "time":
			seconds, err := strconv.ParseFloat(rest, 64)
			if err != nil {
				return answers, fmt.Errorf("polymake: %w", err)
			}
			sortRays(rays)
			answers, rays = append(answers, Answer{rays, time.Duration(seconds * float64(time.Second))}), nil
		}
	}
	return answers, nil
}
