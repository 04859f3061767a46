package memory

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func available() int64 { return availableIn(os.DirFS("/")) }

// availableIn returns the least room left by the machine, by the process's
// resource limits, and by each control group above it.
func availableIn(root fs.FS) int64 {
	room := int64(assumed)
	if free, ok := number(root, "proc/meminfo", "MemAvailable:"); ok {
		room = free << 10
	}
	for limit, use := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if most, ok := number(root, "proc/self/limits", limit); ok {
			used, _ := number(root, "proc/self/status", use)
			room = min(room, most-used<<10)
		}
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		switch {
		case controllers == "":
			room = min(room, version2.room(root, group))
		case strings.Contains(controllers, "memory"):
			room = min(room, version1.room(root, group))
		}
	}
	return room
}

// A hierarchy names the files of one version of control groups.
type hierarchy struct{ mount, limit, usage, cache string }

var (
	version1 = hierarchy{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file "}
	version2 = hierarchy{"sys/fs/cgroup", "memory.max", "memory.current", "inactive_file "}
)

// room looks at a group and its ancestors. In a container only the last of them may be visible.
func (h hierarchy) room(root fs.FS, group string) int64 {
	room := int64(1 << 62)
	for group = path.Join("/", group); ; group = path.Dir(group) {
		dir := path.Join(h.mount, group)
		if limit, ok := number(root, path.Join(dir, h.limit), ""); ok {
			used, _ := number(root, path.Join(dir, h.usage), "")
			cache, _ := number(root, path.Join(dir, "memory.stat"), h.cache)
			room = min(room, limit-max(used-cache, 0))
		}
		if group == "/" {
			return room
		}
	}
}

// number returns the integer that follows prefix at the start of a line of the
// file. There is none where the file says "max" or "unlimited".
func number(root fs.FS, file, prefix string) (int64, bool) {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		if rest, found := strings.CutPrefix(line, prefix); found {
			if fields := strings.Fields(rest); len(fields) > 0 {
				n, err := strconv.ParseInt(fields[0], 10, 64)
				return n, err == nil
			}
		}
	}
	return 0, false
}
