package install

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"

	"github.com/tropkernel/tropkernel/internal/base/atomicfile"
)

//go:embed kernel.json logos
var template embed.FS

const specFile = "kernel.json"

// A spec is the content of kernel.json.
type spec struct {
	Argv            []string          `json:"argv"`
	DisplayName     string            `json:"display_name"`
	Language        string            `json:"language"`
	InterruptMode   string            `json:"interrupt_mode"`
	ProtocolVersion string            `json:"kernel_protocol_version"`
	Env             map[string]string `json:"env,omitempty"`
	Metadata        json.RawMessage   `json:"metadata"`
}

func specDir(dataDir string) (string, error) {
	return filepath.Abs(filepath.Join(dataDir, "kernels", "tropkernel"))
}

// WriteKernelspec installs the kernelspec "tropkernel" in one of Jupyter's data
// folders, and returns its own folder. That holds a copy of the program at
// binary, so the kernel outlives the original and needs nothing on PATH.
//
// The kernel gets the environment variables of the kernelspec that this one
// replaces, and those in env. An empty value removes a variable.
func WriteKernelspec(dataDir, binary string, env map[string]string) (string, error) {
	dir, err := specDir(dataDir)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", fmt.Errorf("cannot install the kernel: %w", err)
	}
	program := filepath.Join(dir, executable("tropkernel"))
	if err := copyProgram(program, binary); err != nil {
		return "", err
	}
	logos, _ := fs.Glob(template, "logos/logo-*") // the pattern is valid
	for _, logo := range logos {
		content, err := template.ReadFile(logo)
		if err != nil {
			return "", err
		}
		if err := atomicfile.WriteBytes(filepath.Join(dir, filepath.Base(logo)), 0o644, content); err != nil {
			return "", err
		}
	}
	// Last, since Jupyter lists the kernel as soon as this file exists.
	return dir, writeSpec(filepath.Join(dir, specFile), program, env)
}

func writeSpec(path, program string, env map[string]string) error {
	var next, previous spec
	text, err := template.ReadFile(specFile)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, &next); err != nil {
		return err
	}
	if text, err := os.ReadFile(path); err == nil {
		_ = json.Unmarshal(text, &previous) // a damaged one is simply replaced
	}
	next.Argv[0] = program
	next.Env = map[string]string{}
	maps.Copy(next.Env, previous.Env)
	for name, value := range env {
		if next.Env[name] = value; value == "" {
			delete(next.Env, name)
		}
	}
	return atomicfile.Write(path, 0o644, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(next)
	})
}

// copyProgram replaces the program at target, which running kernels may be using.
func copyProgram(target, source string) error {
	want, err := digest(source)
	if err != nil {
		return fmt.Errorf("cannot read the program to install: %w", err)
	}
	if have, err := digest(target); err == nil && bytes.Equal(have, want) {
		return nil
	}
	write := func() error {
		return atomicfile.Write(target, 0o755, func(w io.Writer) error { return copyFile(w, source) })
	}
	if err = write(); err == nil || runtime.GOOS != "windows" {
		return err
	}
	// Windows cannot replace a running program, but can rename it.
	aside := target + ".old"
	if os.Rename(target, aside) != nil {
		return err
	}
	if err := write(); err != nil {
		return errors.Join(err, os.Rename(aside, target))
	}
	return nil
}

func digest(path string) ([]byte, error) {
	sum := sha256.New()
	err := copyFile(sum, path)
	return sum.Sum(nil), err
}

func copyFile(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, file)
	return errors.Join(err, file.Close())
}

// RemoveKernelspec removes the kernelspec from one of Jupyter's data folders.
// It returns the kernelspec's folder, and whether there was one.
func RemoveKernelspec(dataDir string) (dir string, existed bool, err error) {
	if dir, err = specDir(dataDir); err != nil {
		return "", false, err
	}
	if _, err := os.Lstat(dir); errors.Is(err, fs.ErrNotExist) {
		return dir, false, nil
	}
	if err := os.RemoveAll(dir); err != nil {
		return dir, true, fmt.Errorf("cannot remove the kernel: %w", err)
	}
	return dir, true, nil
}

func executable(name string) string {
	if runtime.GOOS == "windows" {
		return name + ".exe"
	}
	return name
}
