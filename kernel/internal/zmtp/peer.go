package zmtp

import (
	"bytes"
	"slices"
	"sync"

	"github.com/go-zeromq/zmq4"
)

// maxTopics bounds the subscriptions of one peer. Jupyter's clients have one.
const maxTopics = 256

// A Peer is one connection to a Socket.
type Peer struct {
	// Identity is the name that the peer gave itself, or empty.
	Identity string

	socket *Socket
	link   *link
	conn   *zmq4.Conn

	mu       sync.Mutex
	changed  sync.Cond
	queue    []parcel
	queued   int  // the bytes in queue
	lagging  bool // the loss of messages has been logged
	finished bool // nothing more is queued
	topics   [][]byte
}

// A parcel is a message, or the answer to a ping, that waits to be written.
type parcel struct {
	frames [][]byte
	pong   bool
}

func (p parcel) size() int {
	const overhead = 32 // of a frame, so that empty ones count too
	size := 0
	for _, frame := range p.frames {
		size += len(frame) + overhead
	}
	return size
}

// Send queues a message, and never blocks. It reports false if the peer has
// gone. The frames must not change afterwards.
func (p *Peer) Send(frames [][]byte) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.enqueue(parcel{frames: frames})
}

// enqueue makes room by dropping the oldest messages, so that a peer that
// wakes up finds the latest state. The caller holds p.mu.
func (p *Peer) enqueue(next parcel) bool {
	if p.finished {
		return false
	}
	p.queue = append(p.queue, next)
	p.queued += next.size()
	for p.queued > p.socket.config.MaxQueue && len(p.queue) > 1 {
		p.dequeue()
		if !p.lagging {
			p.lagging = true
			go p.socket.config.Logf("a client has stopped reading, and loses its oldest messages")
		}
	}
	p.changed.Signal()
	return true
}

func (p *Peer) dequeue() parcel {
	first := p.queue[0]
	p.queue[0] = parcel{}
	p.queue = p.queue[1:]
	p.queued -= first.size()
	return first
}

// finish lets write return once the queue is empty.
func (p *Peer) finish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.finished = true
	p.changed.Signal()
}

// write sends the queue until the peer is finished or the connection fails.
func (p *Peer) write() {
	defer p.finish()
	for {
		p.mu.Lock()
		for len(p.queue) == 0 && !p.finished {
			p.lagging = false
			p.changed.Wait()
		}
		if len(p.queue) == 0 {
			p.mu.Unlock()
			return
		}
		next := p.dequeue()
		last := len(p.queue) == 0
		p.mu.Unlock()

		var err error
		if next.pong {
			err = p.conn.SendCmd(zmq4.CmdPong, next.frames[0])
		} else {
			err = p.conn.SendMsg(zmq4.NewMsgFrom(next.frames...))
		}
		if err == nil && last {
			err = p.link.out.Flush()
		}
		if err != nil {
			return
		}
	}
}

// read handles what the peer sends until the connection ends.
func (p *Peer) read() error {
	config := p.socket.config
	for {
		isCommand, err := p.link.await(config.MaxMessage)
		if err != nil {
			return err
		}
		if isCommand {
			// RecvMsg would answer a ping from this goroutine, in the middle of a write.
			command, err := p.conn.RecvCmd()
			if err != nil {
				return err
			}
			p.obey(command)
			continue
		}
		message, err := p.conn.RecvMsg()
		if err != nil {
			return err
		}
		switch first := message.Frames[0]; {
		case config.Type != zmq4.XPub:
			config.Receive(p, message.Frames)
		case len(first) > 0 && first[0] == 1:
			p.subscribe(first[1:])
		case len(first) > 0 && first[0] == 0:
			p.unsubscribe(first[1:])
		}
	}
}

// obey carries out the commands of ZMTP 3.1, and ignores unknown ones.
func (p *Peer) obey(command zmq4.Cmd) {
	const timeToLive = 2 // bytes of a ping, before the context that the pong returns
	publisher := p.socket.config.Type == zmq4.XPub
	switch {
	case command.Name == zmq4.CmdPing && len(command.Body) >= timeToLive:
		p.mu.Lock()
		defer p.mu.Unlock()
		p.enqueue(parcel{frames: [][]byte{command.Body[timeToLive:]}, pong: true})
	case command.Name == zmq4.CmdSubscribe && publisher:
		p.subscribe(command.Body)
	case command.Name == zmq4.CmdCancel && publisher:
		p.unsubscribe(command.Body)
	}
}

// subscribe adds a topic and queues its welcome in one step, so that nothing
// published comes before the welcome, and nothing after it is missed.
func (p *Peer) subscribe(topic []byte) {
	config := p.socket.config
	welcome := config.Welcome(topic)
	p.mu.Lock()
	room := len(p.topics) < maxTopics
	if room {
		p.topics = append(p.topics, topic)
		p.enqueue(parcel{frames: welcome})
	}
	p.mu.Unlock()
	if !room {
		config.Logf("ignored a subscription: a client may have %d", maxTopics)
		return
	}
	config.Subscribed()
}

func (p *Peer) unsubscribe(topic []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	// libzmq sends every subscription, but cancels only the last of equal ones.
	p.topics = slices.DeleteFunc(p.topics, func(t []byte) bool { return bytes.Equal(t, topic) })
}

func (p *Peer) publish(frames [][]byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if slices.ContainsFunc(p.topics, func(topic []byte) bool { return bytes.HasPrefix(frames[0], topic) }) {
		p.enqueue(parcel{frames: frames})
	}
}
