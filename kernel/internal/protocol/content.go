package protocol

import (
	"errors"

	"github.com/tropkernel/tropkernel/display"
	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/internal/render/mime"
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

type shown struct {
	Data     map[string]any `json:"data"`
	Metadata map[string]any `json:"metadata"`
}

func show(bundle display.Bundle) shown {
	return shown{Data: mime.JSON(bundle), Metadata: version.Stamp(bundle)}
}
