package protocol

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/tropkernel/tropkernel/display"
)

type executeRequest struct {
	source
	Silent       bool              `json:"silent"`
	StoreHistory *bool             `json:"store_history"` // true when absent
	StopOnError  *bool             `json:"stop_on_error"` // true when absent
	AllowStdin   bool              `json:"allow_stdin"`
	Expressions  map[string]string `json:"user_expressions"`
}

type counter struct {
	Count int `json:"execution_count"`
}

type executeInput struct {
	counter
	Code string `json:"code"`
}

type executeResult struct {
	counter
	shown
}

type executeReply struct {
	outcome
	counter
	*failure
	Payload     []any                 `json:"payload"`
	Expressions map[string]expression `json:"user_expressions"`
}

// A page is text for the front end's pager.
type page struct {
	Source string         `json:"source"`
	Data   map[string]any `json:"data"`
	Start  int            `json:"start"`
}

// A farewell asks a console to exit.
type farewell struct {
	Source     string `json:"source"`
	KeepKernel bool   `json:"keepkernel"`
}

// An expression is the value or the failure of one user expression.
type expression struct {
	outcome
	*shown
	*failure
}

func (s *Server) execute(r *request, content executeRequest) {
	reply := executeReply{outcome: succeeded, Payload: []any{}, Expressions: map[string]expression{}}
	if r.aborted {
		reply.outcome, reply.Count = aborted, s.count
		s.reply(r, reply)
		return
	}
	ctx, cancel := s.interruptible()
	defer cancel()

	code := *content.Code
	stored := !content.Silent && trueIfAbsent(content.StoreHistory)
	if stored {
		s.count++
	}
	reply.Count = s.count
	fe := &frontend{server: s, request: r, silent: content.Silent, allowStdin: content.AllowStdin}
	fe.publish("execute_input", executeInput{reply.counter, code})

	var result display.Bundle
	err := s.guard(func() (err error) {
		if doc, ok := s.help(code); ok {
			reply.Payload = []any{doc}
		} else {
			result, err = s.session.Execute(ctx, code, s.count, fe)
		}
		return err
	})
	if asksToExit(code, err) {
		err, reply.Payload = nil, []any{farewell{Source: "ask_exit"}}
	}
	if stored {
		s.history.add(entry{line: s.count, input: code, output: result["text/plain"]})
	}

	if err != nil {
		if !content.Silent && trueIfAbsent(content.StopOnError) {
			s.doomQueue()
		}
		reply.outcome, reply.failure = failed, new(describe(err))
		fe.publish("error", reply.failure)
	} else {
		if len(result) > 0 {
			fe.publish("execute_result", executeResult{reply.counter, show(result)})
		}
		for _, key := range slices.Sorted(maps.Keys(content.Expressions)) {
			reply.Expressions[key] = s.evaluate(ctx, content.Expressions[key])
		}
	}
	s.reply(r, reply)
}

// asksToExit reports whether a cell that failed is "exit" or "quit", as typed
// to leave a console. A name that the user has defined keeps its meaning.
func asksToExit(code string, err error) bool {
	word := strings.TrimSuffix(strings.TrimSpace(code), "()")
	return err != nil && (word == "exit" || word == "quit") && strings.Contains(err.Error(), "undefined: "+word)
}

func trueIfAbsent(flag *bool) bool { return flag == nil || *flag }

func (s *Server) evaluate(ctx context.Context, code string) expression {
	var value display.Bundle
	err := s.guard(func() (err error) {
		value, err = s.session.Evaluate(ctx, code)
		return err
	})
	if err != nil {
		return expression{outcome: failed, failure: new(describe(err))}
	}
	return expression{outcome: succeeded, shown: new(show(value))}
}

// doomQueue marks the requests that were sent before a failure became known.
// A cell can fail faster than "Run All" sends the next one, so it first waits
// for a pause in the arrivals. Whatever a client sends on seeing the failure runs.
func (s *Server) doomQueue() {
	const pause, mostPauses = 30 * time.Millisecond, 5
	for range mostPauses {
		left := pause - time.Since(*s.lastArrival.Load())
		if left <= 0 {
			break
		}
		time.Sleep(left)
	}
	s.doomed = len(s.shellQueue)
}

// help answers the cells "?name" and "name?", which no Go program can be, in
// the pager. Two marks ask for more detail. A name that has no documentation is
// left to the session, which says what is wrong with it.
func (s *Server) help(code string) (_ page, ok bool) {
	code = strings.TrimSpace(code)
	name := strings.Trim(code, "?")
	marks := len(code) - len(name)
	foreign := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.%", r)
	}
	if marks == 0 || strings.ContainsFunc(name, foreign) {
		return page{}, false
	}
	doc, found := s.session.Inspect(name, len(name), min(marks-1, 1))
	return page{Source: "page", Data: show(doc).Data}, found
}
