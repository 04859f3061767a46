package view

import (
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

var (
	nodeNoun = wording.Noun{"node", "nodes"}
	stepNoun = wording.Noun{"step", "steps"}
)

func cycleTimes(c tropical.CycleTimes) document.Document {
	f, nodes, n := c.A.Semifield(), NodeNames(c.A), rows(c.A)
	alike := true
	for i := range n {
		alike = alike && c.Vector.At(i, 0) == c.Vector.At(0, 0)
	}
	meaning := document.F("In the long run, a step of $x(k + 1) = Ax(k)$ adds its cycle time to each entry, on average.")
	if f.IsTimes() {
		meaning = document.F("In the long run, a step of $x(k + 1) = Ax(k)$ multiplies each entry by its cycle time, " +
			"on average.")
	}
	verdict := notice(document.Neutral, "**The cycle-time vector is %v.** %v", Inline(c.Vector), meaning)
	switch {
	case c.Vector.IsZero():
		verdict = notice(document.Neutral, "**Every cycle time is $𝟘$.** There is no cycle, so every orbit ends in $𝟘$.")
	case alike:
		verdict = notice(document.Neutral, "**Every cycle time is %v.** %v", Scalar(c.Vector.At(0, 0)), meaning)
	}
	// Many nodes share a cycle, which its first node identifies.
	var cycles []tropical.Cycle
	seen := map[int]bool{}
	for _, cycle := range c.Cycles {
		if len(cycle.Nodes) > 0 && !seen[cycle.Nodes[0]] {
			cycles, seen[cycle.Nodes[0]] = append(cycles, cycle), true
		}
	}
	columns := []document.Column{column("Node"), numeric("Cycle time"), column("Critical"), column("Set by the cycle")}
	return document.Document{
		verdict,
		document.Beside{
			styled(labelled("$A$", c.A, nodes, nodes), document.Marked, CycleArcs(cycles...)), vector("$χ$", c.Vector, nodes),
		},
		document.Table{Columns: columns, Len: n, Noun: nodeNoun, Row: func(i int) document.Row {
			critical, cause := document.F("no"), Path(c.Cycles[i], nodes)
			if _, found := slices.BinarySearch(c.Critical, i); found {
				critical = document.F("yes")
			}
			if cause == nil {
				cause = document.F("it reaches none")
			}
			return document.Row{Cells: []document.Text{nodes(i), Scalar(c.Vector.At(i, 0)), critical, cause}}
		}},
		note("A node’s cycle time is the %v among the cycles that it reaches; those listed are marked in $A$. "+
			"A critical node lies on such a cycle itself.", MeanName(f)),
		conventions(f),
	}
}

func cycleRatio(r tropical.CycleRatio) document.Document {
	f, nodes, onCycle := r.Times.Semifield(), NodeNames(r.Times), CycleArcs(r.Cycle)
	tokens := labelled("Tokens", r.Tokens, nodes, nodes)
	tokens.Comment = ""
	tokens.At = func(i, j int) document.Text {
		if r.Times.At(i, j).IsZero() {
			return entry(f.Zero())
		}
		return Scalar(r.Tokens.At(i, j))
	}
	matrices := document.Beside{
		styled(labelled("Times", r.Times, nodes, nodes), document.Marked, onCycle), styled(tokens, document.Marked, onCycle),
	}
	if r.Ratio.IsZero() {
		return document.Document{
			notice(document.Warning, "**No cycle holds a token,** so the cycle ratio is $𝟘 = %v$.", Scalar(r.Ratio)),
			matrices, conventions(f),
		}
	}
	extreme := "maximum"
	if f.IsMin() {
		extreme = "minimum"
	}
	return document.Document{
		notice(document.Neutral, "**The %v cycle ratio is %v.** The critical cycle %v has weight %v and holds %v.", extreme,
			Scalar(r.Ratio), Path(r.Cycle, nodes), Scalar(r.Cycle.Weight), wording.Noun{"token", "tokens"}.Count(r.Count)),
		matrices,
		document.Fold{
			Summary: document.F("Proof by a periodic schedule: $a_{ij}x_j ≤ λ^t x_i$ on each arc with $t$ tokens, for $λ = %v$",
				Scalar(r.Ratio)),
			Body: document.Document{vector("$x$", r.X, nodes)},
		},
		conventions(f),
	}
}

// Settling says in a sentence when an orbit settles, and with what period.
func Settling(o tropical.Orbit) document.Text {
	return document.F("The transient is %v and the period is %v.", stepNoun.Count(o.Transient), stepNoun.Count(o.Period))
}

func orbit(o tropical.Orbit) document.Document {
	f, n := o.A.Semifield(), rows(o.A)
	names := indexed("x").or(rowLabels(o.Start))
	steps, states := shownSteps(o)
	table := document.Matrix{
		Name: document.F("$x(k)$"), Rows: n, Cols: len(steps), Labelling: document.Essential, RowLabel: names,
		ColLabel: func(c int) document.Text {
			if steps[c] < 0 {
				return document.F("$⋯$")
			}
			return document.F("$%v$", steps[c])
		},
		At: func(i, c int) document.Text {
			switch k := steps[c]; {
			case k < 0:
				return document.F("$⋯$")
			case k >= o.Transient && k-o.Transient < o.Period:
				return entry(states[c].At(i, 0)).With(document.Marked)
			}
			return entry(states[c].At(i, 0))
		},
	}
	law, rates := orbitLaw(o, names)
	return document.Document{
		notice(document.Neutral, "%v %v", Settling(o).With(document.Bold), law),
		append(document.Beside{table}, rates...),
		note("The columns are the steps $k$, and the first period is marked. The law is proved for every later step."),
		conventions(f),
	}
}

// shownSteps returns the first steps of an orbit and those around its first period, with -1 for a gap.
func shownSteps(o tropical.Orbit) (steps []int, states []tropical.Matrix) {
	const longest = 8 // of a run of steps
	show := func(x tropical.Matrix, from, to int) {
		for k := from; k < to; k++ {
			if k > from {
				x = o.A.Mul(x)
			}
			steps, states = append(steps, k), append(states, x)
		}
	}
	gap := func() { steps, states = append(steps, -1), append(states, tropical.Matrix{}) }
	if o.Transient <= longest {
		show(o.Start, 0, o.Transient)
	} else {
		show(o.Start, 0, longest/2)
		gap()
	}
	show(o.Settled, o.Transient, o.Transient+min(2*o.Period+1, longest+1))
	gap()
	return steps, states
}

// orbitLaw states how a settled orbit repeats, with the rates as a matrix if they differ.
func orbitLaw(o tropical.Orbit, names Names) (law document.Text, rates []document.Matrix) {
	f, phases := o.A.Semifield(), cols(o.Rates)
	if o.Rates.IsZero() {
		return document.F("From $k = %v$ on, $x(k)$ is all $𝟘$.", o.Transient), nil
	}
	common, alike := f.Zero(), true
	for _, term := range o.Rates.Terms() {
		alike, common = alike && (common.IsZero() || common == term.Value), term.Value
	}
	gain := document.F("$x_i(k) + %vr_i$", o.Period)
	switch {
	case alike:
		return document.F("From $k = %v$ on, $x(k + %v) = %v ⊗ x(k)$, a rate of %v a step.",
			o.Transient, o.Period, Scalar(common.Pow(o.Period)), Scalar(common)), nil
	case o.Period == 1:
		gain = document.F("$r_i ⊗ x_i(k)$")
	case f.IsTimes():
		gain = document.F("$r_i^%v x_i(k)$", o.Period)
	}
	law = document.F("From $k = %v$ on, $x_i(k + %v) = %v$, where each entry has its own rate.", o.Transient, o.Period, gain)
	if phases == 1 {
		return law, []document.Matrix{vector("$r$", o.Rates, names)}
	}
	byPhase := labelled("$r$", o.Rates, names, func(k int) document.Text { return document.F("$%v$", k) })
	byPhase.Labelling = document.Essential
	return document.F("%v It also depends on the step: the columns of $r$ are for the remainders of $k$ divided by %v.",
		law, phases), []document.Matrix{byPhase}
}
