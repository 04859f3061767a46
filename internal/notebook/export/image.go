package export

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/tropkernel/tropkernel/display"
)

const (
	maxImageSize = 32 << 20
	svgType      = "image/svg+xml"
)

// imageTypes are the formats that every browser shows, in order of preference,
// each with bytes that are found near the start of its files.
var imageTypes = []struct {
	mime, signature string
	within          int
}{
	{svgType, "<svg", 4096},
	{"image/png", "\x89PNG", 4},
	{"image/jpeg", "\xff\xd8\xff", 3},
	{"image/gif", "GIF8", 4},
	{"image/webp", "WEBP", 12},
	{"image/bmp", "BM", 2},
}

func dataURI(mime string, content []byte) string {
	return "data:" + mime + ";base64," + base64.StdEncoding.EncodeToString(content)
}

// imageURI returns the image in an output or an attachment.
func imageURI(data display.Bundle) (string, bool) {
	for _, kind := range imageTypes {
		content, ok := data[kind.mime]
		switch {
		case !ok:
		case kind.mime == svgType && strings.Contains(content, "<"): // an attachment has it in base64 instead
			return dataURI(kind.mime, []byte(content)), true
		default:
			return "data:" + kind.mime + ";base64," + strings.Join(strings.Fields(content), ""), true
		}
	}
	return "", false
}

// image resolves the source of an image to a data URI.
func (p *page) image(source string) (string, error) {
	if strings.HasPrefix(source, "data:") {
		return source, nil
	}
	if strings.Contains(source, "://") || strings.HasPrefix(source, "//") {
		return "", errors.New("nothing is downloaded; save it beside the notebook")
	}
	name, err := url.PathUnescape(source)
	if err != nil {
		name = source
	}
	if name, ok := strings.CutPrefix(name, "attachment:"); ok {
		if uri, ok := imageURI(p.cell.Attachments[name]); ok {
			return uri, nil
		}
		return "", errors.New("the cell has no such attachment")
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.Dir, path)
	}
	return imageFile(path)
}

// imageFile takes only pictures, so a notebook cannot smuggle other files into a page that gets published.
func imageFile(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", errors.Unwrap(err)
	}
	if !info.Mode().IsRegular() || info.Size() > maxImageSize {
		return "", fmt.Errorf("it is not a file of at most %d MiB", maxImageSize>>20)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return "", errors.Unwrap(err)
	}
	for _, kind := range imageTypes {
		if bytes.Contains(content[:min(len(content), kind.within)], []byte(kind.signature)) {
			return dataURI(kind.mime, content), nil
		}
	}
	return "", errors.New("it is not an SVG, PNG, JPEG, GIF, WebP or BMP picture")
}
