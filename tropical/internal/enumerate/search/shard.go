package search

import (
	"cmp"
	"container/heap"
	"math/bits"
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/parallel"
)

// Changing any of these changes which shard a ray falls in.
const (
	piecesPerShard = 512
	fewestPieces   = 1 << 12
	mostPieces     = 1 << 18
	probesPerPiece = 3
	// A long search gets one more piece for so many nodes of a shard, which keeps planning to a few percent of it.
	nodesPerPiece = 1 << 14
	// planningWork bounds the work on each piece, since a chain of forced rows makes no new ones.
	planningWork = 512 * nodeWork
	// A ray counts as so many nodes, so that the outputs are balanced too.
	raySize = 4
)

// Shard returns part k of n of the search, with k from 0. It cuts the tree into
// many pieces, always splitting the one that may be largest, and deals them out
// by size. Only integers and a fixed seed are used, so every machine deals alike.
// A worker must call it. It can take seconds, and calls tick all the while.
func (p *Problem[E]) Shard(c *parallel.Control, k, n int, tick func()) []cone.Branch {
	newTableau := p.newPlanner
	if newTableau == nil {
		newTableau = p.newTableau
	}
	plan := planner[E]{walker: newWalker(c, p, newTableau), scratch: parallel.Make[int32](c, len(p.movable))}
	plan.walker.tally = &cone.Tally{Covered: parallel.Make[bool](c, p.System.Cols)}
	for _, root := range p.Roots() {
		tick()
		plan.add(root, 0)
	}
	for !plan.enough(uint64(n)) {
		tick()
		parent := heap.Pop(&plan.pieces).(piece)
		plan.total -= parent.size
		children := plan.children(parent.branch)
		for _, child := range children {
			plan.add(child, parent.feared/uint64(2*len(children)))
		}
	}
	return deal(plan.pieces, k, n)
}

// deal gives each piece, from the largest down, to the shard that has least so far.
func deal(pieces []piece, k, n int) (mine []cone.Branch) {
	slices.SortFunc(pieces, func(a, b piece) int { return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(a.serial, b.serial)) })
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

type piece struct {
	branch cone.Branch
	size   uint64 // estimated nodes
	// A large piece that is taken for a small one is what upsets the balance,
	// so the children of a large one stay under suspicion.
	feared uint64
	serial int
}

type planner[E any] struct {
	walker  *walker[E]
	pieces  pieceHeap
	total   uint64 // of their sizes
	scratch []int32
	serial  int
	random  uint64
}

func (p *planner[E]) enough(shards uint64) bool {
	wanted := min(max(fewestPieces, min(shards, mostPieces)*piecesPerShard, p.total/shards/nodesPerPiece), mostPieces)
	return uint64(len(p.pieces)) >= wanted || uint64(p.walker.work) >= wanted*planningWork || p.pieces[0].feared == 0
}

func (p *planner[E]) add(branch cone.Branch, suspicion uint64) {
	p.walker.control.Reserve(160 + 8*int64(len(branch.Steps)))
	size, exact, forks := p.probe(branch)
	feared := size
	switch {
	case !exact:
		for range probesPerPiece - 1 {
			again, _, _ := p.probe(branch)
			size += again
		}
		size /= probesPerPiece
		feared = max(size, suspicion)
	case !forks: // a leaf, or a chain of forced rows that ends in one
		feared = 0
	}
	p.serial++
	p.total += size
	heap.Push(&p.pieces, piece{branch, size, feared, p.serial})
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
func (p *planner[E]) probe(branch cone.Branch) (size uint64, exact, forks bool) {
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
		forks = forks || len(choices) > 1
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
	return size, width == one, forks
}

// promise guesses the size of the node just pushed, from the choices in all its violated rows.
func (p *planner[E]) promise() uint64 {
	w := p.walker
	l, choices := &w.levels[w.depth], 0
	if len(l.choices) == 0 {
		return 0
	}
	for row := range w.violated.All {
		choices += len(w.tableau.Viable(p.scratch[:0], l.frame, int32(row)))
	}
	return uint64(min(choices, 1<<16) * min(len(l.choices), 1<<10))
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

// A pieceHeap has the most feared piece first.
type pieceHeap []piece

func (h pieceHeap) Len() int { return len(h) }
func (h pieceHeap) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(h[j].feared, h[i].feared), cmp.Compare(h[i].serial, h[j].serial)) < 0
}
func (h pieceHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *pieceHeap) Push(x any)   { *h = append(*h, x.(piece)) }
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
