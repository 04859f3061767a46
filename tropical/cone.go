package tropical

import "slices"

// A Membership says whether a vector lies in the cone that the columns of S
// generate, and carries the proof either way.
type Membership struct {
	S, X   Matrix
	Member bool

	// Coefficients is the greatest v with Sv ≤ X, and 𝟘 for a column of S that is all 𝟘.
	Coefficients Matrix

	// Projection is S⊗Coefficients, the greatest vector of the cone below X. It
	// equals X exactly when X is a member.
	Projection Matrix

	// Uncovered lists the entries where Projection falls short of X.
	Uncovered []int
}

// Member decides whether the vector x is a combination of the columns of S.
func Member(S, x Matrix, opts ...Option) (_ *Membership, err error) {
	defer catch(&err)
	requireVector("S", S, "x", x)
	return membership(S, x, configure(opts)), nil
}

func membership(S, x Matrix, cfg *config) *Membership {
	r := residuate(S, x, Eq, cfg)
	v := r.X.entries()
	for _, j := range r.Free {
		v[j] = S.field.Zero()
	}
	coefficients := S.field.Vector(v...).labelled(S.colLabels, nil)
	return &Membership{
		S: S, X: x, Member: r.Solvable, Coefficients: coefficients, Uncovered: r.Uncovered,
		Projection: S.mul(coefficients, cfg).labelled(eitherLabels(S.rowLabels, x.rowLabels), nil),
	}
}

// Project returns, for each column of X, the greatest vector below it in the
// cone of S's columns. No vector of the cone is nearer in Hilbert's projective
// metric. For the shadow of a cone on some of its coordinates, use
// S.Rows(…).Basis().
func Project(S, X Matrix, opts ...Option) (_ Matrix, err error) {
	defer catch(&err)
	requireSameSpace("S", S, "X", X)
	cfg := configure(opts)
	X.requireFillable("a projection")
	columns := make([][]Scalar, X.cols)
	for j := range columns {
		columns[j] = membership(S, X.Col(j), cfg).Projection.entries()
	}
	return S.field.fromColumns(S.rows, columns).labelled(eitherLabels(S.rowLabels, X.rowLabels), X.colLabels), nil
}

// requireSameSpace panics unless the columns of a and b are vectors of one space.
func requireSameSpace(aName string, a Matrix, bName string, b Matrix) {
	if a.field != b.field || a.rows != b.rows {
		failf("%s is %s and %s is %s: their columns must have the same semifield and length", aName, a.describe(), bName, b.describe())
	}
	if reordered(a.rowLabels, b.rowLabels) {
		failf("%s and %s list the same coordinates in different orders: reorder one with Rows", aName, bName)
	}
}

// reordered reports whether two lists have the same labels in different orders.
// Entries are matched by position, so that would give a wrong answer without a word.
func reordered(first, second []string) bool {
	return !slices.Equal(first, second) && slices.Equal(slices.Sorted(slices.Values(first)), slices.Sorted(slices.Values(second)))
}

// A Comparison relates the cones that the columns of S and of T generate.
type Comparison struct {
	S, T Matrix

	// Subset reports that S's cone lies in T's, Superset the reverse, and Equal both.
	Subset, Superset, Equal bool

	// OnlyInS is the first column of S outside T's cone, with the proof that it is
	// outside; nil if Subset. OnlyInT is the same for T; nil if Superset.
	OnlyInS, OnlyInT *Membership
}

// CompareCones decides whether either of the cones of S and T includes the
// other, with a witness for each inclusion that fails.
func CompareCones(S, T Matrix, opts ...Option) (_ *Comparison, err error) {
	defer catch(&err)
	requireSameSpace("S", S, "T", T)
	cfg := configure(opts)
	both := S.Join(T)
	test, columns := newColumnSet(both, cfg).newTest(), upTo(both.cols)
	// Equal cones share their extreme rays up to scaling, so most columns need no search.
	firstOutside := func(these, those []int, cone Matrix) *Membership {
		for _, k := range cone.Join(both.Cols(these...)).distinctColumns(cfg) {
			if k >= cone.cols && !test.depends(these[k-cone.cols], those) {
				return membership(cone, both.Col(these[k-cone.cols]), cfg)
			}
		}
		return nil
	}
	c := &Comparison{
		S: S, T: T,
		OnlyInS: firstOutside(columns[:S.cols], columns[S.cols:], T),
		OnlyInT: firstOutside(columns[S.cols:], columns[:S.cols], S),
	}
	c.Subset, c.Superset = c.OnlyInS == nil, c.OnlyInT == nil
	c.Equal = c.Subset && c.Superset
	return c, nil
}

// Intersect returns the canonical basis of the intersection of the cones of S and T.
func Intersect(S, T Matrix, opts ...Option) (_ Matrix, err error) {
	defer catch(&err)
	requireSameSpace("S", S, "T", T)
	cfg := configure(opts)
	labels := eitherLabels(S.rowLabels, T.rowLabels)
	if S.IsZero() || T.IsZero() {
		return S.field.Zeros(S.rows, 0).labelled(labels, nil), nil
	}
	// The work grows steeply with the number of unknowns, so take the route with fewer.
	if S.cols+T.cols <= S.rows {
		common := S.mul(must(SolveSeparated(S, T, opts...)).X, cfg)
		return common.Cols(common.basisColumns(cfg)...).canonical(cfg).labelled(labels, nil), nil
	}
	A, B := halfSpaceRows(S.field, S.rows, slices.Concat(polar(S, cfg, opts), polar(T, cfg, opts)), cfg)
	return must(Solve(A, B, opts...)).S.labelled(labels, nil), nil
}
