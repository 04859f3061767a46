package kernel

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

// The content types that several messages share. Clients reject null where they
// expect an object or a list, so no map or slice in a content is ever nil.

// An object marshals as {}, and unmarshals from any object.
type object struct{}

// An outcome starts every reply.
type outcome struct {
	Status string `json:"status"`
}

var (
	succeeded = outcome{"ok"}
	failed    = outcome{"error"}
	aborted   = outcome{"aborted"}
)

type statusContent struct {
	State string `json:"execution_state"`
}

type welcomeContent struct {
	Subscription string `json:"subscription"`
}

// source is the code that a request is about.
type source struct {
	Code *string `json:"code"`
}

func (s source) validate() error {
	if s.Code == nil {
		return errors.New("it has no code")
	}
	return nil
}

type failure struct {
	Name      string   `json:"ename"`
	Value     string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

type errorReply struct {
	outcome
	failure
}

func describe(err error) failure {
	cell := &repl.Error{Name: "InternalError", Message: err.Error()}
	errors.As(err, &cell)
	f := failure{Name: cell.Name, Value: cell.Message, Traceback: cell.Traceback}
	if len(f.Traceback) == 0 {
		f.Traceback = []string{cell.Error()}
	}
	return f
}

// mimeData is a bundle on the wire: each value is a string or, for a JSON type, raw JSON.
type mimeData map[string]any

type shown struct {
	Data     mimeData       `json:"data"`
	Metadata map[string]any `json:"metadata"`
}

func show(bundle display.Bundle) shown {
	data := make(mimeData, len(bundle))
	for mime, text := range bundle {
		if (mime == "application/json" || strings.HasSuffix(mime, "+json")) && json.Valid([]byte(text)) {
			data[mime] = json.RawMessage(strings.ToValidUTF8(text, "\uFFFD"))
		} else {
			data[mime] = text
		}
	}
	return shown{Data: data, Metadata: version.Stamp(bundle)}
}
