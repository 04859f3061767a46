package run

import (
	"reflect"
	"time"
)

// orphanCheck is how often a waiting cell asks whether anyone is left to wake it.
const orphanCheck = time.Second

// Select is the select statement, and so also a send or a receive. It ends the
// goroutine if the task is stopped first.
func (f *Frame) Select(cases []reflect.SelectCase, block bool) (chosen int, received reflect.Value, ok bool) {
	return f.thread.choose(cases, block)
}

// choose returns len(cases) if none is ready and block is not set.
func (t *thread) choose(cases []reflect.SelectCase, block bool) (int, reflect.Value, bool) {
	n := len(cases)
	cases = append(cases[:n:n], reflect.SelectCase{Dir: reflect.SelectDefault})
	if chosen, received, ok := reflect.Select(cases); chosen < n || !block {
		return chosen, received, ok
	}
	cases[n] = reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(t.task.ctx.Done())}
	if t.main {
		ticker := time.NewTicker(orphanCheck)
		defer ticker.Stop()
		cases = append(cases, reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(ticker.C)})
	}
	for {
		switch chosen, received, ok := reflect.Select(cases); {
		case chosen < n:
			return chosen, received, ok
		case chosen == n:
			t.exit()
		case t.task.orphaned.Load() && t.task.machine.Goroutines() == 1 && !anyTimer(cases[:n]):
			// A compiled program would have ended with the panic.
			t.fail(ErrOrphaned)
		}
	}
}

func anyTimer(cases []reflect.SelectCase) bool {
	for _, c := range cases {
		if c.Chan.Type().Elem() == reflect.TypeFor[time.Time]() {
			return true
		}
	}
	return false
}

// Sleep is time.Sleep, for a goroutine that can be stopped.
func Sleep(d time.Duration) {
	t := current()
	if t == nil || d <= 0 {
		time.Sleep(d)
		return
	}
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-t.task.ctx.Done():
		t.exit()
	}
}

// Await makes a call that cannot be interrupted, such as a wait for a lock, on
// a goroutine of its own. If the caller is stopped first it ends at once, and
// undo, which may be nil, is called if ever the call returns.
func Await(call, undo func()) {
	t := current()
	if t == nil {
		call()
		return
	}
	outcome, abandoned := make(chan *Panic), make(chan struct{})
	defer close(abandoned)
	go func() {
		failure := catch(call)
		select {
		case outcome <- failure:
		case <-abandoned:
			if failure == nil && undo != nil {
				undo()
			}
		}
	}()
	_, received, _ := t.choose([]reflect.SelectCase{{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(outcome)}}, true)
	if !received.IsNil() {
		panic(received.Interface())
	}
}
