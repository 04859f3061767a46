package view

import (
	"fmt"
	"slices"
	"time"

	"github.com/tropkernel/tropkernel/internal/doc"
	"github.com/tropkernel/tropkernel/tropical"
)

func solution(s tropical.Solution) doc.Document {
	d := doc.Document{verdict(s)}
	if s.System.IsAffine() && cols(s.Points) > 0 {
		d = append(d, affineSet(s.System, s.Points, s.Rays, true)...)
	} else if !s.System.IsAffine() && cols(s.S) > 0 {
		d = append(d, generators(s.System, s.S))
		d = append(d, coneSet(s.System, s.S, true)...)
	}
	return append(d, conventions(s.S.Semifield()))
}

func verdict(s tropical.Solution) doc.Notice {
	equation, size, all := Equation(s.System), generatorNoun.Count(cols(s.S)), s.S
	switch {
	case s.System.IsAffine() && cols(s.Points) == 0:
		return notice(doc.Bad, "**No solution.** No vector satisfies %v, not even one with $𝟘$ entries.", equation)
	case cols(s.S) == 0:
		return notice(doc.Bad, "**No regular solution.** Only the vector of all $𝟘$ satisfies %v, so $S$ has no columns.", equation)
	case s.System.IsAffine():
		size, all = pointsAndRays(s.Points, s.Rays), s.Points.Join(s.Rays)
	}
	if s.Regular {
		return notice(doc.Good, "**Regular solutions exist.** The solution set of %v has %v.", equation, size)
	}
	return notice(doc.Warning, "**No regular solution.** Every solution of %v has %v. The solution set has %v.",
		equation, areZero(Unknowns(s.System), zeroRows(all), all.Semifield()), size)
}

func pointsAndRays(points, rays tropical.Matrix) string {
	return doc.Noun{"extreme point", "extreme points"}.Count(cols(points)) + " and " + doc.Noun{"ray", "rays"}.Count(cols(rays))
}

func areZero(names Names, indices []int, f tropical.Semifield) doc.Text {
	return doc.F("$%v = %v$", doc.Join(len(indices), doc.F("$ = $"), names.pick(indices)), Scalar(f.Zero()))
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

func generators(s tropical.System, S tropical.Matrix) doc.Matrix {
	_, v := ParameterLetters(s.Unknowns())
	return labelled("$S$", S, Unknowns(s), indexed(v))
}

// theSolutions names a whole solution set, or only its regular part.
func theSolutions(whole bool) doc.Text {
	if whole {
		return doc.F("The solutions")
	}
	return doc.F("The regular solutions")
}

func coneSet(s tropical.System, S tropical.Matrix, whole bool) doc.Document {
	_, v := ParameterLetters(s.Unknowns())
	return doc.Document{
		paragraph("%v are $x = S%v$, for %v:", theSolutions(whole), doc.Name(v), anyValues(S.Semifield(), v, cols(S), whole)),
		parametric(S, Unknowns(s), indexed(v)),
	}
}

// affineSet describes Points⊗u ⊕ Rays⊗v, with at least one point.
func affineSet(s tropical.System, points, rays tropical.Matrix, whole bool) doc.Document {
	u, v := ParameterLetters(s.Unknowns())
	f, names, p := points.Semifield(), Unknowns(s), cols(points)
	matrices := doc.Beside{labelled("Points $P$", points, names, indexed(u))}
	formula := doc.F("$x = P%v$", doc.Name(u))
	var ranges []doc.Text
	if p == 1 {
		matrices[0], formula = vector("Point $P$", points, names), doc.F("$x = P$")
	} else {
		ranges = append(ranges, doc.F("%v with $%v(%v) = %v$", anyValues(f, u, p, whole), sumName(f), series(u, p), Scalar(f.One())))
	}
	if cols(rays) > 0 {
		matrices = append(matrices, labelled("Rays $R$", rays, names, indexed(v)))
		formula = doc.F("$%v ⊕ R%v$", formula, doc.Name(v))
		ranges = append(ranges, anyValues(f, v, cols(rays), whole))
	}
	lead := paragraph("The only solution is $x = P$:")
	if len(ranges) > 0 {
		lead = paragraph("%v are %v, for %v:", theSolutions(whole), formula, doc.Join(len(ranges), doc.F(", and "), func(k int) doc.Text { return ranges[k] }))
	}
	return doc.Document{matrices, lead, parametric(points.Join(rays), names, func(j int) doc.Text {
		switch {
		case j >= p:
			return doc.Indexed(v, j-p+1)
		case p == 1:
			return nil
		}
		return doc.Indexed(u, j+1)
	})}
}

func separated(s tropical.Separated) doc.Document {
	f, size := s.X.Semifield(), generatorNoun.Count(cols(s.X))
	if cols(s.X) == 0 {
		return doc.Document{notice(doc.Bad, "**No regular solution.** Only vectors of all $𝟘$ satisfy $Ax = By$."), conventions(f)}
	}
	_, v := ParameterLetters(slices.Concat(rowLabels(s.X), rowLabels(s.Y)))
	xs, ys, n, both := indexed("x").or(rowLabels(s.X)), indexed("y").or(rowLabels(s.Y)), rows(s.X), s.X.Stack(s.Y)
	names := func(i int) doc.Text {
		if i < n {
			return xs(i)
		}
		return ys(i - n)
	}
	verdict := notice(doc.Good, "**Regular solutions exist.** The solution set of $Ax = By$ has %v.", size)
	if !s.Regular {
		verdict = notice(doc.Warning, "**No regular solution.** Every solution of $Ax = By$ has %v. The solution set has %v.", areZero(names, zeroRows(both), f), size)
	}
	return doc.Document{
		verdict,
		doc.Beside{labelled("$X$", s.X, xs, indexed(v)), labelled("$Y$", s.Y, ys, indexed(v))},
		paragraph("The solutions are $x = X%v$ and $y = Y%v$, for %v:", doc.Name(v), doc.Name(v), anyValues(f, v, cols(s.X), true)),
		parametric(both, names, indexed(v)),
		conventions(f),
	}
}

func countedGenerators(n int64) string {
	if n == 1 {
		return generatorNoun.Count(1)
	}
	return doc.Thousands(n) + " " + generatorNoun[1]
}

func progress(p tropical.Progress) doc.Document {
	found, elapsed := countedGenerators(p.Generators), p.Elapsed.Round(time.Second/10)
	if p.Done {
		// The last report comes after a failure too, so it must not claim that S is complete.
		return doc.Document{note("The search ended after %v, with %v found.", elapsed, found)}
	}
	bar := doc.Bar{Fraction: p.Fraction}
	bar.Text = doc.F("Searching: %v so far, about %v done, %v", found, fmt.Sprintf("%d%%", bar.Percent()), elapsed)
	return doc.Document{bar}
}

func count(c tropical.Count) doc.Document {
	regular := "Some combination of them is regular."
	if !c.Regular {
		regular = "No combination of them is regular."
	}
	if c.Generators <= 1 {
		regular = map[bool]string{true: "It is regular.", false: "None is regular."}[c.Regular]
	}
	return doc.Document{notice(doc.Neutral, "%v %v", doc.F("%v.", countedGenerators(c.Generators)).With(doc.Bold), doc.F(regular))}
}
