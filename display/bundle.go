package display

// A Bundle holds one value in several forms, keyed by MIME type, as Jupyter
// shows it. It always has "text/plain". PNG, JPEG and PDF are in base64, and
// JSON types hold JSON text.
type Bundle map[string]string

// A Renderer is a value that chooses its own display.
type Renderer interface {
	Render() Bundle
}
