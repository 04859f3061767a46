package tropical

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A dawdler makes a computation long, whatever the machine: each look at it takes a while.
type dawdler struct{ context.Context }

func (d dawdler) Err() error {
	if d.Context.Err() == nil {
		time.Sleep(progressDelay / 4)
	}
	return d.Context.Err()
}

func TestExplainAndTheGameShowProgress(t *testing.T) {
	small, large := familySystem("dense", 5, 5, 1), familySystem("ladder", 40, 40, 1)
	for name, run := range map[string]func(...Option) error{
		"Explain":  func(opts ...Option) error { _, err := small.Explain(opts...); return err },
		"SolveOne": func(opts ...Option) error { _, err := large.SolveOne(opts...); return err },
		"Count":    func(opts ...Option) error { _, err := large.Count(opts...); return err },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			var reports []Progress
			err := run(WithContext(dawdler{ctx}), WithProgress(func(p Progress) {
				reports = append(reports, p)
				cancel()
			}))
			require.ErrorIs(t, err, context.Canceled)
			require.GreaterOrEqual(t, reports[0].Elapsed, progressDelay)
			require.Equal(t, []bool{false, true}, []bool{reports[0].Done, reports[len(reports)-1].Done})
		})
	}
}
