package advice

import "strings"

// A word is what to write for a name from another language.
type word struct {
	write    string // $1 is the first argument, or what stands before the dot, and $* is all of them
	ofMatrix bool   // write fits only if $1 is a matrix
	why      string
}

// foreign is the dictionary of the rules for names. A key ends with the number
// of arguments, which is 0 also for a name that is not called. One without a
// number is for any call, and for a package.
var foreign = dictionary(map[string]word{
	"True/0 TRUE/0":          {write: "true"},
	"False/0 FALSE/0":        {write: "false"},
	"None/0 NULL/0 null/0":   {write: "nil"},
	"pi/0 π/0":               {write: "math.Pi"},
	"inf/0 Inf/0 Infinity/0": {why: whyInfinity},
	"𝟘/0 ε/0 eps/0":          {write: "tropical.MaxPlus.Zero()"},
	"𝟙/0":                    {write: "tropical.MaxPlus.One()"},

	"disp/1 show/1":           {write: "display.Show($1)"},
	"cat puts":                {write: "fmt.Println($*)"},
	"fprintf printf":          {write: "fmt.Printf($*)"},
	"str/1 num2str/1":         {write: "fmt.Sprint($1)"},
	"paste paste0":            {write: "fmt.Sprint($*)"},
	"float/1 double/1":        {write: "float64($1)"},
	"typeof/1 class/1":        {write: `fmt.Sprintf("%T", $1)`},
	"length/1 numel/1":        {write: "len($1)"},
	"append/2 push/2":         {write: "$1 = append($1, $2)"},
	"c":                       {write: "[]float64{$*}", why: "A list names the type of its elements. " + whyMatrix},
	"sorted/1":                {write: "slices.Sorted(slices.Values($1))"},
	"sort/1":                  {write: "slices.Sort($1)"},
	"rand randi random runif": {why: `Random numbers need import "math/rand/v2": rand.IntN(6) is one of 0 to 5.`},
	"input readline":          {why: "To read a number that the user types: var n int; fmt.Scan(&n)"},
	"pass/0":                  {why: "A block may be empty: { }."},
	"sum":                     {why: "A sum takes a loop: total := 0; for _, x := range list { total += x }"},
	"mod/2 rem/2":             {write: "($1) % ($2)"},

	"size/1 shape/1 dim/1 Size/1 Shape/1": {write: "$1.Dims()", ofMatrix: true},
	"size/2 nrow/1 ncol/1 rows/1 cols/1":  {why: "The size of a matrix is rows, cols := A.Dims()."},
	"transpose/1 Transpose/1 t/1":         {write: "$1.T()", ofMatrix: true},
	"tr/1": {write: "$1.Trace()", ofMatrix: true,
		why: "The paper's tr is Trace, and its Tr is Tr."},
	"I/0":                               {why: "The identity is tropical.MaxPlus.Identity(n). " + whyMath},
	"dot/2 matmul/2 mtimes/2 Dot/2":     {write: "$1.Mul($2)", ofMatrix: true, why: whyOperators},
	"otimes/2 multiply/2 Multiply/2":    {write: "$1.Mul($2)", ofMatrix: true, why: whyOperators},
	"oplus/2 plus/2 maximum/2 Plus/2":   {write: "$1.Add($2)", ofMatrix: true, why: whyOperators},
	"matrix_power/2 mpower/2 Power/2":   {write: "$1.Pow($2)", ofMatrix: true},
	"isequal/2 array_equal/2 Equals/2":  {write: "$1.Equal($2)", ofMatrix: true},
	"hstack/2 hcat/2 horzcat/2 cbind/2": {write: "$1.Join($2)", ofMatrix: true},
	"vstack/2 vcat/2 vertcat/2 rbind/2": {write: "$1.Stack($2)", ofMatrix: true},
	"kleene/1 Kleene/1 closure/1":       {write: "$1.Star()", ofMatrix: true},
	"eig/1 eigvals/1 Eigenvalues/1":     {write: "tropical.Eigen($1)", ofMatrix: true},
	"get/3 Get/3":                       {write: "$1.At($2, $3)", ofMatrix: true},
	"set/4 Set/4":                       {write: "$1 = $1.With($2, $3, $4)", ofMatrix: true},
	"copy/1 Copy/1 Clone/1": {write: "$1", ofMatrix: true,
		why: "A matrix never changes, so it needs no copy."},
	"array/1 matrix/1 Matrix/1 asarray/1": {write: "$1", ofMatrix: true, why: whyMatrix},
	"array matrix Matrix NewMatrix ones":  {why: whyMatrix},
	"inv/1 Inv/1 inverse/1 Inverse/1":     {write: "$1.Conj()", ofMatrix: true, why: whyInverse},
	"eye/1":                               {write: "tropical.MaxPlus.Identity($1)"},
	"zeros/1":                             {write: "tropical.MaxPlus.Zeros($1, $1)", why: whyZeros},
	"zeros/2":                             {write: "tropical.MaxPlus.Zeros($1, $2)", why: whyZeros},
	"csvread/1 readmatrix/1 loadtxt/1":    {write: "sysfile.ReadMatrix($1)"},
	"csvwrite/2 savetxt/2":                {write: "sysfile.WriteMatrix($1, $2)"},
	"plot plt scatter hist bar":           {why: "Plots are made with display.Chart; type display.Chart? to see how."},
	"help doc":                            {why: whyHelp},
	"who/0 whos/0 ls/0 dir/0":             {why: "%who lists what the cells have defined."},
	"clc/0 rm/1":                          {why: whyReset},
	"tic/0 toc/0 timeit":                  {why: "%time at the top of a cell says how long it took."},
	"source/1 include/1 run/1":            {why: whyRun},
	"library/1 require/1 pd sympy scipy":  {why: whyPackages},
	"ans/0 Out/0":                         {why: "A result is kept only under a name, as in C := A.Mul(B)."},
	"end/0": {why: "A block stands between { and }, " +
		"and the last element of a list is xs[len(xs)-1]."},
	"exit/0 quit/0": {why: "To leave a console, type exit alone on a line. To leave a cell, " +
		"type return."},
})

const (
	whyInverse  = "Few tropical matrices have an inverse. The conjugate A⁻, which is A.Conj(), takes its place."
	whyInfinity = `The tropical zero is tropical.MaxPlus.Zero(), or "." in a matrix. A float is math.Inf(-1).`
	whyZeros    = "Zeros makes a matrix of 𝟘. A list of n ordinary zeros is make([]float64, n)."
)

// dictionary gives each of several names, separated by spaces, an entry of its own.
func dictionary(entries map[string]word) map[string]word {
	words := map[string]word{}
	for names, w := range entries {
		for name := range strings.FieldsSeq(names) {
			words[name] = w
		}
	}
	return words
}
