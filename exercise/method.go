package exercise

import (
	"fmt"
	"slices"

	"github.com/tropkernel/tropkernel/tropical"
)

// maxListed bounds the G's of an Accepted exercise, far above what anyone would test by hand.
const maxListed = 10_000

// Refinement asks for the refined matrices of Lemma 5 side by side, as Â.Join(B̂)
// gives them. In text a bar can part them: ". 2 | 2 .; . 3 | 1 .".
func Refinement(name string, A, B tropical.Matrix) Exercise {
	return poseSystem(name, refinementKind, A, B)
}

var refinementKind = &kind{
	id: "refinement", question: "Refine $Ax ≤ Bx$, and write the two refined matrices side by side.",
	shown: []string{"A", "B"}, judge: judgeRefinement,
}

func refine(A, B tropical.Matrix) (refinedA, refinedB tropical.Matrix) {
	keep := func(m tropical.Matrix, whereBWins bool) tropical.Matrix {
		return m.Semifield().Build(height(m), width(m), func(i, j int) tropical.Scalar {
			if A.At(i, j).Leq(B.At(i, j)) == whereBWins {
				return m.At(i, j)
			}
			return m.Semifield().Zero()
		})
	}
	return keep(A, false), keep(B, true)
}

func judgeRefinement(given []tropical.Matrix, answer tropical.Matrix, _ []tropical.Option) string {
	A, B := given[0], given[1]
	refinedA, refinedB := refine(A, B)
	want := refinedA.Join(refinedB)
	answer, fault := fit(answer, height(want), width(want))
	if fault != "" {
		return fault + ": the refined A, and the refined B to its right"
	}
	i, k, found := firstDifference(answer, want)
	if !found {
		return ""
	}
	j := k % width(A)
	entry := fmt.Sprintf("entry (%d, %d) of %c", i+1, j+1, "AB"[k/width(A)])
	if yours := answer.At(i, k); !yours.IsZero() && yours != A.Join(B).At(i, k) {
		return fmt.Sprintf("%s cannot become %s: an entry stays as it is or becomes 𝟘", entry, number(yours))
	}
	fate, relation := "stays", ">"
	if want.At(i, k).IsZero() {
		fate = "becomes 𝟘"
	}
	if A.At(i, j).Leq(B.At(i, j)) {
		relation = "≤"
	}
	return fmt.Sprintf("%s %s: there a = %s %s %s = b%s", entry, fate, number(A.At(i, j)), relation, number(B.At(i, j)), inOrder(A.Semifield()))
}

// Accepted asks for every G that Theorem 6 accepts, with no pruning, in any
// order, or "none". Each row of the answer is one G: the column, from 1, that it
// keeps in each row of the refined B. Rows that always hold are left out of G.
// A rejected G is shown its offending cycle. There may be at most 10,000 G's.
//
// A worksheet that is done by hand passes even if the criteria spared it some G's.
func Accepted(name string, A, B tropical.Matrix) Exercise {
	e := poseSystem(name, acceptedKind, A, B)
	s := newSelection(A, B)
	e.require(len(s.rows) > 0, "every row always holds, so there is no G to choose")
	total := 1
	for _, columns := range s.choices {
		total = min(total*len(columns), maxListed+1)
	}
	e.require(total <= maxListed, "it has more than %d G's", maxListed)
	return e
}

var acceptedKind = &kind{
	id: "accepted", question: "List every accepted $G$ of $Ax ≤ Bx$ by the columns that it keeps, one $G$ to a row.",
	shown: []string{"A", "B"}, indices: true, judge: judgeAccepted, judgeWorksheet: judgeAcceptedWorksheet,
}

// A selection is a refined system, seen as the choices that make up a G.
type selection struct {
	rows    []int           // those that do not always hold
	choices [][]int         // for each of them, the columns that the refined B has
	sum     tropical.Matrix // those rows of A ⊕ B
}

func newSelection(A, B tropical.Matrix) selection {
	refinedA, refinedB := refine(A, B)
	var s selection
	for i := range height(A) {
		if !refinedA.Row(i).IsZero() {
			s.rows = append(s.rows, i)
			s.choices = append(s.choices, slices.DeleteFunc(upTo(width(A), -1), func(j int) bool { return refinedB.At(i, j).IsZero() }))
		}
	}
	s.sum = A.Add(B).Rows(s.rows...)
	return s
}

// offendingCycle returns the cycle of H that rejects the G with these columns, or nil.
func (s selection) offendingCycle(columns []int, opts []tropical.Option) *tropical.Cycle {
	f := s.sum.Semifield()
	G := f.Build(len(columns), width(s.sum), func(i, j int) tropical.Scalar {
		if j == columns[i] {
			return s.sum.At(i, j)
		}
		return f.Zero()
	})
	_, cycle := starOrCycle(G.Conj().Mul(s.sum, opts...), opts)
	return cycle
}

// find returns the first G that begins with prefix and passes the test, or nil.
func (s selection) find(prefix []int, test func([]int) bool) []int {
	if len(prefix) == len(s.rows) {
		if test(prefix) {
			return prefix
		}
		return nil
	}
	for _, j := range s.choices[len(prefix)] {
		if columns := s.find(append(prefix, j), test); columns != nil {
			return columns
		}
	}
	return nil
}

func judgeAccepted(given []tropical.Matrix, answer tropical.Matrix, opts []tropical.Option) string {
	s := newSelection(given[0], given[1])
	if isNone(answer) {
		answer = tropical.MaxPlus.Zeros(0, len(s.rows))
	} else if len(s.rows) == 1 && height(answer) == 1 {
		answer = answer.T()
	}
	if width(answer) != len(s.rows) {
		return fmt.Sprintf("each G should list one column for each of the rows %s, and yours list %d", fromOne(s.rows, ", "), width(answer))
	}
	listed := map[string]bool{}
	for g := range height(answer) {
		columns, fault := indices(answer, g, width(s.sum), "column")
		if fault != "" {
			return fault
		}
		name := fromOne(columns, ", ")
		for k, j := range columns {
			if !slices.Contains(s.choices[k], j) {
				return fmt.Sprintf("(%s) is not a G: entry (%d, %d) of the refined B is 𝟘", name, s.rows[k]+1, j+1)
			}
		}
		if listed[name] {
			return fmt.Sprintf("the G (%s) is listed twice", name)
		}
		if cycle := s.offendingCycle(columns, opts); cycle != nil {
			return fmt.Sprintf("the G (%s) is rejected: in its H, %s", name, heavyCycle(cycle))
		}
		listed[name] = true
	}
	missing := s.find(nil, func(columns []int) bool {
		return !listed[fromOne(columns, ", ")] && s.offendingCycle(columns, opts) == nil
	})
	if missing != nil {
		return fmt.Sprintf("the G (%s) is missing: no cycle of its H exceeds 𝟙", fromOne(missing, ", "))
	}
	return ""
}
