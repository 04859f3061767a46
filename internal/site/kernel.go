package site

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/version"
)

const (
	module = "github.com/tropkernel/tropkernel"

	programName = "kernel.bin"   // not *.gz, which some hosts would have the browser unpack
	supportName = "wasm_exec.js" // it must come from the Go that compiled the program
)

// PrebuiltDir is the folder in the source tree over which a release lays what [Compile] returns.
const PrebuiltDir = "internal/site/prebuilt"

//go:embed prebuilt
var prebuilt embed.FS

// Kernel returns the kernel's files by name. A release has them inside it. Any
// other build compiles them, from the source that it was itself built from.
func Kernel(ctx context.Context, progress io.Writer) (map[string][]byte, error) {
	program, err1 := prebuilt.ReadFile("prebuilt/" + programName)
	support, err2 := prebuilt.ReadFile("prebuilt/" + supportName)
	if err1 == nil && err2 == nil {
		return map[string][]byte{programName: program, supportName: support}, nil
	}
	if _, err := exec.LookPath("go"); err != nil {
		return nil, errors.New("the kernel has to be compiled for browsers, and there is no go on PATH: " +
			"install Go, or use the program from a release archive, which needs none")
	}
	source, err := findSource(ctx)
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(progress, "Compiling the kernel for browsers, from %s; the first time takes a minute or two.\n", source)
	return Compile(ctx, source, progress)
}

// findSource tries the folder that the compiler recorded, then the version of
// the module that "go install" recorded, and then the current folder.
func findSource(ctx context.Context) (string, error) {
	if _, file, _, _ := runtime.Caller(0); filepath.IsAbs(file) {
		if root := filepath.Join(file, "..", "..", ".."); isSource(root) {
			return root, nil
		}
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == module && info.Main.Sum != "" {
		var downloaded struct{ Dir string }
		answer, _ := goTool(ctx, os.TempDir(), io.Discard, "mod", "download", "-json", module+"@"+info.Main.Version)
		if json.Unmarshal([]byte(answer), &downloaded) == nil && isSource(downloaded.Dir) {
			return downloaded.Dir, nil
		}
	}
	if goMod, err := goTool(ctx, "", io.Discard, "env", "GOMOD"); err == nil && isSource(filepath.Dir(goMod)) {
		return filepath.Dir(goMod), nil
	}
	return "", fmt.Errorf("the kernel has to be compiled for browsers, and the source of tropkernel %s is not where "+
		"this program was built: run the command in a clone of that version, or use a release archive", version.Number)
}

// isSource reports whether root holds the source of this release.
func isSource(root string) bool {
	text, err := os.ReadFile(filepath.Join(root, "internal", "base", "version", "version.go"))
	return err == nil && strings.Contains(string(text), `Number = "`+version.Number+`"`)
}

// Compile builds the kernel's files from the source tree at root.
func Compile(ctx context.Context, root string, progress io.Writer) (map[string][]byte, error) {
	scratch, err := os.MkdirTemp("", "tropkernel-site-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // a temporary folder
	output := filepath.Join(scratch, "kernel.wasm")
	if _, err := goTool(ctx, root, progress,
		"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", output, "./kernel/internal/worker"); err != nil {
		return nil, err
	}
	program, err := os.ReadFile(output)
	if err != nil {
		return nil, err
	}
	goroot, err := goTool(ctx, root, progress, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	support, err := os.ReadFile(filepath.Join(goroot, "lib", "wasm", supportName))
	if err != nil {
		return nil, err
	}
	return map[string][]byte{programName: pack(program), supportName: support}, nil
}

func goTool(ctx context.Context, dir string, stderr io.Writer, args ...string) (string, error) {
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir, command.Stderr = dir, stderr
	command.Env = append(command.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0", "GOWORK=off")
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(output)), nil
}
