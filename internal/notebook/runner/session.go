package runner

import (
	"context"

	"github.com/tropkernel/tropkernel/internal/notebook"
	"github.com/tropkernel/tropkernel/kernel/repl"
)

// RunFresh is Run in a new session, the same that the kernel uses.
func RunFresh(ctx context.Context, nb *notebook.Notebook, opts Options) (*Report, error) {
	session, err := repl.New()
	if err != nil {
		return nil, err
	}
	defer func() { _ = session.Close() }() // the outputs are already recorded
	return Run(ctx, session, nb, opts)
}
