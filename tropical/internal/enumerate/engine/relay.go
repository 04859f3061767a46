package engine

import (
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// An Encoder is one worker's way to append a ray to a batch. It also returns
// about how many bytes the ray adds.
type Encoder[E, T any] func(batch []T, support []int32, values []E) ([]T, int64)

// A Relay is a [Stream] that hands batches of rays to the caller. Each worker
// has two batches, one to fill while the other is read, and a full one ends the
// round: so a slow reader slows the search, and memory stays bounded.
type Relay[E, T any] struct {
	control    *parallel.Control
	newEncoder func() Encoder[E, T]
	deliver    func(batch []T)
	legs       []*leg[E, T]
	limit      int64
}

// batchBytes is large enough that starting a round costs little beside filling it.
const batchBytes = 1 << 20

// NewRelay returns a relay for so many workers. deliver must not keep its batch.
func NewRelay[E, T any](c *parallel.Control, workers int, newEncoder func() Encoder[E, T], deliver func(batch []T)) *Relay[E, T] {
	r := &Relay[E, T]{control: c, newEncoder: newEncoder, deliver: deliver, legs: make([]*leg[E, T], workers), limit: batchBytes}
	if c.Budget.Bytes > 0 {
		r.limit = min(r.limit, c.Budget.Bytes/int64(16*workers))
	}
	return r
}

type leg[E, T any] struct {
	relay           *Relay[E, T]
	encode          Encoder[E, T]
	filling, ready  []T
	bytes, reserved int64
	_               [64]byte // keeps the legs on different cache lines
}

// Sink returns where a worker adds its rays.
func (r *Relay[E, T]) Sink(worker int) cone.Sink[E] {
	if r.legs[worker] == nil {
		r.legs[worker] = &leg[E, T]{relay: r, encode: r.newEncoder()}
	}
	return r.legs[worker]
}

func (l *leg[E, T]) Add(support []int32, values []E) {
	var bytes int64
	l.filling, bytes = l.encode(l.filling, support, values)
	if l.bytes += bytes; l.bytes > l.reserved {
		more := l.bytes + l.bytes/4 - l.reserved
		l.relay.control.Reserve(2 * more)
		l.reserved += more
	}
	if l.bytes >= l.relay.limit {
		l.relay.control.Pause()
	}
}

// Swap takes the batches of the round that has just ended.
func (r *Relay[E, T]) Swap() {
	for _, l := range r.legs {
		if l != nil {
			l.filling, l.ready, l.bytes = l.ready[:0], l.filling, 0
		}
	}
}

// Drain delivers the batches that Swap took.
func (r *Relay[E, T]) Drain() {
	for _, l := range r.legs {
		if l != nil && len(l.ready) > 0 && r.control.Err() == nil {
			r.deliver(l.ready)
			l.ready = l.ready[:0]
		}
	}
}
