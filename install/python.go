package install

import (
	"context"
	"encoding/json"
	"os/exec"
	"strings"
)

// A python is an interpreter that has been seen to work.
type python struct {
	Path    string `json:"path"`
	Prefix  string `json:"prefix"`
	Version [2]int `json:"version"`
}

// findPython returns the first Python 3 on PATH that runs. Being on PATH is not
// enough: Windows and version managers put stubs there that only fail.
func findPython(ctx context.Context) (python, bool) {
	const report = `import json, sys; print(json.dumps({"path": sys.executable, "prefix": sys.prefix, "version": sys.version_info[:2]}))`
	for _, name := range []string{"python3", "python", "py"} {
		var found python
		if line, ok := lastLine(ctx, name, "-c", report); ok && json.Unmarshal([]byte(line), &found) == nil && found.Version[0] >= 3 {
			return found, true
		}
	}
	return python{}, false
}

// lastLine runs a command and returns the last line that it printed, which
// leaves out whatever a site's start-up scripts say.
func lastLine(ctx context.Context, argv ...string) (line string, ok bool) {
	output, err := exec.CommandContext(ctx, argv[0], argv[1:]...).Output()
	text := strings.TrimSpace(string(output))
	return text[strings.LastIndexByte(text, '\n')+1:], err == nil
}
