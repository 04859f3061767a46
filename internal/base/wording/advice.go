package wording

import "regexp"

// An Advice is an error whose remedy depends on who reads it: a program sets
// an option where a command's user gives a flag.
type Advice struct {
	Fact            string
	InGo, InCommand string
}

func (a *Advice) Error() string { return a.Fact + a.InGo }

// WithoutAsides drops what a message says only to programmers. Such an aside
// follows the flag that it stands for: "use --name (in Go, sysfile.WithName)".
func WithoutAsides(message string) string {
	return regexp.MustCompile(` \(in Go, sysfile\.\w+\)`).ReplaceAllString(message, "")
}
