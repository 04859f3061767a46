package plane

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/tropical"
)

// An extent is an interval, in the semifield's order. It is empty while hi is 𝟘.
type extent struct{ lo, hi tropical.Scalar }

func (e *extent) include(x tropical.Scalar) {
	if e.hi.IsZero() || x.Leq(e.lo) {
		e.lo = x
	}
	if e.hi.IsZero() || e.hi.Leq(x) {
		e.hi = x
	}
}

// features are the places where something happens in some figures: the ranges
// of the two coordinates, and of their quotient along diagonal edges.
type features [3]extent

// ratio notes the line where xᵢ = c·xⱼ.
func (f *features) ratio(i int, c tropical.Scalar, j int) {
	if i == j || c.IsZero() {
		return
	}
	if i > j {
		i, j, c = j, i, c.Inv()
	}
	if j == 2 {
		f[i].include(c)
	} else {
		f[2].include(c)
	}
}

// add notes the edges and corners of a figure.
func (f *features) add(shape figure) {
	for i := range 3 {
		for j := range 3 {
			for _, r := range shape.regions {
				f.ratio(i, r[i][j], j)
			}
			for _, x := range shape.generators {
				if !x[j].IsZero() {
					f.ratio(i, x[i].Div(x[j]), j)
				}
			}
		}
	}
	for _, r := range shape.regions {
		for _, p := range r.corners() {
			f.corner(p)
		}
	}
	// A corner that points inwards belongs to no region, but the segment between two generators bends there.
	for k, x := range shape.generators {
		for _, y := range shape.generators[:k] {
			for _, p := range bends(x, y) {
				f.corner(p)
			}
		}
	}
}

func (f *features) corner(p point) {
	f[0].include(p[0])
	f[1].include(p[1])
}

// A window is a square of the plane with a grid: each side has so many steps,
// from a corner that is least in the semifield's order.
type window struct {
	corner point
	step   tropical.Scalar // above 𝟙
	steps  int
}

// window returns a square that has every feature well inside it.
func (f features) window(field tropical.Semifield) window {
	x, y, diagonals := f[0], f[1], f[2]
	if x.hi.IsZero() {
		if y.hi.IsZero() || diagonals.hi.IsZero() {
			x.include(field.One())
		} else {
			x.include(y.lo.Mul(diagonals.lo))
		}
	}
	if y.hi.IsZero() && diagonals.hi.IsZero() {
		y.include(field.One())
	} else if y.hi.IsZero() {
		y.include(x.lo.Div(diagonals.lo))
	}
	if !diagonals.hi.IsZero() {
		x.include(x.hi.Add(diagonals.hi.Mul(y.lo)))
		y.include(y.hi.Add(x.lo.Div(diagonals.lo)))
	}

	step, round := gridStep(x.hi.Div(x.lo).Add(y.hi.Div(y.lo)))
	w := window{step: step}
	var needs [2]int
	for k, e := range []extent{x, y} {
		w.corner[k] = e.lo
		if round {
			w.corner[k] = roundDown(e.lo, step)
		}
		needs[k] = int(math.Ceil(w.inSteps(e.hi.Div(w.corner[k])) - 1e-9))
	}
	const fewest = 4
	w.steps = max(needs[0]+2, needs[1]+2, fewest)
	for k := range w.corner {
		w.corner[k] = w.corner[k].Div(step.Pow((w.steps - needs[k]) / 2))
	}
	return w
}

// gridStep returns a round step that divides a span into at most about eight.
// It reports whether whole powers of the step are round numbers too.
func gridStep(span tropical.Scalar) (step tropical.Scalar, round bool) {
	f := span.Semifield()
	least := new(big.Rat).Quo(size(span), big.NewRat(8, 1))
	nats, _ := least.Float64()
	value, round := big.NewRat(2, 1), true
	switch {
	case !f.IsTimes() && span.IsOne():
		value = big.NewRat(1, 1)
	case !f.IsTimes():
		if value = roundUp(least); size(span).Cmp(big.NewRat(1, 1)) >= 0 && nats < 1 && size(span).IsInt() {
			value = big.NewRat(1, 1) // whole numbers are not worth dividing
		}
	case nats > math.Ln2*1.3:
		value = powerOfTen(int(math.Ceil(nats / math.Ln10)))
	case !span.IsOne() && nats < math.Ln2/8*0.9999:
		value, round = least.Add(roundUp(least), big.NewRat(1, 1)), false
	}
	step, _ = f.Rat(value) // positive, so in every semifield
	if f.IsMin() {
		step = step.Inv()
	}
	return step, round
}

