package tropical

import (
	"bytes"
	"slices"
	"time"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
)

// Within both of these limits, asking the game would add much to the usual search, and save little of the worst.
const (
	fewUnknowns = 20
	fewRows     = 100
)

// askGame finds the greatest solution. The search would need exponential time to
// learn what that shows at once: which unknowns are 𝟘 in every solution.
func (j *job) askGame() {
	if j.thorough && j.greatest == nil {
		cfg, meter := j.cfg.metered()
		defer func() {
			if meter.stop() { // the job sends the last report
				j.shown = time.Now()
			}
		}()
		caps := slices.Repeat([]Scalar{j.A.field.One()}, j.A.cols)
		j.greatest = greatestBelow(j.A, j.B, caps, cfg).entries()
	}
}

// simplified applies what the game has shown, if it was asked.
func simplified[E any](j *job, system *cone.System[E]) *cone.System[E] {
	if j.greatest == nil {
		return system
	}
	vanishing := make([]bool, len(j.greatest))
	for k, x := range j.greatest {
		vanishing[k] = x.IsZero()
	}
	return cone.Simplify(&j.control, system, vanishing)
}

// earlyGenerator returns a generator that was found without the search, or nil.
// A shard gets none, since it cannot tell yet whose the generator is.
func (j *job) earlyGenerator() []Scalar {
	if j.askGame(); j.greatest == nil || j.cfg.shards > 1 {
		return nil
	}
	return extremeBelow(j.A, j.B, j.greatest, j.cfg)
}

// stream yields the early generator first, and passes over it when the search comes to it.
func (j *job) stream(yield func(Matrix) bool) {
	early := j.earlyGenerator()
	if early != nil && !yield(j.matrix(1, &scalars{1, early})) {
		return
	}
	j.prepare().stream(func(x Matrix) bool {
		if early != nil && x.all(func(i, _ int) bool { return x.at(i, 0) == early[i] }) {
			early = nil
			return true
		}
		return yield(x)
	})
}

// write is stream for lines of JSON.
func (j *job) write(deliver func(lines []byte)) {
	var early []byte
	if x := j.earlyGenerator(); x != nil {
		early = append(j.matrix(1, &scalars{1, x}).appendColumn(nil, 0), '\n')
		deliver(early)
		j.check(j.control.Err())
	}
	j.prepare().write(func(lines []byte) {
		// Only a line starts with a bracket, so a match is a whole line.
		if at := bytes.Index(lines, early); early != nil && at >= 0 {
			lines, early = slices.Delete(lines, at, at+len(early)), nil
		}
		if len(lines) > 0 {
			deliver(lines)
		}
	})
}
