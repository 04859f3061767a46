package wire

import (
	"encoding/hex"
	"sync"
)

// replayWindow is how many of the latest signatures are always remembered: as
// many as Jupyter's own client library keeps.
const replayWindow = 1 << 16

// A fingerprint is the start of a signature, which is as good as random.
type fingerprint [16]byte

// A replayGuard remembers signatures in two generations, and forgets the older
// one whenever the newer is full.
type replayGuard struct {
	mu           sync.Mutex
	newer, older map[fingerprint]bool
}

// admit records a verified signature and reports whether it is new.
func (g *replayGuard) admit(signature []byte) bool {
	var key fingerprint
	_, _ = hex.Decode(key[:], signature[:2*len(key)]) // verified, so it is hex, and no scheme's is shorter

	g.mu.Lock()
	defer g.mu.Unlock()
	if g.newer[key] || g.older[key] {
		return false
	}
	if g.newer == nil || len(g.newer) == replayWindow {
		g.newer, g.older = map[fingerprint]bool{}, g.newer
	}
	g.newer[key] = true
	return true
}
