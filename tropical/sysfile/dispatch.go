package sysfile

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/unwind"
	"github.com/tropkernel/tropkernel/tropical"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/assemble"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/charset"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/input"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/jsonfile"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/notation"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/pasted"
	"github.com/tropkernel/tropkernel/tropical/sysfile/internal/xlsx"
)

// read makes a value of one input.
func read[T any](decode func(*input.Source, string) (T, error), c content, opts []Option) (value T, err error) {
	if c.err != nil {
		return value, c.err
	}
	in := configure(c.name, opts)
	err = guarded(func() (err error) { value, err = decode(in, c.data); return err })
	return finish(in, value, err)
}

// guarded makes an error of a refusal from deep down: that there is not the memory.
func guarded(work func() error) (err error) {
	if refusal := unwind.Try(func() { err = work() }); refusal != nil {
		return input.Unprefixed(refusal)
	}
	return err
}

// An opened input has been decoded, and searched for what it says of the problem.
type opened struct {
	*input.Source
	decoded        charset.Text
	text           string // with its settings taken out; a workbook's bytes
	workbook, json bool
	objective      *notation.Objective // taken out of the text, if it had one
}

func open(in *input.Source, data string) (o opened, err error) {
	o = opened{Source: in, text: data, workbook: xlsx.Detect(data)}
	if err := in.Admit(data); err != nil || o.workbook {
		return o, err
	}
	if o.decoded, err = charset.Decode(in, data); err != nil {
		return o, err
	}
	if o.text, o.json = o.decoded.Text, jsonfile.Detect(in, o.decoded.Text); !o.json {
		if o.text, err = in.TakeSettings(o.text); err != nil {
			return o, err
		}
		if err := input.CheckExponents(o.text); err != nil {
			return o, err
		}
		if o.text, o.objective, err = notation.TakeObjective(in, o.text); err == nil {
			in.Listen(o.text, true)
		}
		return o, err
	}
	return o, input.CheckExponents(o.text)
}

// check explains a failure to read m, or else looks at its labels.
func (o opened) check(m tropical.Matrix, err error) error {
	if err != nil && o.workbook {
		return err
	} else if err != nil {
		return o.decoded.Explain(pasted.Foreign(o.text, err))
	}
	rows, cols := m.Labels()
	return cmp.Or(o.CheckLabels(rows, cols), charset.CheckNames(o.Source, o.decoded, rows, cols))
}

func (o opened) parts() (parts []assemble.Part, err error) {
	switch {
	case o.workbook:
		return xlsx.Parts(o.Source, o.text)
	case o.json:
		return jsonfile.Parts(o.Source, o.text)
	}
	return pasted.Parts(o.Source, o.text)
}

func (o opened) system() (s tropical.System, err error) {
	switch {
	case o.workbook:
		return xlsx.System(o.Source, o.text)
	case o.json:
		return jsonfile.System(o.Source, o.text)
	case o.HasExtension(".json") && strings.HasPrefix(strings.TrimSpace(o.text), "["):
		return s, errors.New(`a problem in JSON is an object, {"A": [[…], …], "B": [[…], …]}, but this is a list`)
	}
	tplib := pasted.IsTPLib(o.text)
	if !tplib && pasted.IsNotation(o.Source, o.text) {
		return notation.System(o.Source, o.text, o.objective)
	}
	if _, err := o.SettleSemifield(); err != nil {
		return s, err
	}
	if tplib {
		return pasted.ReadTPLib(o.Source, o.text)
	}
	parts, err := o.parts()
	if err != nil {
		return s, err
	}
	return assemble.Gather(o.Source, parts)
}

func system(in *input.Source, data string) (s tropical.System, err error) {
	o, err := open(in, data)
	if err == nil {
		s, err = o.system()
	}
	if err == nil {
		err = deliverObjective(in, s)
	}
	return s, o.check(s.A, err)
}

func form(in *input.Source, data string) (m tropical.Matrix, err error) {
	o, err := open(in, data)
	if err == nil && in.Goal != nil {
		err = input.ErrorOnLine(in.Goal.Line, "a form has no such heading: read an objective with sysfile.ParseObjective")
	} else if err == nil {
		m, err = notation.Form(in, o.text)
	}
	return m, o.check(m, err)
}

// A choice is an input whose matrices have been found, but not yet read, since
// the other input of a pair may still name the semifield.
type choice struct {
	opened
	found []assemble.Part
}

func (c *choice) find(data string) (err error) {
	if c.opened, err = open(c.Source, data); err == nil {
		c.found, err = c.parts()
	}
	return c.check(tropical.Matrix{}, err)
}

func (c *choice) pick() (tropical.Matrix, error) {
	m, err := assemble.Pick(c.Source, c.found)
	return m, c.check(m, err)
}

func matrix(in *input.Source, data string) (m tropical.Matrix, err error) {
	c := choice{opened: opened{Source: in}}
	if err := c.find(data); err != nil {
		return m, err
	}
	if _, err := in.SettleSemifield(); err != nil {
		return m, err
	}
	return c.pick()
}

func pair(a, b content, opts []Option) (s tropical.System, err error) {
	if err := cmp.Or(a.err, b.err); err != nil {
		return s, err
	}
	left, right := choice{opened: opened{Source: configure(a.name, opts)}},
		choice{opened: opened{Source: configure(b.name, opts)}}
	left.Preferred, right.Preferred = "A", "B"
	at := left.Source // the input that an error is in
	err = guarded(func() (err error) {
		if err := left.find(a.data); err != nil {
			return err
		}
		at = right.Source
		right.Follow(left.Source)
		if err := right.find(b.data); err != nil {
			return err
		}
		if _, err := right.SettleSemifield(); err != nil {
			return err
		}
		left.Follow(right.Source)
		matrices := map[string]tropical.Matrix{}
		for _, c := range slices.Repeat([]*choice{&left, &right}, left.Passes()) {
			at = c.Source
			if matrices[c.Preferred], err = c.pick(); err != nil {
				return err
			}
		}
		if left.File != "" && right.File != "" {
			right.File = left.File + " and " + right.File
		}
		if s, err = assemble.System(right.Source, matrices); err != nil {
			return err
		}
		// Both may be one file, which holds A, B and the objective.
		if left.Goal != nil && right.Goal != nil && a.data != b.data {
			return input.ErrorOnLine(right.Goal.Line, "each file has an objective, and a problem can have only one")
		} else if left.Goal != nil {
			at = left.Source
		}
		return deliverObjective(at, s)
	})
	return finish(at, s, err)
}