// roundUp returns the least of 1, 2 and 5 times a power of ten that reaches x > 0.
func roundUp(x *big.Rat) *big.Rat {
	for exponent := int(math.Floor(logarithm(x)/math.Ln10)) - 1; ; exponent++ {
		for _, digit := range []int64{1, 2, 5} {
			if round := new(big.Rat).Mul(powerOfTen(exponent), big.NewRat(digit, 1)); round.Cmp(x) >= 0 {
				return round
			}
		}
	}
}

func powerOfTen(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		power.Inv(power)
	}
	return power
}

// roundDown returns the greatest whole power of step up to x.
func roundDown(x, step tropical.Scalar) tropical.Scalar {
	steps := new(big.Rat).Quo(size(x), size(step))
	if x.Semifield().IsTimes() {
		approximate, _ := steps.Float64()
		return step.Pow(int(math.Floor(approximate + 1e-9)))
	}
	value, _ := step.Rat()
	rounded, _ := x.Semifield().Rat(value.Mul(value, steps.SetInt(new(big.Int).Div(steps.Num(), steps.Denom()))))
	return rounded
}

// size returns how far x lies above 𝟙 along an axis: exactly in the plus
// semifields, and as a logarithm in the others.
func size(x tropical.Scalar) *big.Rat {
	q, root := x.Radical()
	q = new(big.Rat).Set(q)
	if x.Semifield().IsTimes() {
		excess := new(big.Rat).Sub(q, big.NewRat(1, 1))
		// Near 1 the logarithm is the excess, which may be too small for a float.
		if small, _ := excess.Float64(); math.Abs(small) < 1e-7 {
			q = excess
		} else {
			q.SetFloat64(logarithm(q))
		}
		q.Quo(q, big.NewRat(int64(root), 1))
	}
	if x.Semifield().IsMin() {
		q.Neg(q)
	}
	return q
}

// logarithm takes a positive number of any size.
func logarithm(q *big.Rat) float64 {
	var mantissa big.Float
	exponent := new(big.Float).SetRat(q).MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return math.Log(m) + float64(exponent)*math.Ln2
}

func (w window) inSteps(x tropical.Scalar) float64 {
	steps, _ := new(big.Rat).Quo(size(x), size(w.step)).Float64()
	return steps
}

// along returns where a value lies on an axis: 0 at the corner, and 1 at the far side.
func (w window) along(axis int, x tropical.Scalar) float64 {
	return w.inSteps(x.Div(w.corner[axis])) / float64(w.steps)
}

// clip returns the corners of the part of r within a step of the window, so
// that the edges that clipping makes stay out of sight.
func (w window) clip(r region) []point {
	for axis, corner := range w.corner {
		var above, below bool
		r, above = r.where(axis, corner.Div(w.step), 2)
		r, below = r.where(2, corner.Mul(w.step.Pow(w.steps+1)).Inv(), axis)
		if !above || !below {
			return nil
		}
	}
	return r.corners()
}

// ticks labels the grid lines of an axis. If short labels could not tell them
// apart, they are relative to the first line.
func (w window) ticks(axis int) (labels []string, relative bool) {
	const longest = 9
	label := func(from tropical.Scalar, digits int) (labels []string, distinct bool) {
		for k := range w.steps + 1 {
			labels = append(labels, decimal(from.Mul(w.step.Pow(k)), digits))
		}
		return labels, len(slices.Compact(slices.Clone(labels))) == len(labels)
	}
	for digits := 4; digits < longest; digits++ {
		// One digit more than tells them apart is exact on a linear axis.
		if _, distinct := label(w.corner[axis], digits-1); distinct {
			labels, _ = label(w.corner[axis], digits)
			return labels, false
		}
	}
	for k := range w.steps + 1 {
		labels = append(labels, decimal(tropical.MaxPlus.Int(k), longest))
	}
	return labels, true
}

// decimal rounds x to so many digits, but keeps a unit fraction of a logarithmic axis.
func decimal(x tropical.Scalar, digits int) string {
	q, root := x.Radical()
	if x.Semifield().IsTimes() && root == 1 && len(x.String()) <= 6 && strings.HasPrefix(x.String(), "1/") {
		return x.String()
	}
	value := new(big.Float).SetPrec(64).SetRat(q)
	if root > 1 {
		binary := logarithm(q) / float64(root) / math.Ln2
		value.SetMantExp(big.NewFloat(math.Exp2(binary-math.Floor(binary))), int(math.Floor(binary)))
	}
	text := value.Text('g', digits)
	if whole := value.Text('g', 6); strings.Contains(text, "e+") && !strings.Contains(whole, "e") {
		text = whole
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(text)
}
