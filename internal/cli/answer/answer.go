// Package answer prints the results of the solve and explain commands, whole and in each of their formats.
package answer

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/wording"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile"
)

// A Format is a value of --format.
type Format string

// The formats.
const (
	Text  Format = "text"
	JSON  Format = "json"
	CSV   Format = "csv"
	LaTeX Format = "latex"
	HTML  Format = "html"
)

// A Printer writes one result.
type Printer struct {
	Out      io.Writer // has no buffer
	Notes    io.Writer // for what the format has no place for
	Format   Format
	Decimals bool              // CSV has decimals in place of fractions and roots
	Title    string            // of a web page
	Options  []tropical.Option // a large matrix is printed on several threads, and can be stopped
	Best     *tropical.Optima  // the outcome of the problem's objective, if it has one
}

// Solution prints S, or the points and rays of an affine system.
func (p Printer) Solution(solution *tropical.Solution) error {
	affine := solution.System.IsAffine()
	switch rows, cols := solution.S.Dims(); {
	case p.Format == JSON:
		return writeSolutionJSON(p.Out, solution, p.Options)
	case p.Format == CSV && affine:
		return p.csv(pointsThenRays(solution))
	case p.Format == CSV:
		return p.csv(solution.S)
	case p.Format == LaTeX && cols == 0 && !affine:
		// LaTeX has no matrix without columns. These comments stand for it, so that it reads back.
		if err := sysfile.EncodeMatrix(p.Out, solution.S.Semifield().Zeros(rows, 0), sysfile.LaTeX); err != nil {
			return err
		}
	}
	return p.view(solution)
}

// pointsThenRays returns one matrix whose column labels tell the two apart.
func pointsThenRays(solution *tropical.Solution) tropical.Matrix {
	_, points := solution.Points.Dims()
	_, rays := solution.Rays.Dims()
	var labels []string
	for j := range points {
		labels = append(labels, "point "+strconv.Itoa(j+1))
	}
	for j := range rays {
		labels = append(labels, "ray "+strconv.Itoa(j+1))
	}
	return solution.Points.Join(solution.Rays).WithLabels(solution.System.Unknowns(), labels)
}

// One prints a regular solution, or why there is none.
func (p Printer) One(found *tropical.Feasibility) error {
	switch {
	case p.Format == JSON:
		return writeFeasibilityJSON(p.Out, found)
	case p.Format == CSV && found.Regular:
		return p.csv(found.X)
	case p.Format == CSV:
		fmt.Fprintln(p.Notes, "tropkernel: there is no regular solution; --format text or json shows why")
		_, unknowns := found.System.A.Dims()
		return p.csv(found.System.A.Semifield().Zeros(unknowns, 0))
	}
	return p.view(found)
}

// Count prints the size of the given shard of S, or of all of S if shards is 0.
func (p Printer) Count(count tropical.Count, shard, shards int) (err error) {
	switch {
	case p.Format == JSON:
		return writeJSON(p.Out, count.Regular, nil, func(j *jsonWriter) {
			j.outcome(p.Best)
			if fmt.Fprintf(j, `, "count": %d`, count.Generators); shards > 0 {
				fmt.Fprintf(j, `, "shard": "%d/%d"`, shard, shards)
			}
		})
	case p.Format == CSV:
		p.NoteOutcome()
		_, err = fmt.Fprintf(p.Out, "regular,count\n%t,%d\n", count.Regular, count.Generators)
	case p.Best != nil:
		text := document.F("Generators of the optimal solutions: **%v**.", wording.Thousands(count.Generators))
		if shards > 0 {
			text = document.F("%v That is shard %v of %v.", text, shard, shards)
		}
		page, _ := view.Of(p.Best)
		err = p.document(document.Document{page[0], document.Paragraph(text)})
	case shards > 0:
		verdict := "The system has no regular solution."
		if count.Regular {
			verdict = "The system has regular solutions."
		}
		text := document.F("Generators in shard %v of %v: **%v**. %v", shard, shards, wording.Thousands(count.Generators), verdict)
		err = p.document(document.Document{document.Paragraph(text)})
	default:
		err = p.view(count)
	}
	return err
}

// Derivation prints each step of the method.
func (p Printer) Derivation(d *tropical.Derivation) error {
	if p.Format == JSON {
		return writeDerivationJSON(p.Out, d, p.Options)
	}
	return p.view(d)
}

func (p Printer) csv(m tropical.Matrix) error {
	if p.Decimals {
		return sysfile.EncodeMatrix(p.Out, m, sysfile.DecimalCSV)
	}
	return sysfile.EncodeMatrix(p.Out, m, sysfile.CSV)
}

// view writes a value of package tropical as text, LaTeX or a web page.
func (p Printer) view(value any) error {
	page, _ := view.Of(value) // every result of tropical has a view
	return p.document(page)
}

func (p Printer) document(page document.Document) error {
	switch p.Format {
	case LaTeX:
		return page.Write(p.Out, document.LaTeX)
	case Text:
		return page.Write(p.Out, document.Plain)
	}
	// The body may be far larger than memory, so it is written into a gap in the page.
	const gap = "<!-- -->"
	top, bottom, _ := strings.Cut(display.Page(p.Title, display.HTML(gap)), gap)
	return buffered(p.Out, func(out *bufio.Writer) error {
		fmt.Fprint(out, top)
		if err := page.Write(out, document.HTML); err != nil {
			return err
		}
		fmt.Fprint(out, bottom)
		return nil
	})
}

// buffered passes write a buffer over w. Its errors show when it is flushed.
func buffered(w io.Writer, write func(*bufio.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
