package dd

import "github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"

// A fork is a node in the tree of some branches of the lazy search.
type fork struct {
	whole    bool // a branch ends here
	row      int32
	children map[int32]*fork
}

func (f *fork) child(col int32) *fork {
	if f.children == nil {
		f.children = map[int32]*fork{}
	}
	if f.children[col] == nil {
		f.children[col] = &fork{}
	}
	return f.children[col]
}

// Report returns the work of a single worker that, once the method is done,
// hands over the rays in the given branches of the lazy search. So the method
// can finish what the search began, or a shard of it, and repeat nothing. The
// work takes as many rounds as the sink pauses, and is over when Left is 0.
func (m *Method[E]) Report(branches []cone.Branch, tally *cone.Tally, sink func() cone.Sink[E]) func(int) {
	var tree fork
	for _, branch := range branches {
		f := tree.child(branch.Root)
		for _, step := range branch.Steps {
			f.row = step.Row
			f = f.child(step.Col)
		}
		f.whole = true
	}
	return func(int) {
		to := sink()
		for len(m.generators) > 0 && !m.control.Paused() {
			g := m.generators[0]
			if m.generators = m.generators[1:]; m.within(&tree, g) {
				if tally.Add(g.support); to != nil {
					to.Add(g.support, g.values)
				}
			}
		}
	}
}

// Left returns how many rays Report has yet to look at.
func (m *Method[E]) Left() int { return len(m.generators) }

// within follows the path that the search would take to g.
func (m *Method[E]) within(tree *fork, g *generator[E]) bool {
	s := m.system
	f := tree.children[m.mixer(0).tangent.Root(g.support, g.attained)]
	for f != nil && !f.whole {
		k := 0
		for !cone.Set(g.attained[k*s.Words:]).Has(int(f.row)) || !s.Right(int(g.support[k])).Has(int(f.row)) {
			k++
		}
		f = f.children[g.support[k]]
	}
	return f != nil
}
