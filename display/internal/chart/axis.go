package chart

import (
	"math"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
)

// An axis maps values to the interval from 0 to 1. A logarithmic one keeps its
// ends and ticks as powers of ten.
type axis struct {
	log    bool
	lo, hi float64
	ticks  []tick

	gridless bool // its ticks have no lines across the chart
}

type tick struct {
	at    float64 // from 0 to 1
	label string  // empty for a minor line
}

// shows reports whether the axis has a place for a value.
func shows(x float64, log bool) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) && (!log || x > 0) }

func (a axis) place(x float64) float64 {
	if a.log {
		x = log10(x)
	}
	return a.fraction(x)
}

// fraction halves its terms, as the difference of two floats may overflow.
func (a axis) fraction(x float64) float64 { return (x/2 - a.lo/2) / (a.hi/2 - a.lo/2) }

// log10 is right for the smallest floats too, which math.Log10 is not on every processor.
func log10(x float64) float64 { return math.Log2(x) * (math.Ln2 / math.Ln10) }

// newAxis returns an axis that holds the values from lo to hi with a little
// room. If they are all whole numbers, so are its ticks.
func newAxis(lo, hi float64, log, whole bool) axis {
	a := axis{log: log, lo: lo, hi: hi}
	if log {
		a.lo, a.hi = log10(lo), log10(hi)
	}
	room := a.hi/25 - a.lo/25
	if size := max(math.Abs(a.lo), math.Abs(a.hi)); room <= max(size*1e-14, 1e-300) {
		room = max(size/10, 1)
	}
	a.lo, a.hi = max(a.lo-room, -math.MaxFloat64), min(a.hi+room, math.MaxFloat64)
	switch {
	case !log:
		a.roundTicks(a.lo, a.hi, whole)
	case a.hi-a.lo < 1:
		a.roundTicks(math.Pow(10, a.lo), min(math.Pow(10, a.hi), math.MaxFloat64), whole)
	default:
		a.decadeTicks()
	}
	return a
}

// roundTicks puts ticks at the multiples of 1, 2 or 5 times a power of ten.
func (a *axis) roundTicks(lo, hi float64, whole bool) {
	const most = 8
	least := hi/most - lo/most
	if whole {
		least = max(least, 1)
	}
	if least < 1e-305 {
		return
	}
	exponent, digit := int(math.Floor(log10(least)+1e-9)), 10.0
	for _, d := range []float64{5, 2, 1} {
		if d*math.Pow10(exponent) >= least*(1-1e-9) {
			digit = d
		}
	}
	step := digit * math.Pow10(exponent)
	first := math.Ceil(lo / step)
	for k := 0.0; k <= most && (first+k)*step <= hi; k++ {
		value := (first+k)*step + 0 // adding 0 turns −0 into 0
		a.ticks = append(a.ticks, tick{a.place(value), a.label(value, exponent)})
	}
}

func (a *axis) decadeTicks() {
	decades := a.hi - a.lo
	every := int(decades/9) + 1
	for exponent := int(math.Floor(a.lo)); float64(exponent) <= a.hi; exponent++ {
		for digit := 1.0; digit < 10 && exponent%every == 0; digit++ {
			t := tick{at: a.fraction(float64(exponent) + log10(digit))}
			switch {
			case t.at < 0 || t.at > 1 || digit > 1 && decades > 7:
				continue
			case digit == 1 && (a.lo < -4 || a.hi > 7):
				t.label = document.F("$10^%v$", exponent).String()
			case digit == 1 || decades < 2.5 && (digit == 2 || digit == 5):
				t.label = a.label(digit*math.Pow10(exponent), exponent)
			}
			a.ticks = append(a.ticks, t)
		}
	}
}

// label writes a multiple of 10 to the given exponent.
func (a axis) label(value float64, exponent int) string {
	text := strconv.FormatFloat(value, 'f', max(-exponent, 0), 64)
	switch size := math.Abs(value); {
	case value == 0:
		return "0"
	case exponent > 6 || size < 1e-4 || size >= 1e15:
		text = strconv.FormatFloat(value, 'e', max(int(math.Floor(log10(size)+1e-9))-exponent, 0), 64)
	case exponent >= 0 && (a.log || max(-a.lo, a.hi) >= 1e4): // but not years
		text = wording.Thousands(int64(math.Round(value)))
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(text)
}
