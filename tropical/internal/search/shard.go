package search

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/run"
)

// Changing any of these changes which shard a ray falls in.
const (
	piecesPerShard = 1024
	mostPieces     = 1 << 18
	probesPerPiece = 4
)

// Shard returns part k of n of the search, with k from 0. It cuts the tree into
// many pieces, always splitting the one that seems largest, and deals them out
// by size. Only integers and a fixed seed are used, so every machine deals alike.
// A worker must call it.
func (p *Problem[E]) Shard(c *run.Control, k, n int) []cone.Branch {
	plan := planner[E]{walker: newWalker(c, p)}
	for _, root := range p.Roots() {
		plan.add(root)
	}
	wanted := min(n, mostPieces/piecesPerShard) * piecesPerShard
	// A long chain of forced rows makes no new pieces, and planning has to end.
	for splits := 0; splits < 2*wanted && plan.walker.work < int64(wanted)*planningWork; splits++ {
		if len(plan.pieces) >= wanted || len(plan.pieces) == 0 || plan.pieces[0].size == 1 {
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
	walker *walker[E] // has no tally, so it passes over leaves
	pieces pieceHeap
	serial int
	random uint64
}

func (p *planner[E]) add(branch cone.Branch) {
	p.walker.control.Reserve(128 + 8*int64(len(branch.Steps)))
	var sum uint64
	for range probesPerPiece {
		size := p.probe(branch)
		if sum += size; size == 1 {
			sum = probesPerPiece
			break
		}
	}
	p.serial++
	heap.Push(&p.pieces, piece{branch, sum / probesPerPiece, p.serial})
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

// probe is Knuth's estimate of the size of a tree, from one random path.
func (p *planner[E]) probe(branch cone.Branch) uint64 {
	const most = 1 << 44 // keeps the sum of all sizes from overflowing
	w := p.walker
	size, width := uint64(1), uint64(1)
	for l := p.enter(branch); l != nil && len(l.choices) > 0; l = &w.levels[w.depth] {
		choices := uint64(len(l.choices))
		width = min(width, most/choices) * choices
		size = min(size+width, most)
		p.random = p.random*6364136223846793005 + 1442695040888963407
		l.choices[0] = l.choices[p.random>>32*choices>>32]
		l.choices = l.choices[:1]
		depth := w.depth
		if p.descend(); w.depth == depth {
			break
		}
	}
	return size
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
