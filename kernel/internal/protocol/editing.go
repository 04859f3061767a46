package protocol

import (
	"unicode/utf8"

	"github.com/tropkernel/tropkernel/display"
)

// The requests that a front end makes while the user types.

type cursorRequest struct {
	source
	Cursor *int `json:"cursor_pos"` // in code points; the end when absent
	Detail int  `json:"detail_level"`
}

// offset returns the cursor in bytes, within the code.
func (c cursorRequest) offset() int {
	if c.Cursor != nil {
		points := 0
		for offset := range *c.Code {
			if points >= *c.Cursor {
				return offset
			}
			points++
		}
	}
	return len(*c.Code)
}

type completeReply struct {
	outcome
	Matches  []string `json:"matches"`
	Start    int      `json:"cursor_start"`
	End      int      `json:"cursor_end"`
	Metadata struct {
		Kinds []matchKind `json:"_jupyter_types_experimental"`
	} `json:"metadata"`
}

// A matchKind gives JupyterLab the icon and the hint of a match.
type matchKind struct {
	Start     int    `json:"start"`
	End       int    `json:"end"`
	Text      string `json:"text"`
	Type      string `json:"type"`
	Signature string `json:"signature"`
}

type inspectReply struct {
	outcome
	shown
	Found bool `json:"found"`
}

type isCompleteReply struct {
	outcome
	Indent *string `json:"indent,omitempty"`
}

func (s *Server) complete(r *request, content cursorRequest) {
	code, offset := *content.Code, content.offset()
	completion := s.session.Complete(code, offset)
	if len(completion.Matches) == 0 {
		completion.Start, completion.End = offset, offset
	}
	reply := completeReply{
		outcome: succeeded,
		Matches: make([]string, len(completion.Matches)),
		Start:   utf8.RuneCountInString(code[:completion.Start]),
		End:     utf8.RuneCountInString(code[:completion.End]),
	}
	reply.Metadata.Kinds = make([]matchKind, len(completion.Matches))
	for i, match := range completion.Matches {
		reply.Matches[i] = match.Text
		reply.Metadata.Kinds[i] = matchKind{reply.Start, reply.End, match.Text, match.Kind, match.Signature}
	}
	s.reply(r, reply)
}

func (s *Server) inspect(r *request, content cursorRequest) {
	doc, found := s.session.Inspect(*content.Code, content.offset(), content.Detail)
	if !found {
		doc = display.Bundle{}
	}
	s.reply(r, inspectReply{succeeded, show(doc), found})
}

func (s *Server) isComplete(r *request, content source) {
	status, indent := s.session.IsComplete(*content.Code)
	reply := isCompleteReply{outcome: outcome{status}}
	if status == "incomplete" {
		reply.Indent = &indent
	}
	s.reply(r, reply)
}
