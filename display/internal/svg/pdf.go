package svg

import (
	"encoding/xml"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// PDF returns the picture as a PDF of one page, because LaTeX cannot include an
// SVG. It translates the few elements that a [Canvas] writes, one by one. Nothing
// is compressed, so that the bytes do not depend on the release of Go.
func (p Picture) PDF() []byte {
	var root element
	_ = xml.Unmarshal([]byte(p.Source), &root) // a Canvas writes well-formed XML
	page := pdfPage{opacities: map[string]float64{}}
	// A pixel is three quarters of a point, and the Y of a PDF runs upwards.
	const scale = 0.75
	page.do("cm", scale, 0, 0, -scale, 0, scale*root.Height)
	page.WriteString("1 J 1 j\n") // round ends and corners
	page.draw(root.Children)

	var resources strings.Builder
	resources.WriteString("/Font<<")
	for _, font := range []string{regularFont, boldFont} {
		fmt.Fprintf(&resources, "/%s<</Type/Font/Subtype/Type1/BaseFont/%[1]s/Encoding/WinAnsiEncoding>>", font)
	}
	fmt.Fprintf(&resources, "/%s<</Type/Font/Subtype/Type1/BaseFont/%[1]s>>", symbolFont)
	fmt.Fprintf(&resources, "/%s<</Type/Font/Subtype/Type1/BaseFont/%[1]s>>>>/ExtGState<<", dingbatFont)
	for _, name := range slices.Sorted(maps.Keys(page.opacities)) {
		fmt.Fprintf(&resources, "/%s<</%s %s>>", name, name[:2], number(page.opacities[name]))
	}
	return pdfFile(
		"<</Type/Catalog/Pages 2 0 R>>",
		"<</Type/Pages/Kids[3 0 R]/Count 1>>",
		fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 %s %s]/Resources<<%s>>>>/Contents 4 0 R>>",
			number(scale*root.Width), number(scale*root.Height), &resources),
		fmt.Sprintf("<</Length %d>>\nstream\n%s\nendstream", page.Len(), page.String()),
	)
}

// pdfFile numbers the objects from 1, and adds the table of where each begins.
func pdfFile(objects ...string) []byte {
	file := []byte("%PDF-1.4\n")
	table := fmt.Sprintf("xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)
	for k, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", k+1, object)
	}
	return fmt.Appendf(file, "%strailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", table, len(objects)+1, len(file))
}

// An element has every attribute that a Canvas writes.
type element struct {
	XMLName  xml.Name
	Children []element `xml:",any"`
	Text     string    `xml:",chardata"`

	X       float64 `xml:"x,attr"`
	Y       float64 `xml:"y,attr"`
	Width   float64 `xml:"width,attr"`
	Height  float64 `xml:"height,attr"`
	Corner  float64 `xml:"rx,attr"`
	CentreX float64 `xml:"cx,attr"`
	CentreY float64 `xml:"cy,attr"`
	Radius  float64 `xml:"r,attr"`
	Outline string  `xml:"d,attr"`

	Fill        string  `xml:"fill,attr"`
	Stroke      string  `xml:"stroke,attr"`
	StrokeWidth float64 `xml:"stroke-width,attr"`
	Dash        string  `xml:"stroke-dasharray,attr"`

	FontSize  float64 `xml:"font-size,attr"`
	Weight    string  `xml:"font-weight,attr"`
	Anchor    Anchor  `xml:"text-anchor,attr"`
	Transform string  `xml:"transform,attr"` // only ever the turn of a vertical text
}

// A pdfPage collects operators, each after its operands.
type pdfPage struct {
	strings.Builder
	opacities map[string]float64 // by a name that starts with what it sets: ca for fills, CA for strokes
}

func (p *pdfPage) do(operator string, operands ...float64) {
	for _, x := range operands {
		p.WriteString(number(x) + " ")
	}
	p.WriteString(operator + "\n")
}

func (p *pdfPage) draw(elements []element) {
	for _, e := range elements {
		p.do("q")
		p.colour(e.Fill, "rg", "ca")
		p.colour(e.Stroke, "RG", "CA")
		if e.StrokeWidth != 0 {
			p.do("w", e.StrokeWidth)
		}
		if e.Dash != "" {
			p.do("[" + e.Dash + "] 0 d")
		}
		switch e.XMLName.Local {
		case "svg":
			p.do("re W n", e.X, e.Y, e.Width, e.Height)
		case "path":
			p.path(e.Outline)
			p.paint(e)
		case "rect":
			p.roundedBox(e.X, e.Y, e.Width, e.Height, min(e.Corner, e.Width/2, e.Height/2))
			p.paint(e)
		case "circle":
			p.roundedBox(e.CentreX-e.Radius, e.CentreY-e.Radius, 2*e.Radius, 2*e.Radius, e.Radius)
			p.paint(e)
		case "text":
			p.text(e)
		}
		p.draw(e.Children)
		p.do("Q")
	}
}

// colour sets a colour written as #rrggbb or #rrggbbaa.
func (p *pdfPage) colour(hex, operator, opacityKey string) {
	if !strings.HasPrefix(hex, "#") {
		return
	}
	var parts []float64
	for pair := range slices.Chunk([]byte(hex[1:]), 2) {
		value, _ := strconv.ParseUint(string(pair), 16, 8)
		parts = append(parts, float64(value)/255)
	}
	p.do(operator, parts[:3]...)
	if len(parts) > 3 {
		name := opacityKey + hex[7:]
		p.opacities[name] = parts[3]
		p.do("/" + name + " gs")
	}
}

func (p *pdfPage) paint(e element) {
	switch filled, stroked := strings.HasPrefix(e.Fill, "#"), strings.HasPrefix(e.Stroke, "#"); {
	case filled && stroked:
		p.do("B")
	case filled:
		p.do("f")
	case stroked:
		p.do("S")
	default:
		p.do("n")
	}
}

var (
	pathStep      = regexp.MustCompile(`[MLCZ][^MLCZ]*`)
	pathOperators = map[byte]string{'M': "m", 'L': "l", 'C': "c", 'Z': "h"}
)

func (p *pdfPage) path(outline string) {
	for _, step := range pathStep.FindAllString(outline, -1) {
		operands, isDot := strings.CutSuffix(strings.ReplaceAll(step[1:], ",", " "), "h0")
		p.do(operands + " " + pathOperators[step[0]])
		if isDot {
			p.do(operands + " l")
		}
	}
}

func (p *pdfPage) roundedBox(x, y, width, height, radius float64) {
	// A cubic curve is closest to a quarter circle when its handles stop this short of the corner.
	short := 0.4477 * radius
	right, bottom := x+width, y+height
	p.do("m", x+radius, y)
	p.do("l", right-radius, y)
	p.do("c", right-short, y, right, y+short, right, y+radius)
	p.do("l", right, bottom-radius)
	p.do("c", right, bottom-short, right-short, bottom, right-radius, bottom)
	p.do("l", x+radius, bottom)
	p.do("c", x+short, bottom, x, bottom-short, x, bottom-radius)
	p.do("l", x, y+radius)
	p.do("c", x, y+short, x+short, y, x+radius, y)
	p.do("h")
}
