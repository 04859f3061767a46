package guarded

import (
	"errors"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// locks replaces the waits of package sync, which cannot be interrupted, and
// its unlocks, which end the process if the lock is not held.
var locks = map[string]any{
	"sync.Mutex.Lock":    func(m *sync.Mutex) { acquire(m.TryLock, m.Lock, m.Unlock) },
	"sync.RWMutex.Lock":  func(m *sync.RWMutex) { acquire(m.TryLock, m.Lock, m.Unlock) },
	"sync.RWMutex.RLock": readLock,

	"sync.Mutex.Unlock":    func(m *sync.Mutex) { mustHold(m); m.Unlock() },
	"sync.RWMutex.Unlock":  func(m *sync.RWMutex) { mustHold(m); m.Unlock() },
	"sync.RWMutex.RUnlock": readUnlock,
	"sync.RWMutex.RLocker": func(m *sync.RWMutex) sync.Locker { return readLocker{m} },

	"sync.Cond.Wait": func(c *sync.Cond) {
		mustHold(c.L)
		vm.Await(c.Wait, c.L.Unlock)
	},
	"sync.WaitGroup.Wait": func(group *sync.WaitGroup) { vm.Await(group.Wait, nil) },
	"sync.WaitGroup.Go": func(group *sync.WaitGroup, f func()) {
		group.Add(1)
		ended := vm.Spawner()(f)
		go func() {
			<-ended
			defer func() { _ = recover() }() // The cell may have called Done too often.
			group.Done()
		}()
	},
}

func acquire(try func() bool, lock, unlock func()) {
	if !try() {
		vm.Await(lock, unlock)
	}
}

// mustHold fails the task unless a mutex is locked for writing.
func mustHold(locker sync.Locker) {
	switch m := locker.(type) {
	case *sync.Mutex:
		if m.TryLock() {
			m.Unlock()
			vm.Fail(errors.New("sync: unlock of unlocked mutex"))
		}
	case *sync.RWMutex:
		if m.TryRLock() {
			m.RUnlock()
			vm.Fail(errors.New("sync: Unlock of unlocked RWMutex"))
		}
	}
}

func readLock(m *sync.RWMutex) { acquire(m.TryRLock, m.RLock, m.RUnlock) }

func readUnlock(m *sync.RWMutex) {
	if !hasReaders(m) {
		vm.Fail(errors.New("sync: RUnlock of unlocked RWMutex"))
	}
	m.RUnlock()
}

// hasReaders reads a private count, which a writer lowers by 1<<30. No method
// tells a writer who holds the lock from one who waits for its readers.
func hasReaders(m *sync.RWMutex) bool {
	count := reflect.ValueOf(m).Elem().FieldByName("readerCount")
	if !count.IsValid() || count.Type() != reflect.TypeFor[atomic.Int32]() {
		return true // Package sync has changed, and must be the judge.
	}
	return (*atomic.Int32)(count.Addr().UnsafePointer()).Load()%(1<<30) != 0
}

type readLocker struct{ m *sync.RWMutex }

func (l readLocker) Lock()   { readLock(l.m) }
func (l readLocker) Unlock() { readUnlock(l.m) }
