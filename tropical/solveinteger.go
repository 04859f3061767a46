package tropical

import (
	"slices"

	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/cone"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/engine"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/rays"
	"github.com/tropkernel/tropkernel/tropical/internal/enumerate/search"
)

// An integerSolver serves a system whose entries are all powers of one scalar,
// the unit, and works on the exponents. In the plus semifields every system is
// like that, and only the size of the exponents can stand in the way.
type integerSolver struct {
	*job
	problem *search.Problem[int64]
	format  *rays.Format
	unit    unit
}

// A unit is a scalar above 𝟙.
type unit struct{ Scalar }

func (u unit) power(k int64) Scalar {
	if !u.field.IsTimes() && u.den != 0 {
		if num, ok := mul64(u.num, k); ok {
			return u.field.small(num, u.den)
		}
	}
	if int64(int(k)) != k { // int has 32 bits
		return u.Pow(int(k >> 30)).Pow(1 << 30).Mul(u.Pow(int(k & (1<<30 - 1))))
	}
	return u.Pow(int(k))
}

// newIntegerSolver returns nil if machine integers cannot be proved to suffice.
func newIntegerSolver(j *job) *integerSolver {
	exponents := packedSystem
	if j.A.field.IsTimes() {
		exponents = powerSystem
	}
	system, u := exponents(j)
	if system == nil {
		return nil
	}
	if _, entry := search.Reach(system); entry < 1<<61 { // or joining two rows could overflow
		system = simplified(j, system)
	}
	var divisor int64
	for _, entry := range system.Entries {
		if divisor = gcd(entry, divisor); divisor == 1 {
			break
		}
	}
	if divisor > 1 {
		for k := range system.Entries {
			system.Entries[k] /= divisor
		}
		u = unit{u.power(divisor)}
	}
	reach, entry := search.Reach(system)
	if q, _ := u.Rat(); u.field.IsTimes() && float64(reach)*heightOf(q) >= maxBits {
		return nil // an entry of S might be too large, which has to be found out now
	}
	s := &integerSolver{job: j, unit: u, format: rays.NewFormat(system.Rows, system.Cols, reach)}
	if s.format != nil {
		s.problem = search.OnIntegers(&j.control, system, entry)
	}
	if s.problem == nil {
		return nil
	}
	return s
}

// packedSystem returns the exponents of a system and their unit, or nil.
func packedSystem(j *job) (*cone.System[int64], unit) {
	stores := pack(j.A, j.B)
	if stores == nil {
		return nil, unit{}
	}
	source := func(p *packed) cone.Source[int64] {
		return func(row, col int) (int64, bool) {
			value := p.values[row*p.cols+col]
			return value, value != packedZero
		}
	}
	system := cone.Refine[int64](&j.control, cone.Integers{}, j.A.rows, j.A.cols, source(stores[0]), source(stores[1]))
	return system, unit{j.A.field.unpack(1, stores[0].den)}
}

func (s *integerSolver) count() { runJob(s.job, s.problem, nil) }

func (s *integerSolver) collect() Matrix {
	found := rays.NewStore(&s.control, s.format, s.threads)
	runJob(s.job, s.problem, found)
	s.check(found.Sort())
	return s.matrix(found.Len(), &records{found, s.unit})
}

func (s *integerSolver) stream(yield func(Matrix) bool) {
	words := s.format.Words
	newEncoder := func() engine.Encoder[int64, uint64] {
		packer := s.format.NewPacker()
		return func(batch []uint64, support []int32, values []int64) ([]uint64, int64) {
			batch = append(batch, make([]uint64, words)...)
			packer.Pack(batch[len(batch)-words:], support, values)
			return batch, 8 * int64(words)
		}
	}
	shared := &recordFormat{s.format, s.unit}
	runJob(s.job, s.problem, engine.NewRelay(&s.control, s.threads, newEncoder, func(batch []uint64) {
		for words := range slices.Chunk(batch, words) {
			if !s.offer(yield, &record{shared, slices.Clone(words)}) {
				return
			}
		}
	}))
}

func (s *integerSolver) write(deliver func(lines []byte)) {
	newEncoder := func() engine.Encoder[int64, byte] {
		packer, printer, record := s.format.NewPacker(), s.format.NewPrinter(s.unit.appendJSON), make([]uint64, s.format.Words, s.format.Words+16)
		return func(batch []byte, support []int32, values []int64) ([]byte, int64) {
			clear(record)
			packer.Pack(record, support, values)
			longer := append(printer.Append(batch, record, s.A.cols), '\n')
			return longer, int64(len(longer) - len(batch))
		}
	}
	runJob(s.job, s.problem, engine.NewRelay(&s.control, s.threads, newEncoder, deliver))
}

func (u unit) appendJSON(text []byte, exponent int64) []byte {
	return appendJSON(text, u.power(exponent))
}

// records is the store of an S that an integerSolver found.
type records struct {
	rays *rays.Store
	unit unit
}

func (r *records) at(i, j int) Scalar { return r.unit.entry(r.rays.At(r.rays.Record(j), i)) }

// record is the store of one of its columns.
type record struct {
	*recordFormat
	words []uint64
}

type recordFormat struct {
	format *rays.Format
	unit   unit
}

func (r *record) at(i, _ int) Scalar { return r.unit.entry(r.format.At(r.words, i)) }

func (u unit) entry(exponent int64, present bool) Scalar {
	if !present {
		return u.field.Zero()
	}
	return u.power(exponent)
}
