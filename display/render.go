package display

import "fmt"

// Render returns the forms in which v is displayed.
func Render(v any) Bundle {
	switch v := v.(type) {
	case Bundle:
		return v
	case Renderer:
		return v.Render()
	}
	return Bundle{mimePlain: fmt.Sprint(v)}
}
