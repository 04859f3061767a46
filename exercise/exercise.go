package exercise

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/gradebook"
	"github.com/tropkernel/tropkernel/tropical"
)

const maxPoints = 1_000_000

// An Exercise is a problem that can judge an answer. In a cell it displays its
// question and its data. It is worth one point unless [Exercise.Worth] says otherwise.
type Exercise struct {
	name   string
	points int
	kind   *kind
	given  []tropical.Matrix
}

// A kind is what all exercises from one constructor share.
type kind struct {
	id       string
	question string
	shown    []string // the names of the given matrices that the question shows
	indices  bool     // the answer counts rows or nodes, rather than holding scalars
	// judge returns what is wrong with an answer, or "".
	judge func(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string
	// judgeWorksheet, if set, does the same for a worksheet of this system that was done by hand.
	judgeWorksheet func(given []tropical.Matrix, w tropical.Worksheet, opts []tropical.Option) string
}

func pose(name string, k *kind, given ...tropical.Matrix) Exercise {
	e := Exercise{name: name, points: 1, kind: k, given: given}
	e.require(strings.TrimSpace(name) != "", "an exercise needs a name")
	for _, m := range given {
		e.require(m.Semifield() == given[0].Semifield(), "it mixes %v and %v", given[0].Semifield(), m.Semifield())
	}
	e.require(!isNone(given[0]), "its matrix is empty")
	return e
}

func (e Exercise) require(condition bool, format string, args ...any) {
	if !condition {
		panic(fmt.Errorf("exercise %q: %s", e.name, fmt.Sprintf(format, args...)))
	}
}

// Worth returns the exercise with another number of points, from 0 to a million.
func (e Exercise) Worth(points int) Exercise {
	e.require(0 <= points && points <= maxPoints, "the points must be from 0 to %d, not %d", maxPoints, points)
	e.points = points
	return e
}

// A Result is the verdict on an answer.
type Result struct {
	Name     string // of the exercise
	Answered bool   // false if the answer was left blank
	Correct  bool
	Feedback string // why an answer is wrong, with a witness; otherwise empty
}

// Check judges an answer, which is a [tropical.Matrix], a [tropical.Scalar],
// text as [tropical.Semifield.Parse] reads it, or an int or float64 alone, in a
// slice or in a slice of rows. A vector can be a row or a column.
//
// [Accepted] and [Generators] also take a [tropical.Worksheet] of their system,
// if it is done and [tropical.Worksheet.Finish] made none of its choices.
//
// The text "none" claims that what is asked for does not exist. Blank text and
// nil mean that there is no answer yet.
//
// If it is cancelled, or the problem is too large to solve, Check panics with that error.
func (e Exercise) Check(answer any, opts ...tropical.Option) Result {
	e.require(e.kind != nil, "it was never posed")
	result := Result{Name: e.name, Answered: !isBlank(answer)}
	if result.Answered {
		result.Feedback = e.judge(answer, opts)
		result.Correct = result.Feedback == ""
	}
	gradebook.Record(gradebook.Mark{
		Exercise: e.name, Problem: e.digest(), Points: e.points, Answered: result.Answered, Correct: result.Correct,
	})
	return result
}

// judge returns what is wrong with an answer, or "".
func (e Exercise) judge(answer any, opts []tropical.Option) string {
	if w, ok := answer.(tropical.Worksheet); ok {
		return e.judgeWorksheet(w, opts)
	}
	semifield := e.given[0].Semifield()
	if e.kind.indices {
		semifield = tropical.MaxPlus
	}
	matrix, err := read(answer, semifield)
	if err != nil {
		return "your answer cannot be read: " + strings.TrimPrefix(err.Error(), "tropical: ")
	}
	return e.kind.judge(e.given, matrix, opts)
}

// digest identifies the problem, so that a grader can tell when it was swapped for another.
func (e Exercise) digest() string {
	hash := sha256.New()
	fmt.Fprintln(hash, e.kind.id)
	for _, m := range e.given {
		fmt.Fprintf(hash, "%v %s\n%v\n", m.Semifield(), shape(m), m)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}
