package tropical

import "slices"

// A pencil writes the next steps on a private copy of a worksheet. It moves
// through the same tree as Explain, but one step at a time. Worksheets share
// their branches, so it copies each level of the tree as it enters it.
type pencil struct {
	*tree
	sheet   Worksheet
	way     []*Branch // of the kept entries
	fixings []fixing  // and what each did to the tree
}

// newTree returns the tree of the worksheet's system, with no row fixed. The
// options are those of one call, as the context given to Begin may be long over.
func (w Worksheet) newTree(opts []Option) *tree {
	cfg := configure(opts)
	cfg.pruning = w.Pruning()
	t := newTree(w.Refinement(), cfg)
	t.keepNodes = true
	return t
}

// pencil returns one that stands where the worksheet does.
func (w Worksheet) pencil(opts []Option) *pencil {
	p := &pencil{tree: w.newTree(opts), sheet: w}
	record := *w.record
	record.Candidates = slices.Clip(record.Candidates)
	p.sheet.record, p.sheet.tree = &record, slices.Clone(w.tree)
	for _, column := range w.kept {
		p.keep(column)
	}
	return p
}

// lift returns the worksheet as the pencil leaves it, after the given call.
func (p *pencil) lift(call string) Worksheet {
	w := p.sheet
	w.kept, w.calls = p.columns[:len(p.way)], append(slices.Clip(w.calls), call)
	return w
}

// level returns the branches of the row to choose in.
func (p *pencil) level() []Branch {
	if len(p.way) == 0 {
		return p.sheet.tree
	}
	return p.way[len(p.way)-1].Next
}

// branches returns the untried choices of the kth row.
func (p *pencil) branches(k int) (level []Branch) {
	for j, open := range p.open[k] {
		if open {
			level = append(level, Branch{Row: p.rows[k], Col: j, Candidate: -1})
		}
	}
	return level
}

// keep goes down into the branch of a column.
func (p *pencil) keep(column int) {
	p.cfg.poll()
	k, b := len(p.way), branchAt(p.level(), column)
	var closure Matrix
	if k == 0 {
		closure = p.firstClosure()
	} else {
		closure = p.fixings[k-1].closure
	}
	p.columns[k] = column
	f := p.fix(k, closure)
	p.way, p.fixings = append(p.way, b), append(p.fixings, f)
	if b.Step > 0 {
		b.Next = slices.Clone(b.Next)
		return
	}

	p.sheet.tried++
	b.Step, b.Automatic, b.Cuts, b.Cycle = p.sheet.tried, p.sheet.usedFinish, f.Cuts, f.Cycle
	switch {
	case f.abandoned:
	case k == len(p.rows)-1:
		p.complete(b)
	default:
		b.Cycle, _ = p.partialH(k).cycleAboveOne(p.cfg)
		b.Next = p.branches(k + 1)
	}
	for ; k >= 0 && allClosed(p.way[k].Next); k-- {
		p.way[k].Closed = true
	}
	if k < 0 && p.cfg.pruning == AsPrinted {
		p.reduceInPapersOrder()
	}
}

func (p *pencil) back() {
	last := len(p.way) - 1
	p.release(p.fixings[last])
	p.way, p.fixings = p.way[:last], p.fixings[:last]
}

// complete judges the G that ends in b, and adds what it gives to S.
func (p *pencil) complete(b *Branch) {
	d, c := p.sheet.record, p.examine(path{slices.Clone(p.columns), p.alone})
	b.Candidate, b.Cycle = len(d.Candidates), c.Cycle
	d.Candidates = append(d.Candidates, c)
	if !c.Accepted {
		return
	}
	old, both := d.S.cols, d.S.Join(c.Star)
	kept := upTo(old)
	if p.cfg.pruning == AsPrinted {
		for _, j := range independentAsPrinted(d.S, c.Star, p.cfg) {
			kept = append(kept, old+j)
		}
	} else {
		kept = newColumnSet(both, p.cfg).extend(kept, upTo(both.cols)[old:])
	}
	var origins []Origin
	for j := range both.cols {
		switch _, stays := slices.BinarySearch(kept, j); {
		case j < old && stays:
			origins = append(origins, d.Origins[j])
		case j < old:
			b.Dropped = append(b.Dropped, d.Origins[j])
		case stays:
			origins, b.Added = append(origins, Origin{b.Candidate, j - old}), append(b.Added, j-old)
		}
	}
	d.Origins, d.S = origins, both.Cols(kept...).labelled(d.S.rowLabels, nil)
}

// reduceInPapersOrder collects S again, from left to right in the tree. What
// the uncorrected test of dependence loses depends on the order of the G's, and
// a finished worksheet is to show what the paper gets.
func (p *pencil) reduceInPapersOrder() {
	d := p.sheet.record
	order := upTo(len(d.Candidates))
	slices.SortFunc(order, func(k, l int) int {
		return slices.Compare(d.Candidates[k].Columns, d.Candidates[l].Columns)
	})
	sorted := Derivation{Refinement: d.Refinement}
	for _, k := range order {
		sorted.Candidates = append(sorted.Candidates, d.Candidates[k])
	}
	d.Origins = sorted.reduceAsPrinted(p.cfg)
	for j := range d.Origins {
		d.Origins[j].Candidate = order[d.Origins[j].Candidate]
	}
	d.S = d.gather(d.Origins)
}
