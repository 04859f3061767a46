package exercise

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical"
)

// judgeWorksheet returns what is wrong with a worksheet as an answer, or "".
func (e Exercise) judgeWorksheet(w tropical.Worksheet, opts []tropical.Option) string {
	if e.kind.judgeWorksheet == nil {
		return "a worksheet is no answer to this exercise: give a matrix or text"
	}
	switch r := w.Refinement(); {
	case !r.OriginalA.Equal(e.given[0]) || !r.OriginalB.Equal(e.given[1]):
		return "your worksheet is for another system: begin it with the A and B of this exercise"
	case !w.ByHand():
		return "Finish completed your worksheet: begin again, and close every branch with Keep and Back"
	case !w.Done():
		return "your worksheet is not done: some of its branches are still open"
	}
	return e.kind.judgeWorksheet(e.given, w, opts)
}

func judgeAcceptedWorksheet(given []tropical.Matrix, w tropical.Worksheet, opts []tropical.Option) string {
	if pruning := w.Pruning(); pruning == tropical.Criteria || pruning == tropical.Closure {
		// Its list can differ from the unpruned one, but it accounts for every G:
		// each was judged, or was shown to add no solution.
		return ""
	}
	accepted := slices.DeleteFunc(w.Candidates(), func(c tropical.Candidate) bool { return !c.Accepted })
	rows, _ := w.Rows()
	list := tropical.MaxPlus.Build(len(accepted), len(rows), func(g, k int) tropical.Scalar {
		return tropical.MaxPlus.Int(accepted[g].Columns[k] + 1)
	})
	return withCause(judgeAccepted(given, list, opts), w)
}

func judgeGeneratorsWorksheet(given []tropical.Matrix, w tropical.Worksheet, opts []tropical.Option) string {
	return withCause(judgeGenerators(given, w.S(), opts), w)
}

// withCause adds to a fault how a worksheet that was done properly can have it.
func withCause(fault string, w tropical.Worksheet) string {
	switch {
	case fault == "":
		return ""
	case w.Pruning() == tropical.AsPrinted:
		return fault + ". Your worksheet is AsPrinted, and so makes the paper's mistakes"
	}
	return fault + ". The method finds nothing when no solution is regular: answer with a matrix"
}
