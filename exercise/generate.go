package exercise

import (
	"errors"
	"fmt"

	"github.com/tropkernel/tropkernel/exercise/internal/seeded"
	"github.com/tropkernel/tropkernel/tropical"
)

// The largest system that Generate makes.
const (
	maxOrder      = 10
	maxCandidates = 200
)

// A Spec gives the size and the difficulty of a generated system.
type Spec struct {
	Rows, Cols int // from 1 to 10 inequalities, in 2 to 10 unknowns

	// Accepted and Rejected count the G's that [tropical.Explain] visits with the
	// paper's criteria. At least one is accepted, and there are at most 200 in all.
	Accepted, Rejected int

	Semifield tropical.Semifield
}

// Generate returns a system Ax ≤ Bx that has regular solutions and meets the
// spec. Every row constrains x, and every unknown occurs. The entries are 𝟘 and
// the integers from −5 to 5 or, in the times semifields, those powers of 2.
//
// The seed is any text, such as a student's name. The same seed and spec give
// the same system on every platform and in every later release.
//
// It is an error if no system can meet the spec, or if a search of fixed length
// finds none.
func Generate(seed string, spec Spec, opts ...tropical.Option) (tropical.System, error) {
	if err := spec.validate(); err != nil {
		return tropical.System{}, fmt.Errorf("exercise: %w", err)
	}
	f := spec.Semifield
	search := seeded.NewSearch(seed, spec.Rows, spec.Cols, seeded.Tally{Accepted: spec.Accepted, Rejected: spec.Rejected})
	for search.Next() {
		// Options are opaque, but any computation says whether they cancel it.
		if _, err := f.Identity(2).Star(opts...); err != nil {
			return tropical.System{}, err
		}
		if system, ok := search.Climb(); ok {
			return tropical.System{A: matrixOf(system.A, f), B: matrixOf(system.B, f)}, nil
		}
	}
	return tropical.System{}, fmt.Errorf("exercise: found no %d×%d system with %d accepted and %d rejected G's, and there may be none: "+
		"ask for more rows or columns, or for fewer G's", spec.Rows, spec.Cols, spec.Accepted, spec.Rejected)
}

func (s Spec) validate() error {
	switch {
	case s.Semifield > tropical.MinTimes:
		return fmt.Errorf("%d is not a semifield", s.Semifield)
	case s.Rows < 1 || s.Rows > maxOrder:
		return fmt.Errorf("a spec's Rows must be from 1 to %d, not %d", maxOrder, s.Rows)
	case s.Cols < 2 || s.Cols > maxOrder:
		return fmt.Errorf("a spec's Cols must be from 2 to %d, not %d", maxOrder, s.Cols)
	case s.Accepted < 1:
		return fmt.Errorf("a solvable system has at least 1 accepted G, not %d", s.Accepted)
	case s.Rejected < 0:
		return fmt.Errorf("a spec's Rejected cannot be %d", s.Rejected)
	case s.Rejected > maxCandidates-s.Accepted:
		return fmt.Errorf("a generated system has at most %d G's, not %d and %d", maxCandidates, s.Accepted, s.Rejected)
	case s.Rows == 1 && s.Rejected > 0:
		return errors.New("a system of one row has no rejected G: a cycle needs two rows")
	}
	// A row that constrains x keeps at least one entry of A, and so at most Cols−1 of B.
	most := 1
	for range s.Rows {
		most = min(most*(s.Cols-1), maxCandidates)
	}
	if total := s.Accepted + s.Rejected; total > most {
		return fmt.Errorf("a %d×%d system cannot have %d G's: the most is %d", s.Rows, s.Cols, total, most)
	}
	return nil
}

// matrixOf carries a max-plus matrix into f by an isomorphism, which keeps every verdict.
func matrixOf(rows [][]int, f tropical.Semifield) tropical.Matrix {
	unit := f.Int(1)
	if f.IsTimes() {
		unit = f.Int(2)
	}
	if f.IsMin() {
		unit = unit.Inv()
	}
	return f.Build(len(rows), len(rows[0]), func(i, j int) tropical.Scalar {
		if rows[i][j] == seeded.Zero {
			return f.Zero()
		}
		return unit.Pow(rows[i][j])
	})
}
