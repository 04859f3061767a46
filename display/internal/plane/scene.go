package plane

import (
	"fmt"
	"slices"

	"github.com/tropkernel/tropkernel/display/internal/svg"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

const (
	mostPanels     = 12 // of half-spaces, and of pieces
	mostGenerators = 300
	mostRegions    = 600 // past this the outline alone would not fit in an output
	mostRepeated   = 20  // regions of a solution set that every small panel shows again
	mostCandidates = 10_000
	nameLength     = 16
)

// A part is a half-space or a piece, with its title.
type part struct {
	figure
	title string
}

// A scene is everything that the picture shows.
type scene struct {
	system tropical.System
	whole  figure
	names  []string // of the whole's generators

	halfSpaces, pieces       []part
	rows, accepted, examined int
	moreCandidates           bool
	asPrinted                bool
}

// Draw returns the picture of the system's solution set.
func Draw(s tropical.System, opts ...tropical.Option) (svg.Picture, error) {
	if err := s.Validate(); err != nil {
		return svg.Picture{}, err
	}
	rows, n := s.A.Dims()
	if affine := s.IsAffine(); affine && n != 2 || !affine && n != 3 {
		return svg.Picture{}, fmt.Errorf("display: the plane shows a system with 3 unknowns, or with 2 and constants; this one has %s and %s",
			wording.Noun{"unknown", "unknowns"}.Count(n), map[bool]string{false: "no constants", true: "constants"}[affine])
	}
	sc := scene{system: s, rows: rows}
	var err error
	if sc.whole, err = solve(s, opts); err != nil {
		return svg.Picture{}, err
	}
	sc.nameGenerators()
	for i := range min(rows, mostPanels) {
		halfSpace, err := solve(oneRow(s, i), opts)
		if err != nil {
			return svg.Picture{}, err
		}
		title := document.F("(%v) %v", view.SystemRows(s)(i), view.Inequality(s, i))
		sc.halfSpaces = append(sc.halfSpaces, part{halfSpace, title.Short(nameLength)})
	}
	if err := sc.findPieces(opts); err != nil {
		return svg.Picture{}, err
	}
	return sc.draw(), nil
}

func solve(s tropical.System, opts []tropical.Option) (figure, error) {
	solution, err := s.Solve(opts...)
	if err != nil {
		return figure{}, err
	}
	generators := columns(solution.S)
	if len(generators) > mostGenerators {
		return figure{}, fmt.Errorf("display: the solution set has %d generators, and the plane shows at most %d", len(generators), mostGenerators)
	}
	// The fewest inequalities for the same set keep the regions few, however many rows there are.
	fewest, err := tropical.Inequalities(solution.S, opts...)
	if err != nil || !solution.Regular {
		return figure{generators: generators}, err
	}
	regions, ok := regularSolutions(fewest.A, fewest.B)
	if !ok {
		return figure{}, fmt.Errorf("display: the solution set is too intricate for the plane, which shows at most %d convex parts", mostRegions)
	}
	return figure{regions, generators}, nil
}

func oneRow(s tropical.System, i int) tropical.System {
	for _, m := range []*tropical.Matrix{&s.A, &s.B, &s.C, &s.D} {
		if rows, _ := m.Dims(); rows > 0 {
			*m = m.Row(i)
		}
	}
	return s
}

// nameGenerators uses the names that the solution's tables have.
func (sc *scene) nameGenerators() {
	pointLetter, rayLetter := view.ParameterLetters(sc.system.Unknowns())
	if sc.system.IsAffine() {
		rays := slices.DeleteFunc(slices.Clone(sc.whole.generators), func(x vector) bool { return !x[2].IsZero() })
		sc.whole.generators = append(slices.DeleteFunc(sc.whole.generators, func(x vector) bool { return x[2].IsZero() }), rays...)
	}
	counts := map[string]int{}
	for _, x := range sc.whole.generators {
		letter := rayLetter
		if sc.system.IsAffine() && !x[2].IsZero() {
			letter = pointLetter
		}
		counts[letter]++
		sc.names = append(sc.names, document.Indexed(letter, counts[letter]).String())
	}
	// Directions mean nothing without a point to start from.
	if sc.system.IsAffine() && counts[pointLetter] == 0 {
		sc.whole, sc.names = figure{}, nil
	}
}

func (sc *scene) findPieces(opts []tropical.Option) error {
	// Options are opaque, but a derivation reports the pruning that they chose.
	one := sc.system.A.Semifield().Identity(1)
	probe, err := tropical.Explain(one, one, opts...)
	if err != nil {
		return err
	}
	sc.asPrinted = probe.Pruning == tropical.AsPrinted
	if sc.whole.regions == nil {
		return nil
	}
	// Each G comes with an F whose order is the number of rows.
	const mostEntries = 4_000_000
	limit := min(mostCandidates, mostEntries/max(sc.rows*sc.rows, 1))
	if sc.moreCandidates = limit == 0; sc.moreCandidates {
		return nil
	}
	for c, err := range sc.system.Candidates(opts...) {
		if sc.moreCandidates = sc.examined == limit; err != nil || sc.moreCandidates {
			return err
		}
		if sc.examined++; !c.Accepted {
			continue
		}
		if sc.accepted++; sc.accepted <= mostPanels {
			title := document.Indexed("G", sc.examined)
			if len(c.Columns) > 0 {
				title = document.F("%v: %v", title, view.Chosen(c))
			}
			sc.pieces = append(sc.pieces, part{figure{[]region{regionOf(c.Star)}, columns(c.Star)}, title.Short(nameLength)})
		}
	}
	return nil
}
