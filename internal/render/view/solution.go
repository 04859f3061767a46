package view

import (
	"fmt"
	"slices"
	"time"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/tropical"
)

func solution(s tropical.Solution) document.Document {
	d := document.Document{verdict(s)}
	if s.System.IsAffine() && cols(s.Points) > 0 {
		d = append(d, affineSet(s.System, s.Points, s.Rays, true)...)
	} else if !s.System.IsAffine() && cols(s.S) > 0 {
		d = append(d, generators(s.System, s.S))
		d = append(d, coneSet(s.System, s.S, true)...)
	}
	return append(d, conventions(s.S.Semifield()))
}

func verdict(s tropical.Solution) document.Notice {
	equation, size, all := Equation(s.System), generatorNoun.Count(cols(s.S)), s.S
	switch {
	case s.System.IsAffine() && cols(s.Points) == 0:
		return notice(document.Bad, "**No solution.** No vector satisfies %v, not even one with $𝟘$ entries.", equation)
	case cols(s.S) == 0:
		return notice(document.Bad, "**No regular solution.** Only the vector of all $𝟘$ satisfies %v, so $S$ has no columns.", equation)
	case s.System.IsAffine():
		size, all = pointsAndRays(s.Points, s.Rays), s.Points.Join(s.Rays)
	}
	if s.Regular {
		return notice(document.Good, "**Regular solutions exist.** The solution set of %v has %v.", equation, size)
	}
	return notice(document.Warning, "**No regular solution.** Every solution of %v has %v. The solution set has %v.",
		equation, areZero(Unknowns(s.System), zeroRows(all), all.Semifield()), size)
}

func pointsAndRays(points, rays tropical.Matrix) string {
	return wording.Noun{"extreme point", "extreme points"}.Count(cols(points)) + " and " + wording.Noun{"ray", "rays"}.Count(cols(rays))
}

func areZero(names Names, indices []int, f tropical.Semifield) document.Text {
	return document.F("$%v = %v$", document.Join(len(indices), document.F("$ = $"), names.pick(indices)), Scalar(f.Zero()))
}

func zeroRows(m tropical.Matrix) (indices []int) {
	for i := range rows(m) {
		j := 0
		for j < cols(m) && m.At(i, j).IsZero() {
			j++
		}
		if j == cols(m) {
			indices = append(indices, i)
		}
	}
	return indices
}

func generators(s tropical.System, S tropical.Matrix) document.Matrix {
	_, v := ParameterLetters(s.Unknowns())
	return labelled("$S$", S, Unknowns(s), indexed(v))
}

// theSolutions names a whole solution set, or only its regular part.
func theSolutions(whole bool) document.Text {
	if whole {
		return document.F("The solutions")
	}
	return document.F("The regular solutions")
}

func coneSet(s tropical.System, S tropical.Matrix, whole bool) document.Document {
	_, v := ParameterLetters(s.Unknowns())
	return document.Document{
		paragraph("%v are $x = S%v$, for %v:", theSolutions(whole), document.Name(v), anyValues(S.Semifield(), v, cols(S), whole)),
		parametric(S, Unknowns(s), indexed(v)),
	}
}

// affineSet describes Points⊗u ⊕ Rays⊗v, with at least one point.
func affineSet(s tropical.System, points, rays tropical.Matrix, whole bool) document.Document {
	u, v := ParameterLetters(s.Unknowns())
	f, names, p := points.Semifield(), Unknowns(s), cols(points)
	matrices := document.Beside{labelled("Points $P$", points, names, indexed(u))}
	formula := document.F("$x = P%v$", document.Name(u))
	var ranges []document.Text
	if p == 1 {
		matrices[0], formula = vector("Point $P$", points, names), document.F("$x = P$")
	} else {
		ranges = append(ranges, document.F("%v with $%v(%v) = %v$", anyValues(f, u, p, whole), sumName(f), series(u, p), Scalar(f.One())))
	}
	if cols(rays) > 0 {
		matrices = append(matrices, labelled("Rays $R$", rays, names, indexed(v)))
		formula = document.F("$%v ⊕ R%v$", formula, document.Name(v))
		ranges = append(ranges, anyValues(f, v, cols(rays), whole))
	}
	lead := paragraph("The only solution is $x = P$:")
	if len(ranges) > 0 {
		lead = paragraph("%v are %v, for %v:", theSolutions(whole), formula, document.Join(len(ranges), document.F(", and "), func(k int) document.Text { return ranges[k] }))
	}
	return document.Document{matrices, lead, parametric(points.Join(rays), names, func(j int) document.Text {
		switch {
		case j >= p:
			return document.Indexed(v, j-p+1)
		case p == 1:
			return nil
		}
		return document.Indexed(u, j+1)
	})}
}

func separated(s tropical.Separated) document.Document {
	f, size := s.X.Semifield(), generatorNoun.Count(cols(s.X))
	if cols(s.X) == 0 {
		return document.Document{notice(document.Bad, "**No regular solution.** Only vectors of all $𝟘$ satisfy $Ax = By$."), conventions(f)}
	}
	_, v := ParameterLetters(slices.Concat(rowLabels(s.X), rowLabels(s.Y)))
	xs, ys, n, both := indexed("x").or(rowLabels(s.X)), indexed("y").or(rowLabels(s.Y)), rows(s.X), s.X.Stack(s.Y)
	names := func(i int) document.Text {
		if i < n {
			return xs(i)
		}
		return ys(i - n)
	}
	verdict := notice(document.Good, "**Regular solutions exist.** The solution set of $Ax = By$ has %v.", size)
	if !s.Regular {
		verdict = notice(document.Warning, "**No regular solution.** Every solution of $Ax = By$ has %v. The solution set has %v.", areZero(names, zeroRows(both), f), size)
	}
	return document.Document{
		verdict,
		document.Beside{labelled("$X$", s.X, xs, indexed(v)), labelled("$Y$", s.Y, ys, indexed(v))},
		paragraph("The solutions are $x = X%v$ and $y = Y%v$, for %v:", document.Name(v), document.Name(v), anyValues(f, v, cols(s.X), true)),
		parametric(both, names, indexed(v)),
		conventions(f),
	}
}

func countedGenerators(n int64) string { return wording.Count(n, generatorNoun[0], generatorNoun[1]) }

func progress(p tropical.Progress) document.Document {
	found, elapsed := countedGenerators(p.Generators), p.Elapsed.Round(time.Second/10)
	if p.Done {
		// The last report comes after a failure too, so it must not claim that S is complete.
		return document.Document{note("The search ended after %v, with %v found.", elapsed, found)}
	}
	bar := document.Bar{Fraction: p.Fraction}
	bar.Text = document.F("Searching: %v so far, about %v done, %v", found, fmt.Sprintf("%d%%", bar.Percent()), elapsed)
	switch { // Explain counts no generators, and the game cannot tell how far it is.
	case p.Generators == 0 && p.Fraction == 0:
		bar.Text = document.F("Working: %v", elapsed)
	case p.Generators == 0:
		bar.Text = document.F("Working: about %v done, %v", fmt.Sprintf("%d%%", bar.Percent()), elapsed)
	}
	return document.Document{bar}
}

func count(c tropical.Count) document.Document {
	regular := "Some combination of them is regular."
	if !c.Regular {
		regular = "No combination of them is regular."
	}
	if c.Generators <= 1 {
		regular = map[bool]string{true: "It is regular.", false: "None is regular."}[c.Regular]
	}
	return document.Document{notice(document.Neutral, "%v %v", document.F("%v.", countedGenerators(c.Generators)).With(document.Bold), document.F(regular))}
}
