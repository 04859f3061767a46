package search

import (
	"cmp"
	"container/heap"
	"math/bits"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/run"
)

// Changing any of these changes which shard a ray falls in.
const (
	piecesPerShard = 512
	mostPieces     = 1 << 18
	probesPerPiece = 3
	raySize        = 4 // a ray counts as so many nodes, so that outputs are balanced too
)

// Shard returns part k of n of the search, with k from 0. It cuts the tree into
// many pieces, always splitting the one that seems largest, and deals them out
// by size. Only integers and a fixed seed are used, so every machine deals alike.
// A worker must call it.
func (p *Problem[E]) Shard(c *run.Control, k, n int) []cone.Branch {
	plan := planner[E]{walker: newWalker(c, p), scratch: run.Make[int32](c, len(p.movable))}
	plan.walker.tally = &cone.Tally{Covered: run.Make[bool](c, p.System.Cols)}
	for _, root := range p.Roots() {
		plan.add(root)
	}
	wanted := min(n, mostPieces/piecesPerShard) * piecesPerShard
	// A long chain of forced rows makes no new pieces, and planning has to end.
	for splits := 0; splits < 2*wanted && plan.walker.work < int64(wanted)*planningWork; splits++ {
		if len(plan.pieces) >= wanted || len(plan.pieces) == 0 || plan.pieces[0].size <= 1+raySize {
			break
		}
		for _, child := range plan.children(heap.Pop(&plan.pieces).(piece).branch) {
			plan.add(child)
		}
	}

	pieces := plan.pieces
	slices.SortFunc(pieces, comparePieces)
	var mine []cone.Branch
	loads := make(shardHeap, min(n, len(pieces)))
	for shard := range loads {
		loads[shard].shard = shard
	}
	for _, piece := range pieces {
		if loads[0].shard == k {
			piece.branch.Share = float64(piece.size)
			mine = append(mine, piece.branch)
		}
		loads[0].load += piece.size
		heap.Fix(&loads, 0)
	}
	return mine
}

// planningWork bounds the nodes spent on each piece.
const planningWork = 1024 * nodeWork

type piece struct {
	branch cone.Branch
	size   uint64 // estimated nodes
	serial int
}

// comparePieces puts the largest first.
func comparePieces(a, b piece) int {
	return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(a.serial, b.serial))
}

type planner[E any] struct {
	walker  *walker[E]
	pieces  pieceHeap
	scratch []int32
	serial  int
	random  uint64
}

func (p *planner[E]) add(branch cone.Branch) {
	p.walker.control.Reserve(128 + 8*int64(len(branch.Steps)))
	size, exact := p.probe(branch)
	sum, probes := size, uint64(1)
	for ; !exact && probes < probesPerPiece; probes++ {
		size, _ = p.probe(branch)
		sum += size
	}
	size = sum / probes
	p.serial++
	heap.Push(&p.pieces, piece{branch, size, p.serial})
}

// enter retraces a branch, and returns its node's level, or nil if it has no children.
func (p *planner[E]) enter(branch cone.Branch) *level {
	w := p.walker
	w.begin(branch)
	for range branch.Steps {
		p.descend()
	}
	if w.depth < len(branch.Steps) || len(w.levels[w.depth].choices) == 0 {
		return nil
	}
	return &w.levels[w.depth]
}

// descend visits the next child of the last level. It does not count the
// entries updated as work, since their number depends on the vector length.
func (p *planner[E]) descend() {
	w := p.walker
	w.control.Check()
	work := w.work
	w.visit(&w.levels[w.depth])
	w.work = work + nodeWork
}

func (p *planner[E]) children(branch cone.Branch) []cone.Branch {
	return p.walker.appendBranches(nil, len(branch.Steps), p.enter(branch).choices)
}

// probe estimates the size of a branch from one random path, after Knuth. Most
// children are small and a few are huge, so it looks at them all, and prefers
// those that have many choices left. It is exact if it never had to choose.
func (p *planner[E]) probe(branch cone.Branch) (size uint64, exact bool) {
	const (
		one  = 1 << 8  // width has binary places
		most = 1 << 44 // keeps the sum of all sizes from overflowing
	)
	w := p.walker
	w.tally.Rays = 0
	l, width := p.enter(branch), uint64(one)
	size = 1 + raySize*uint64(w.tally.Rays)
	for l != nil {
		depth, choices := w.depth, l.choices
		var total, chosenWeight uint64
		var chosen int32
		w.tally.Rays, w.keepParent = 0, len(choices) > 1
		for _, col := range choices {
			if p.descend(); w.depth > depth {
				weight := p.promise()
				p.random = p.random*6364136223846793005 + 1442695040888963407
				if total += weight; weight > 0 && p.random>>16%total < weight {
					chosen, chosenWeight = col, weight
				}
			}
			if w.keepParent {
				w.depth = depth
			}
		}
		size = min(size+scale(width, uint64(len(choices))+raySize*uint64(w.tally.Rays), one, most), most)
		if w.keepParent = false; total == 0 {
			break
		}
		width = scale(width, total, chosenWeight, most)
		if len(choices) > 1 {
			l = &w.levels[depth]
			l.choices, l.next = append(choices[:0], chosen), 0
			p.descend()
		}
		l = &w.levels[w.depth]
	}
	return size, width == one
}

// promise guesses the size of the node just pushed, from the choices in all its violated rows.
func (p *planner[E]) promise() uint64 {
	w := p.walker
	l, choices := &w.levels[w.depth], 0
	if len(l.choices) == 0 {
		return 0
	}
	for row := range w.violated.All {
		choices += len(w.tableau.viable(p.scratch[:0], l.frame, int32(row)))
	}
	return uint64(min(choices, 1<<12) * min(choices, 1<<12))
}

// scale returns x·num/den, or most if that is less.
func scale(x, num, den, most uint64) uint64 {
	high, low := bits.Mul64(x, num)
	if high >= den {
		return most
	}
	quotient, _ := bits.Div64(high, low, den)
	return min(quotient, most)
}

type pieceHeap []piece

func (h pieceHeap) Len() int           { return len(h) }
func (h pieceHeap) Less(i, j int) bool { return comparePieces(h[i], h[j]) < 0 }
func (h pieceHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *pieceHeap) Push(x any)        { *h = append(*h, x.(piece)) }
func (h *pieceHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

type shardLoad struct {
	shard int
	load  uint64
}

// A shardHeap has the least loaded shard first. Its length never changes.
type shardHeap []shardLoad

func (h shardHeap) Len() int      { return len(h) }
func (h shardHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h shardHeap) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(h[i].load, h[j].load), cmp.Compare(h[i].shard, h[j].shard)) < 0
}
func (h *shardHeap) Push(x any) { *h = append(*h, x.(shardLoad)) }
func (h *shardHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
