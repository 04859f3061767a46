// Package arenas keeps the C library from using up a limited address space.
//
// Where Go's standard library links glibc, that reserves 64 MiB for each thread.
// Under "ulimit -v" this leaves Go no room, and since threads start at any time,
// no check of the memory can foresee it. Only a setting in the environment
// prevents it, so under such a limit the program starts again with that setting.
package arenas
