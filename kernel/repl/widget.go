package repl

// widgets holds the controls that cells have shown.
type widgets struct{}

// resetWidgets closes all controls, and connects a new library to the session's.
func (s *Session) resetWidgets() {}

// offerWidgets lets a cell show controls on its front end, until end is called.
func (s *Session) offerWidgets(string, Frontend) (end func()) { return func() {} }
