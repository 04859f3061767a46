package exercise_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tropkernel/tropkernel/exercise"
	"github.com/tropkernel/tropkernel/tropical"
)

// byHand closes every branch, from right to left.
func byHand(w tropical.Worksheet) tropical.Worksheet {
	for !w.Done() {
		if choices := w.Choices(); len(choices) > 0 {
			w = w.Keep(choices[len(choices)-1])
		} else {
			w = w.Back()
		}
	}
	return w
}

func TestAWorksheetCountsOnlyIfItIsDoneByHand(t *testing.T) {
	begun := tropical.Begin(a, b)
	finished := begun.Keep("b12").Finish()
	for _, e := range []exercise.Exercise{exercise.Accepted("G", a, b), exercise.Generators("S", a, b)} {
		for _, w := range []tropical.Worksheet{
			byHand(begun), byHand(begun).Back(), byHand(begun).Finish(), byHand(begun.Hint().Worksheet),
			byHand(tropical.System{A: b, B: a, Relation: tropical.Geq}.Begin()),
		} {
			assert.True(t, e.Check(w).Correct, "%v: %s", w, e.Check(w).Feedback)
		}
		for _, w := range []tropical.Worksheet{
			finished, finished.Back(), finished.Back().Back().Back(), finished.Finish(), finished.Hint().Worksheet,
			byHand(finished.Back()),
		} {
			assert.Contains(t, e.Check(w).Feedback, "Finish completed your worksheet", "%v", w)
		}
		assert.Contains(t, e.Check(begun.Keep("b12")).Feedback, "not done")
		assert.Contains(t, e.Check(byHand(tropical.Begin(b, a))).Feedback, "another system")
		other := tropical.MinPlus.MustParse("0")
		assert.Contains(t, e.Check(tropical.Begin(other, other)).Feedback, "another system")
		assert.False(t, e.Check(tropical.Worksheet{}).Answered)
	}
	assert.Contains(t, exercise.Solution("x", a, b).Check(byHand(begun)).Feedback, "no answer to this exercise")
}

func TestAWorksheetMayUseAnyCorrectPruning(t *testing.T) {
	for _, f := range []tropical.Semifield{tropical.MaxPlus, tropical.MinPlus, tropical.MaxTimes, tropical.MinTimes} {
		spec := exercise.Spec{Rows: 3, Cols: 4, Accepted: 3, Rejected: 2, Semifield: f}
		s, err := exercise.Generate("worksheet", spec)
		assert.NoError(t, err)
		for _, pruning := range []tropical.Pruning{tropical.Criteria, tropical.NoPruning, tropical.Closure} {
			w := byHand(s.Begin(tropical.WithPruning(pruning)))
			assert.Empty(t, exercise.Accepted("G", s.A, s.B).Check(w).Feedback)
			assert.Empty(t, exercise.Generators("S", s.A, s.B).Check(w).Feedback)
		}
	}
}

func TestAWorksheetThatLosesSolutionsIsToldWhy(t *testing.T) {
	A, B := parse(". . 0; . . -1"), parse(". -1 .; 0 -2 .")
	printed := byHand(tropical.Begin(A, B, tropical.WithPruning(tropical.AsPrinted)))
	assert.Regexp(t, `G \(2, 1\) is missing.*AsPrinted`, exercise.Accepted("G", A, B).Check(printed).Feedback)
	assert.Regexp(t, `not in your span.*AsPrinted`, exercise.Generators("S", A, B).Check(printed).Feedback)

	A, B = parse("0 . .; . 0 ."), parse(". . .; . . 1")
	assert.True(t, exercise.Accepted("G", A, B).Check(tropical.Begin(A, B)).Correct)
	assert.Contains(t, exercise.Generators("S", A, B).Check(tropical.Begin(A, B)).Feedback, "no solution is regular")
}
