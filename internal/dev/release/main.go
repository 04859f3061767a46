// Command release builds the archives of a release and their checksums. Run it
// at the root of the repository:
//
//	go run ./internal/dev/release [-out DIR] [OS/ARCH ...]
//
// The same source and the same Go give the same bytes.
package main

import (
	"context"
	"crypto/sha256"
	"debug/buildinfo"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/internal/site"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	log.SetFlags(0)
	out := flag.String("out", "dist", "the `folder` for the archives")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*out, targets); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(out string, targets []string) error {
	manual, err := collect("README.md", "CONTRIBUTING.md", "docs", "deploy")
	if err != nil {
		return fmt.Errorf("run this at the root of the repository: %w", err)
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "tropkernel-release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // a temporary folder

	overlay, err := kernelOverlay(scratch)
	if err != nil {
		return err
	}

	var sums strings.Builder
	for _, target := range targets {
		goos, goarch, ok := strings.Cut(target, "/")
		if !ok {
			return fmt.Errorf("%q is not of the form OS/ARCH", target)
		}
		program, extension, pack := "tropkernel", ".tar.gz", writeTar
		if goos == "windows" {
			program, extension, pack = "tropkernel.exe", ".zip", writeZip
		}
		binary := filepath.Join(scratch, program)
		if _, err := goTool([]string{"GOOS=" + goos, "GOARCH=" + goarch, "CGO_ENABLED=0"},
			"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-overlay", overlay, "-o", binary,
			"./cmd/tropkernel"); err != nil {
			return err
		}
		members, err := licenses(binary)
		if err != nil {
			return err
		}
		members = append(append(members, member{program, binary, 0o755}), manual...)

		name := strings.Join([]string{"tropkernel", version.Number, goos, goarch}, "-")
		sum := sha256.New()
		archive := filepath.Join(out, name+extension)
		if err := atomicfile.Write(archive, 0o644, func(w io.Writer) error { return pack(io.MultiWriter(w, sum), name, members) }); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sum.Sum(nil), name+extension)
		fmt.Println(archive)
	}
	return atomicfile.WriteBytes(filepath.Join(out, "SHA256SUMS"), 0o644, []byte(sums.String()))
}

// kernelOverlay compiles the kernel for browsers. It returns a file for "go build
// -overlay", which has the program embed that kernel with no change to the tree.
func kernelOverlay(scratch string) (string, error) {
	files, err := site.Compile(context.Background(), ".", os.Stderr)
	if err != nil {
		return "", err
	}
	replace := map[string]string{}
	for name, content := range files {
		replace[filepath.Join(site.PrebuiltDir, name)] = filepath.Join(scratch, name)
		if err := os.WriteFile(filepath.Join(scratch, name), content, 0o644); err != nil {
			return "", err
		}
	}
	text, _ := json.Marshal(map[string]any{"Replace": replace}) // strings always marshal
	overlay := filepath.Join(scratch, "overlay.json")
	return overlay, os.WriteFile(overlay, text, 0o644)
}

func goTool(env []string, args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), env...), os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", strings.Join(args, " "), err)
	}
	return strings.TrimSpace(string(output)), nil
}

// collect lists the files at or under each root.
func collect(roots ...string) (members []member, err error) {
	for _, root := range roots {
		err := fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Type().IsRegular() {
				members = append(members, member{name, name, 0o644})
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}

var licenseName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([.-](md|txt|mit|bsd|apache))?$`)

// licenses lists the terms of Go and of every module in a binary, which require
// that they go with it.
func licenses(binary string) ([]member, error) {
	info, err := buildinfo.ReadFile(binary)
	if err != nil {
		return nil, err
	}
	list := []string{"list", "-m", "-f", "{{.Path}}={{.Dir}}", info.Main.Path}
	for _, dep := range info.Deps {
		list = append(list, dep.Path)
	}
	modules, err := goTool(nil, list...)
	if err != nil {
		return nil, err
	}
	goroot, err := goTool(nil, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	var members []member
	for _, line := range append(strings.Split(modules, "\n"), "go="+goroot) {
		module, dir, _ := strings.Cut(line, "=")
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if licenseName.MatchString(entry.Name()) {
				members = append(members, member{path.Join("licenses", module, entry.Name()), filepath.Join(dir, entry.Name()), 0o644})
			}
		}
	}
	return members, nil
}
