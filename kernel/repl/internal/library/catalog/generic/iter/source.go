// Package iter stands in for the functions of the standard package iter in cells.
package iter

import "iter"

// Pull turns seq inside out: each call of next runs it up to its next value,
// and stop ends it. The sequence runs in a goroutine of its own, but never at
// the same time as its caller, who also receives its panics.
func Pull[V any](seq iter.Seq[V]) (next func() (V, bool), stop func()) {
	var (
		value, none       V
		failure           any
		started, finished bool
	)
	resume, paused := make(chan bool), make(chan bool)
	produce := func() {
		defer func() {
			failure = recover()
			value, finished = none, true
			close(paused)
		}()
		wanted := true
		seq(func(v V) bool {
			if wanted {
				value = v
				paused <- true
				wanted = <-resume
			}
			return wanted
		})
	}
	advance := func(wanted bool) {
		switch {
		case finished:
			return
		case started:
			resume <- wanted
		case wanted:
			started = true
			go produce()
		default:
			finished = true
			return
		}
		<-paused
		if failure != nil {
			panic(failure)
		}
	}
	next = func() (V, bool) {
		advance(true)
		return value, !finished
	}
	return next, func() { advance(false) }
}

type pair[K, V any] struct {
	key   K
	value V
}

// Pull2 is Pull for pairs.
func Pull2[K, V any](seq iter.Seq2[K, V]) (next func() (K, V, bool), stop func()) {
	nextPair, stop := Pull(func(yield func(pair[K, V]) bool) {
		seq(func(key K, value V) bool { return yield(pair[K, V]{key, value}) })
	})
	return func() (K, V, bool) {
		p, ok := nextPair()
		return p.key, p.value, ok
	}, stop
}
