package guarded

import (
	"image"
	"math"
	"math/big"
	"reflect"

	"github.com/tropkernel/tropkernel/kernel/repl/internal/runtime/vm"
)

// An estimate gives the bytes that a call will allocate.
type estimate func(args []reflect.Value) float64

// allocations lists the functions that allocate by a number they are given.
var allocations = map[string]estimate{
	"strings.Repeat": repeated, "bytes.Repeat": repeated,
	"strings.Builder.Grow": times(1, 1), "bytes.Buffer.Grow": times(1, 1),
	"bufio.NewReaderSize": times(1, 1), "bufio.NewWriterSize": times(1, 1),
	"container/ring.New": times(0, 32),
	"math/rand.Perm":     times(0, 8), "math/rand.Rand.Perm": times(1, 8),
	"math/rand/v2.Perm": times(0, 8), "math/rand/v2.Rand.Perm": times(1, 8),
	"strconv.FormatFloat": times(2, 1), "strconv.AppendFloat": times(3, 1),
	"math/big.Int.Lsh": times(2, 0.125), "math/big.Int.SetBit": times(2, 0.125),
	"math/big.Int.Exp": power, "math/big.Rat.FloatString": times(1, 2), "math/big.Float.Text": times(2, 1),
	"image.NewAlpha": pixels(1), "image.NewAlpha16": pixels(2), "image.NewGray": pixels(1), "image.NewGray16": pixels(2),
	"image.NewRGBA": pixels(4), "image.NewRGBA64": pixels(8), "image.NewNRGBA": pixels(4), "image.NewNRGBA64": pixels(8),
	"image.NewCMYK": pixels(4), "image.NewPaletted": pixels(1), "image.NewYCbCr": pixels(3), "image.NewNYCbCrA": pixels(4),
}

func reserving(function reflect.Value, size estimate) reflect.Value {
	return before(function, func(args []reflect.Value) { vm.Reserve(int(min(size(args), math.MaxInt/2)), 1) })
}

// times takes the bytes to be a multiple of one argument.
func times(arg int, factor float64) estimate {
	return func(args []reflect.Value) float64 {
		return factor * args[arg].Convert(reflect.TypeFor[float64]()).Float()
	}
}

func repeated(args []reflect.Value) float64 { return float64(args[0].Len()) * float64(args[1].Int()) }

func pixels(bytes float64) estimate {
	return func(args []reflect.Value) float64 {
		r := args[0].Interface().(image.Rectangle)
		return bytes * float64(r.Dx()) * float64(r.Dy())
	}
}

func power(args []reflect.Value) float64 {
	base, exponent, modulus := args[1].Interface().(*big.Int), args[2].Interface().(*big.Int), args[3].Interface().(*big.Int)
	if modulus != nil && modulus.Sign() != 0 || base.BitLen() < 2 {
		return 0
	}
	n, _ := exponent.Float64()
	return n * float64(base.BitLen()) / 8
}
