package console

import "context"

// Divert sends output to frontend, as if a new cell had begun, until restore is
// called. It serves a widget's callback, whose output belongs under its controls,
// and may be used within a cell or between cells.
func (c *Console) Divert(ctx context.Context, frontend Frontend) (restore func()) {
	c.talking.Lock()
	defer c.talking.Unlock()
	c.flush()
	var (
		keptPage *page
		keptCell *attachment
		diverted = &attachment{frontend: frontend, ctx: ctx}
	)
	c.edit(func(p *page) {
		keptPage, keptCell = p, c.cell
		c.page, c.cell = new(page), diverted
	})
	return func() {
		c.talking.Lock()
		defer c.talking.Unlock()
		var rest []message
		c.edit(func(p *page) {
			// An interrupted cell may have been detached meanwhile, and must stay so.
			if c.cell == diverted {
				rest = c.lastBatch(p)
				c.page, c.cell = keptPage, keptCell
			}
		})
		send(frontend, rest)
	}
}
