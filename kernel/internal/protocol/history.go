package protocol

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

const (
	maxHistory = 16 << 20 // bytes, beyond which the oldest cells are forgotten
	// History does not outlive the process, so there is one session. A request
	// may also call it 0, "the current one".
	historySession = 1
)

// A history holds the cells that were run, oldest first.
type history struct {
	entries []entry
	size    int
}

type entry struct {
	line          int
	input, output string
}

func (e entry) size() int { return len(e.input) + len(e.output) + 64 }

type historyRequest struct {
	Access  string `json:"hist_access_type"`
	Output  bool   `json:"output"`
	Session int    `json:"session"`
	Start   int    `json:"start"`
	Stop    int    `json:"stop"` // exclusive; no end when 0 or absent
	N       *int   `json:"n"`
	Pattern string `json:"pattern"`
	Unique  bool   `json:"unique"`
}

// A record is an entry in a reply.
type record struct {
	entry
	withOutput bool
}

// MarshalJSON writes [session, line, input] or [session, line, [input, output]].
func (r record) MarshalJSON() ([]byte, error) {
	if !r.withOutput {
		return json.Marshal([]any{historySession, r.line, r.input})
	}
	texts := [2]*string{&r.input}
	if r.output != "" {
		texts[1] = &r.output
	}
	return json.Marshal([]any{historySession, r.line, texts})
}

func (h *history) add(e entry) {
	h.entries = append(h.entries, e)
	h.size += e.size()
	for h.size > maxHistory && len(h.entries) > 1 {
		h.size -= h.entries[0].size()
		h.entries[0] = entry{}
		h.entries = h.entries[1:]
	}
}

// find returns the entries that a request selects, oldest first.
func (h *history) find(query historyRequest) []entry {
	var selects func(entry) bool
	switch query.Access {
	case "tail":
		selects = func(entry) bool { return true }
	case "range":
		query.N = nil
		current := query.Session == 0 || query.Session == historySession
		selects = func(e entry) bool {
			return current && e.line >= query.Start && (query.Stop == 0 || e.line < query.Stop)
		}
	case "search":
		pattern, err := compileGlob(query.Pattern)
		if err != nil {
			return nil
		}
		seen := map[string]bool{}
		selects = func(e entry) bool {
			repeated := query.Unique && seen[e.input]
			seen[e.input] = true
			return !repeated && pattern.MatchString(e.input)
		}
	default:
		return nil
	}

	var found []entry
	for _, e := range slices.Backward(h.entries) {
		if query.N != nil && len(found) >= *query.N {
			break
		}
		if selects(e) {
			found = append(found, e)
		}
	}
	slices.Reverse(found)
	return found
}

// compileGlob reads * as any text and ? as any character. An empty pattern matches all.
func compileGlob(glob string) (*regexp.Regexp, error) {
	if glob == "" {
		glob = "*"
	}
	return regexp.Compile(`(?s)^` + strings.NewReplacer(`\\`, `\\`, `\*`, `.*`, `\?`, `.`).Replace(regexp.QuoteMeta(glob)) + `$`)
}

func (s *Server) recall(r *request, content historyRequest) {
	records := []record{}
	for _, e := range s.history.find(content) {
		records = append(records, record{e, content.Output})
	}
	s.reply(r, struct {
		outcome
		History []record `json:"history"`
	}{succeeded, records})
}
