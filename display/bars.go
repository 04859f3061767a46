package display

import (
	"cmp"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strconv"

	"github.com/tropkernel/tropkernel/display/internal/chart"
	"github.com/tropkernel/tropkernel/internal/render/document"
	"github.com/tropkernel/tropkernel/internal/render/view"
	"github.com/tropkernel/tropkernel/tropical"
)

// Bars is a bar chart. Heights is a map from labels to numbers, such as a
// map[string]int of counts, whose bars stand in the order of their labels. It
// can also be a slice of numbers or a vector, whose bars are numbered from 1
// unless the vector has labels.
type Bars struct {
	Title, XLabel, YLabel string
	Heights               any
}

// Render implements [Renderer].
func (b Bars) Render() Bundle {
	bars, err := labelledNumbers(b.Heights)
	if err != nil {
		return cannotDraw(document.F("Heights %v.", err))
	}
	return picture(chart.Frame{Title: b.Title, XLabel: b.XLabel, YLabel: b.YLabel}.Bars(bars))
}

// A Histogram counts how many of some numbers fall in each of equal intervals.
// Values is a slice of numbers, a map with numbers as its values, or a matrix.
// Bins is the most intervals to use; 0 chooses to suit the number of values.
// An interval includes its lower end, and not its upper end.
type Histogram struct {
	Title, XLabel string
	Values        any
	Bins          int
}

// Render implements [Renderer].
func (h Histogram) Render() Bundle {
	var values []float64
	if m, ok := h.Values.(tropical.Matrix); ok {
		rows, cols := m.Dims()
		for k := range rows * cols {
			values = append(values, m.At(k/cols, k%cols).Float64())
		}
	} else {
		numbers, err := labelledNumbers(h.Values)
		if err != nil {
			return cannotDraw(document.F("Values %v.", err))
		}
		for _, number := range numbers {
			values = append(values, number.Height)
		}
	}
	return picture(chart.Frame{Title: h.Title, XLabel: h.XLabel, YLabel: "count"}.Histogram(values, h.Bins))
}

func cannotDraw(why document.Text) Bundle {
	return document.Document{document.Notice{Tone: document.Bad, Text: document.F("**This chart cannot be drawn.** %v", why)}}.Bundle()
}

// labelledNumbers lists the numbers of a map, a slice or a vector. Its error
// completes a sentence whose subject is the data.
func labelledNumbers(data any) (bars []chart.Bar, err error) {
	add := func(label string, value any) {
		height, ok := floatOf(value)
		if !ok && err == nil {
			err = fmt.Errorf("must hold numbers, but has %q at %s", plainText(value), label)
		}
		bars = append(bars, chart.Bar{Label: label, Height: height})
	}
	if vector, ok := data.(tropical.Matrix); ok {
		if rows, cols := vector.Dims(); cols != 1 && rows != 1 {
			return nil, fmt.Errorf("is a %d×%d matrix: pick one of its columns with Col, or of its rows with Row", rows, cols)
		} else if cols != 1 {
			vector = vector.T()
		}
		names := view.RowNames(vector)
		count, _ := vector.Dims()
		for i := range count {
			add(names(i).String(), vector.At(i, 0))
		}
		return bars, nil
	}
	switch v := reflect.ValueOf(data); v.Kind() {
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			add(strconv.Itoa(i+1), v.Index(i).Interface())
		}
	case reflect.Map:
		type pair struct{ key, value any }
		var pairs []pair
		for key, value := range v.Seq2() {
			pairs = append(pairs, pair{key.Interface(), value.Interface()})
		}
		slices.SortFunc(pairs, func(p, q pair) int {
			x, _ := floatOf(p.key)
			y, _ := floatOf(q.key)
			return cmp.Or(cmp.Compare(x, y), cmp.Compare(plainText(p.key), plainText(q.key)))
		})
		for _, p := range pairs {
			add(cell(p.key).String(), p.value)
		}
	default:
		return nil, fmt.Errorf("must be a map, a slice of numbers or a vector, and is %T", data)
	}
	return bars, err
}

func floatOf(value any) (x float64, ok bool) {
	switch number := value.(type) {
	case tropical.Scalar:
		return number.Float64(), true
	case *big.Int:
		if number != nil {
			x, _ = number.Float64()
		}
		return x, number != nil
	case *big.Rat:
		if number != nil {
			x, _ = number.Float64()
		}
		return x, number != nil
	}
	if !isNumber(value) {
		return 0, false
	}
	return reflect.ValueOf(value).Convert(reflect.TypeFor[float64]()).Float(), true
}
