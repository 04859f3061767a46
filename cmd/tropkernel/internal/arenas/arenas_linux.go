//go:build cgo

package arenas

// With no other import, not even os, this runs before the packages whose tables could already exhaust the room.
import "syscall"

func init() {
	const setting = "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if _, set := syscall.Getenv(setting); set || syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil {
		return
	}
	if limit.Cur == ^uint64(0) {
		return
	}
	path := make([]byte, syscall.PathMax)
	length, err := syscall.Readlink("/proc/self/exe", path)
	if args := arguments(); err == nil && args != nil {
		// If it fails, this process goes on.
		_ = syscall.Exec(string(path[:length]), args, append(syscall.Environ(), setting+"=1"))
	}
}

// arguments returns os.Args, or nil if they cannot all be read.
func arguments() (args []string) {
	file, err := syscall.Open("/proc/self/cmdline", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	defer func() { _ = syscall.Close(file) }() // it was only read
	var word []byte
	for block := make([]byte, 4096); ; {
		n, err := syscall.Read(file, block)
		if err != nil {
			return nil
		} else if n == 0 {
			return args
		}
		for _, b := range block[:n] {
			if b == 0 {
				args, word = append(args, string(word)), word[:0]
			} else {
				word = append(word, b)
			}
		}
	}
}
