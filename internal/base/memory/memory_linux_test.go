package memory

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestAvailableIsTheLeastRoom(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"the machine": {map[string]string{
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n",
			"proc/self/limits": "Max address space         unlimited            unlimited            bytes\n",
		}, 1000 << 10},
		"a group above ours, whose cache can be dropped": {map[string]string{
			"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max": "9000\n", "sys/fs/cgroup/job/memory.current": "5000\n",
			"sys/fs/cgroup/job/memory.stat": "anon 3000\ninactive_file 2000\n",
		}, 6000},
		"a version 1 container": {map[string]string{
			"proc/self/cgroup":                           "5:cpu:/\n4:memory:/docker/1f\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "8000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "1000\n",
		}, 7000},
		"ulimit -v": {map[string]string{
			"proc/self/limits": "Max address space         204800               unlimited            bytes\n",
			"proc/self/status": "VmSize:\t     150 kB\n",
		}, 50 << 10},
	} {
		t.Run(name, func(t *testing.T) {
			root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 4000 kB\nMemAvailable:    1000 kB\n")}}
			for file, text := range c.files {
				root[file] = &fstest.MapFile{Data: []byte(text)}
			}
			require.Equal(t, c.want, availableIn(root))
		})
	}
}
