package cone

import "math/bits"

// A Tangent tests solutions for extremality, by the criterion of Allamigeon,
// Gaubert and Goubault. The nodes of a hypergraph are the columns where x is
// not 𝟘. Each tight row is an arc from the columns that attain its right side
// to those that attain its left: lower all of the former, and the latter must
// follow. A root is a node that every node reaches, and x is extreme exactly
// when there is one.
//
// A Tangent holds scratch space, so each worker needs its own.
type Tangent struct {
	shape        *Shape
	tails, heads [64]uint64 // for each node, its arcs
	tight, sole  Set
	before       []int // for each word, how many tight rows come earlier
	large        hypergraph
}

// NewTangent returns a Tangent for systems of the given shape.
func NewTangent(shape *Shape) *Tangent {
	const padding = 16 // fills a cache line
	sets := make(Set, 2*shape.Words, 2*shape.Words+padding)
	return &Tangent{shape: shape, tight: sets[:shape.Words], sole: sets[shape.Words:], before: make([]int, shape.Words, shape.Words+padding)}
}

// Root returns the lowest column that is a root, or −1 if x is not extreme.
// support lists the columns where x is not 𝟘, and attained has a Set for each:
// the rows in which it attains the maximum. Rows that lack the column may be
// in its set, but no row that x violates.
func (t *Tangent) Root(support []int32, attained []uint64) int32 {
	n := len(support)
	if t.shape.Words > 1 || n > 64 {
		return t.rootOfLarge(support, attained)
	}
	tails, heads := t.tails[:n], t.heads[:n]
	left, right := t.shape.left, t.shape.right
	for k, rows := range attained[:n] {
		j := support[k]
		tails[k], heads[k] = rows&right[j], rows&left[j]
	}
	return lowestRoot(support, tails, heads)
}

// lowestRoot is Root for at most 64 nodes and 64 arcs.
func lowestRoot(support []int32, tails, heads []uint64) int32 {
	heads = heads[:len(tails)]
	var tight, once, twice uint64
	for k, tail := range tails {
		tight |= heads[k]
		twice |= once & tail
		once |= tail
	}
	// A node that is the sole tail of no arc reaches only itself.
	simple := tight &^ twice
	var stuck uint64
	for k, tail := range tails {
		var bit uint64
		if tail&simple == 0 {
			bit = 1
		}
		stuck |= bit << (k & 63)
	}
	if stuck&(stuck-1) != 0 {
		return -1
	}

	// good holds nodes that reach root. Without ties, simple arcs show that all do.
	all := ^uint64(0) >> (64 - len(tails))
	root := bits.TrailingZeros64(stuck) & 63
	good, into := uint64(1)<<root, heads[root]
	for good != all {
		known := good
		for k, tail := range tails {
			var reaches uint64
			if tail&simple&into != 0 {
				reaches = ^uint64(0)
			}
			good |= reaches & (1 << (k & 63))
			into |= reaches & heads[k]
		}
		if good != known {
			continue
		}
		k := bits.TrailingZeros64(^good)
		if reached := closure(k, tails, heads, good); reached&good == 0 {
			// Every root is reached from both, and whatever reached the old root reaches these.
			common := reached & closure(root, tails, heads, 0)
			if common == 0 {
				return -1
			}
			root = bits.TrailingZeros64(common)
			good, into = good|1<<root, into|heads[root]
		}
		good, into = good|1<<k, into|heads[k]
	}
	lowest := support[root]
	if stuck == 0 {
		for roots := closure(root, tails, heads, 0); roots != 0; roots &= roots - 1 {
			lowest = min(lowest, support[bits.TrailingZeros64(roots)])
		}
	}
	return lowest
}

// closure returns the nodes that start reaches. It stops early at one in goal.
func closure(start int, tails, heads []uint64, goal uint64) uint64 {
	reached := uint64(1) << start
	for {
		var blocked uint64
		for k, tail := range tails {
			blocked |= tail & (reached>>(k&63)&1 - 1)
		}
		next := reached
		for k, head := range heads {
			var bit uint64
			if head&^blocked != 0 {
				bit = 1
			}
			next |= bit << (k & 63)
		}
		if next == reached || next&goal != 0 {
			return next
		}
		reached = next
	}
}

// rootOfLarge numbers the tight rows afresh, since they mostly fit one word.
func (t *Tangent) rootOfLarge(support []int32, attained []uint64) int32 {
	words, arcs := t.shape.Words, 0
	left, right := t.shape.left, t.shape.right
	for w := range words {
		var tight, once, twice uint64
		for k, j := range support {
			rows, at := attained[k*words+w], int(j)*words+w
			tight |= rows & left[at]
			twice |= once & rows & right[at]
			once |= rows & right[at]
		}
		t.tight[w], t.sole[w], t.before[w] = tight, tight&^twice, arcs
		arcs += bits.OnesCount64(tight)
	}
	stuck := 0
	for k, j := range support {
		var simple uint64
		for w, sole := range t.sole {
			simple |= sole & attained[k*words+w] & right[int(j)*words+w]
		}
		if simple == 0 {
			if stuck++; stuck > 1 {
				return -1
			}
		}
	}

	small := arcs <= 64 && len(support) <= 64
	if !small {
		t.large.reset(len(support), arcs)
	}
	for k, j := range support {
		var tail, head uint64
		for w, tight := range t.tight {
			sides := left[int(j)*words+w]
			for rows := tight & attained[k*words+w] & (sides | right[int(j)*words+w]); rows != 0; rows &= rows - 1 {
				row := rows & -rows
				arc := t.before[w] + bits.OnesCount64(tight&(row-1))
				switch {
				case !small:
					t.large.join(k, arc, sides&row != 0)
				case sides&row != 0:
					head |= 1 << arc
				default:
					tail |= 1 << arc
				}
			}
		}
		if small {
			t.tails[k], t.heads[k] = tail, head
		}
	}
	if small {
		return lowestRoot(support, t.tails[:len(support)], t.heads[:len(support)])
	}
	return t.large.lowestRoot(support)
}
