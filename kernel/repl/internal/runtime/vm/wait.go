package vm

import (
	"reflect"
	"time"
)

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
	chosen, received, ok := reflect.Select(cases)
	if chosen == n {
		t.exit()
	}
	return chosen, received, ok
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
