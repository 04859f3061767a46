package tropical

import (
	"fmt"
	"slices"

	"github.com/tropkernel/tropkernel/internal/base/wording"
)

// A Derivation is every step of the sparsification method on one system. Its
// rows and columns are those of [System.Cone].
type Derivation struct {
	System     System
	Pruning    Pruning
	Refinement Refinement

	Rows    []int // the rows that take part; in the others Â is all 𝟘, so they always hold
	Blocked []int // those of them where B̂ is all 𝟘; any one rules out a regular solution

	Tree       []Choice    // the choices for the first of Rows
	Candidates []Candidate // each G that the tree reached, in order

	// S has the independent columns of the accepted H*, as they stand there.
	// The regular solutions are Sv for regular v. If there are none, S has no
	// columns; [Solve] also finds the solutions with 𝟘 entries in that case.
	S       Matrix
	Origins []Origin // of each column of S
	Regular bool     // whether some G was accepted

	Points, Rays Matrix // for an affine system, as in [Solution]
}

// An Origin names a column of Candidates[Candidate].Star.
type Origin struct {
	Candidate, Column int
}

// Explain finds every regular solution of Ax ≤ Bx by Krivulin's method, with
// its two corrections, and keeps each step. [WithPruning] selects a variant.
// It gives up past 10,000 G's, or past 1 GiB or half of the free memory: see
// [WithCandidateLimit] and [WithMemoryLimit]. [WithProgress] reports the share
// of the G's that are examined, and counts no generators.
func Explain(A, B Matrix, opts ...Option) (*Derivation, error) {
	return System{A: A, B: B}.Explain(opts...)
}

// Explain is [Explain] for any system.
func (s System) Explain(opts ...Option) (_ *Derivation, err error) {
	defer catch(&err)
	cfg, meter := configure(opts).metered()
	defer meter.finish()
	t := newTree(Refine(s.mustCone()), cfg)
	t.keepNodes = true
	d := &Derivation{System: s, Pruning: t.cfg.pruning, Refinement: t.Refinement, Rows: t.rows, Blocked: t.blocked}

	var paths []path
	d.Tree, paths = t.survey()
	const examining = 0.8 // about its share of the time; the rest goes to reducing the columns
	for k, p := range paths {
		meter.reach(examining * float64(k) / float64(len(paths)))
		candidate := t.examine(p)
		d.Candidates = append(d.Candidates, candidate)
		d.Regular = d.Regular || candidate.Accepted
	}

	if d.Pruning == AsPrinted {
		d.Origins = d.reduceAsPrinted(t.cfg)
	} else {
		d.Origins = d.reduce(t.cfg)
	}
	d.S = d.gather(d.Origins)
	meter.reach(1)
	d.Points, d.Rays = s.pointsAndRays(d.S)
	return d, nil
}

// survey walks the whole tree, and fails if its G's would be too many or too
// large to keep. It is cheap beside their matrices, so the failure comes early.
func (t *tree) survey() (choices []Choice, paths []path) {
	m, n := len(t.rows), t.B.cols
	choices = t.walk(func(p path) bool {
		if len(paths) == t.cfg.candidateLimit {
			failf("%w", &wording.Advice{
				Fact:      fmt.Sprintf("the system has more than %d G's, too many to keep: ", len(paths)),
				InGo:      "Solve finds the same solutions without them, and WithCandidateLimit raises the limit",
				InCommand: `"tropkernel solve" finds the same solutions without them, and --max-candidates raises the limit`,
			})
		}
		t.hold(2*t.matrixBytes(m*n) + 3*t.matrixBytes(n*n) + t.matrixBytes(m*m))
		paths = append(paths, p)
		return true
	})
	return choices, paths
}

// gather returns the matrix of the named columns.
func (d *Derivation) gather(origins []Origin) Matrix {
	B := d.Refinement.B
	return B.field.Build(B.cols, len(origins), func(i, j int) Scalar {
		return d.Candidates[origins[j].Candidate].Star.at(i, origins[j].Column)
	}).labelled(B.colLabels, nil)
}

// reduce picks the independent columns of all the accepted H* (Corollary 7).
func (d *Derivation) reduce(cfg *config) (kept []Origin) {
	var all []Origin
	for k, candidate := range d.Candidates {
		for j := range candidate.Star.cols {
			all = append(all, Origin{k, j})
		}
	}
	for _, j := range d.gather(all).basisColumns(cfg) {
		kept = append(kept, all[j])
	}
	return kept
}

// reduceAsPrinted does what the paper's examples do: each H* in turn adds the
// columns that Lemma 2 finds independent of the S so far.
func (d *Derivation) reduceAsPrinted(cfg *config) (kept []Origin) {
	S := d.gather(nil)
	for k, candidate := range d.Candidates {
		for _, j := range independentAsPrinted(S, candidate.Star, cfg) {
			kept = append(kept, Origin{k, j})
		}
		if len(kept) > S.cols {
			S = d.gather(kept)
		}
	}
	return kept
}

// independentAsPrinted lists the columns of star, less the repeated ones, that
// Lemma 2 finds independent of those of S.
func independentAsPrinted(S, star Matrix, cfg *config) []int {
	return slices.DeleteFunc(star.distinctColumns(cfg), func(j int) bool {
		// (S(b⁻S)⁻)⁻b skips the rows where b is 𝟘, and so can call an independent b dependent.
		b := star.Col(j)
		return S.mul(b.Conj().mul(S, cfg).Conj(), cfg).Conj().mul(b, cfg).at(0, 0).IsOne()
	})
}
