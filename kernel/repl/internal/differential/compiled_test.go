package differential

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/library/catalog/manifest"
)

// All programs of a batch are packages of one binary, since linking costs more
// than compiling. Each runs while it is initialised, between the two files
// below. A package named main cannot be imported, so they have a name that
// differs only in its last letter, which is put right in the output.
const (
	alias     = "maiq"
	separator = "\x00\x00program "
	panicked  = "\n(ended in a panic)"
	firstFile = "package " + alias + "\nimport \"fmt\"\nvar _, _ = fmt.Printf(\"%%s%%d\\n\", %q, %d)\n"
	lastFile  = "package " + alias + `
import "os"
func init() {
	ended := true
	defer func() {
		if recover(); ended {
			os.Stdout.WriteString(%q)
		}
	}()
	main()
	ended = !ended
}
`
	batchPath = manifest.Module + "/kernel/repl/internal/differential/testdata/batch"
)

var rejectedPackage = regexp.MustCompile(`(?m)^# ` + regexp.QuoteMeta(batchPath) + `/p(\d+)$`)

// runCompiled returns what each program prints under go run. If the compiler
// rejects one, as its own faults make it do with about one generated program in
// a thousand, it returns that one's index and the complaint instead.
func runCompiled(t *testing.T, programs []*program) (outputs []string, rejected int, complaint string) {
	// An overlay gives the files the same paths in every run, for the build cache.
	root, err := filepath.Abs(filepath.Join("testdata", "batch"))
	require.NoError(t, err)
	scratch, overlay := t.TempDir(), map[string]string{}
	add := func(name, content string) string {
		file := filepath.Join(scratch, fmt.Sprint(len(overlay)))
		require.NoError(t, os.WriteFile(file, []byte(content), 0o600))
		overlay[filepath.Join(root, name)] = file
		return file
	}
	main := "package main\n"
	for i, p := range programs {
		dir := fmt.Sprint("p", i)
		add(dir+"/a.go", fmt.Sprintf(firstFile, separator, i))
		add(dir+"/b.go", strings.Replace(p.source, "package main", "package "+alias, 1))
		add(dir+"/c.go", fmt.Sprintf(lastFile, panicked))
		main += fmt.Sprintf("import _ %q\n", batchPath+"/"+dir)
	}
	add("main.go", main+"func main() {}\n")
	config, err := json.Marshal(map[string]any{"Replace": overlay})
	require.NoError(t, err)

	var stderr strings.Builder
	// Not optimising halves the time, and must not change what a program prints.
	cmd := exec.CommandContext(t.Context(), "go", "run", "-gcflags="+batchPath+"/...=-N -l", "-overlay", add("overlay.json", string(config)), batchPath)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if match := rejectedPackage.FindStringSubmatch(stderr.String()); match != nil {
		rejected, err := strconv.Atoi(match[1])
		require.NoError(t, err)
		return nil, rejected, stderr.String()
	}
	require.NoError(t, err, stderr.String())

	outputs = make([]string, len(programs))
	parts := strings.Split(string(out), separator)[1:]
	require.Len(t, parts, len(programs))
	for _, part := range parts {
		number, text, _ := strings.Cut(part, "\n")
		i, err := strconv.Atoi(number)
		require.NoError(t, err)
		outputs[i] = strings.NewReplacer(fmt.Sprintf("%s/p%d.", batchPath, i), "main.", alias, "main").Replace(text)
	}
	return outputs, 0, ""
}
