package vm

import (
	"errors"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// Go ends the whole process when a map is written while another goroutine uses
// it. So every use of a map takes a lock, and the runtime never sees two at
// once. A use that finds the lock taken for the same map has found that very
// race, and fails its own task instead.

// An Access is a way of using a map.
type Access uintptr

// The accesses. They fit in the low bits of a map's address, which are zero.
const (
	Read  Access = 1
	Write Access = 2
)

var errMapRace = errors.New("concurrent map access: a goroutine wrote to this map while another was using it " +
	"(guard the map with a sync.Mutex)")

// A MapLock guards all the maps whose addresses hash to it.
type MapLock struct {
	user  atomic.Uintptr // the address of the map in use, plus the Access; or 0
	holds atomic.Int32   // how many of holds are on its maps
	_     [48]byte       // keeps the next lock in another cache line
}

var mapLocks [256]MapLock

func lockOf(m unsafe.Pointer) *MapLock { return &mapLocks[hashOf(m)] }

func hashOf(address unsafe.Pointer) uint8 {
	const golden = 0x9E3779B97F4A7C15 // 2⁶⁴ over the golden ratio
	return uint8(uint64(uintptr(address)) * golden >> 56)
}

// TryLockMap is [LockMap] for the map at an address. It returns nil if it would have to wait or fail.
func TryLockMap(m unsafe.Pointer, access Access) *MapLock {
	lock := lockOf(m)
	if !lock.user.CompareAndSwap(0, uintptr(m)|uintptr(access)) {
		return nil
	}
	if lock.holds.Load() != 0 {
		lock.Unlock()
		return nil
	}
	return lock
}

// LockMap locks a map for one short use, during which no code of a cell may run
// and no other map may be locked.
func LockMap(m reflect.Value, access Access) *MapLock {
	address := m.UnsafePointer()
	lock := lockOf(address)
	for {
		switch other := lock.user.Load(); {
		case other == 0 && lock.user.CompareAndSwap(0, uintptr(address)|uintptr(access)):
			if lock.holds.Load() == 0 || !isHeld(address, access) {
				return lock
			}
			lock.Unlock()
			Sleep(time.Millisecond)
		case address != nil && other&^uintptr(Read|Write) == uintptr(address) && (Access(other)|access)&Write != 0:
			Fail(errMapRace)
		default:
			runtime.Gosched()
		}
	}
}

// Unlock ends the use.
func (lock *MapLock) Unlock() { lock.user.Store(0) }

// A hold is a long use of a map by the library.
type hold struct {
	by     *thread
	access Access
}

var (
	holdsMu sync.Mutex
	holds   = map[unsafe.Pointer][]hold{}
)

// HoldMap reserves a map for a call of the library, such as one that prints or
// fills it. Until release is called, other goroutines whose use would clash
// with that wait. The caller's own goroutine may use the map, and hold it again.
func HoldMap(m reflect.Value, access Access) (release func()) {
	address, mine := m.UnsafePointer(), hold{current(), access}
	if address == nil {
		return func() {}
	}
	lock := LockMap(m, access)
	defer lock.Unlock()
	holdsMu.Lock()
	defer holdsMu.Unlock()
	holds[address] = append(holds[address], mine)
	lock.holds.Add(1)
	return func() {
		holdsMu.Lock()
		defer holdsMu.Unlock()
		i := slices.Index(holds[address], mine)
		if holds[address] = slices.Delete(holds[address], i, i+1); len(holds[address]) == 0 {
			delete(holds, address)
		}
		lock.holds.Add(-1)
	}
}

// isHeld reports whether another goroutine holds a map against the access.
func isHeld(m unsafe.Pointer, access Access) bool {
	me := current()
	holdsMu.Lock()
	defer holdsMu.Unlock()
	return slices.ContainsFunc(holds[m], func(h hold) bool { return h.by != me && (h.access|access)&Write != 0 })
}
