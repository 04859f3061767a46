package display

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image/png"
)

// The MIME types of the bundles that this package makes.
const (
	mimePlain    = "text/plain"
	mimeHTML     = "text/html"
	mimeLaTeX    = "text/latex"
	mimeMarkdown = "text/markdown"
	mimeSVG      = "image/svg+xml"
	mimePNG      = "image/png"
	mimePDF      = "application/pdf"
)

// HTML displays source as HTML. Nothing in it is escaped.
func HTML(source string) Bundle {
	return Bundle{mimePlain: source, mimeHTML: source}
}

// Markdown displays source as Markdown, with mathematics between dollar signs.
func Markdown(source string) Bundle {
	return Bundle{mimePlain: source, mimeMarkdown: source}
}

// LaTeX displays source as LaTeX. It must carry its own math delimiters, as in
// `$x_1 \oplus x_2$`.
func LaTeX(source string) Bundle {
	return Bundle{mimePlain: source, mimeLaTeX: source}
}

// SVG displays an SVG document as an image.
func SVG(source string) Bundle {
	return Bundle{mimePlain: "[SVG image]", mimeSVG: source}
}

// PNG displays the contents of a PNG file as an image.
func PNG(data []byte) Bundle {
	size, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return Bundle{mimePlain: fmt.Sprintf("[not a PNG image: %v]", err)}
	}
	return Bundle{
		mimePlain: fmt.Sprintf("[PNG image, %d × %d]", size.Width, size.Height),
		mimePNG:   base64.StdEncoding.EncodeToString(data),
	}
}
