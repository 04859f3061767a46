package protocol

import (
	"runtime"
	"strings"

	"github.com/tropkernel/tropkernel/internal/base/version"
	"github.com/tropkernel/tropkernel/kernel/wire"
)

// The requests about the kernel itself.

type kernelInfoReply struct {
	outcome
	Protocol       string       `json:"protocol_version"`
	Implementation string       `json:"implementation"`
	Version        string       `json:"implementation_version"`
	Language       languageInfo `json:"language_info"`
	Banner         string       `json:"banner"`
	Debugger       bool         `json:"debugger"`
	HelpLinks      []helpLink   `json:"help_links"`
	Features       []string     `json:"supported_features"`
}

type languageInfo struct {
	Name      string `json:"name"`
	Version   string `json:"version"`
	MIMEType  string `json:"mimetype"`
	Extension string `json:"file_extension"`
}

type helpLink struct {
	Text string `json:"text"`
	URL  string `json:"url"`
}

type shutdownRequest struct {
	Restart bool `json:"restart"`
}

func (s *Server) kernelInfo(r *request, _ object) {
	goVersion := strings.TrimPrefix(runtime.Version(), "go")
	s.reply(r, kernelInfoReply{
		outcome:        succeeded,
		Protocol:       wire.Version,
		Implementation: "tropkernel",
		Version:        version.Number,
		Language:       languageInfo{Name: "go", Version: goVersion, MIMEType: "text/x-go", Extension: ".go"},
		Banner:         "tropkernel " + version.Number + ": Go with exact tropical algebra. Type %help for help.",
		HelpLinks: []helpLink{
			{"The Go language", "https://go.dev/ref/spec"},
			{"The Go standard library", "https://pkg.go.dev/std"},
		},
		Features: []string{},
	})
}

func (s *Server) connect(r *request, _ object) {
	s.reply(r, struct {
		outcome
		Ports
	}{succeeded, s.config.Ports})
}

func (s *Server) interruptRequest(r *request, _ object) {
	s.Interrupt()
	s.reply(r, succeeded)
}

// shutdown only exits, even for a restart: the kernel manager starts the next process.
func (s *Server) shutdown(r *request, content shutdownRequest) {
	reply := struct {
		outcome
		shutdownRequest
	}{succeeded, content}
	s.reply(r, reply)
	s.publish(r.Message, "shutdown_reply", reply) // for the other clients
	s.stop()
}
