package tropical

// A strider multiplies vectors by powers of a matrix.
type strider struct {
	cfg     *config
	squares []Matrix // A, A², A⁴, …

	// credit is what the next square would cost, less the products that it would
	// have shortened so far. Both are counted in terms of a product with a vector.
	credit float64
}

func newStrider(a Matrix, cfg *config) *strider {
	return &strider{cfg: cfg, squares: []Matrix{a}, credit: squaringCost(a)}
}

// advance returns Aᵏx. It makes another square only once the lack of it has cost
// as much as making it, so a short orbit of a large matrix takes single steps.
func (s *strider) advance(x Matrix, k int) Matrix {
	for top := len(s.squares) - 1; k > 0; {
		s.cfg.poll()
		// Only the last square can fit twice, and then a further one would help.
		switch square, fits := s.squares[top], k>>top; {
		case fits == 0:
			top--
		case fits > 1 && s.credit <= 0:
			square = square.mul(square, s.cfg)
			s.squares, s.credit, top = append(s.squares, square), squaringCost(square), top+1
		default:
			if rows, cols := square.listed().Dims(); fits > 1 {
				s.credit -= float64(rows*cols + x.rows)
			}
			x, k = square.timesVector(x, s.cfg), k-1<<top
		}
	}
	return x
}

// squaringCost takes a sparse matrix for a full one, since that is where squaring
// leads, unless its square can have few more entries than it has itself.
func squaringCost(a Matrix) float64 {
	if s, ok := a.store.(*sparse); ok {
		terms := 0
		for _, j := range s.index {
			terms += len(s.columns(int(j)))
		}
		if terms <= 2*len(s.index) {
			return float64(terms)
		}
	}
	const speedUp = 8 // of a term in a product of matrices, over one in a product with a vector
	return a.terms(a) / speedUp
}

// timesVector is mul, with a loop of its own for a sparse matrix of machine integers.
func (a Matrix) timesVector(x Matrix, cfg *config) Matrix {
	s, ok := a.store.(*sparse)
	if !ok {
		return a.mul(x, cfg)
	}
	p := pack(s.values, x.filled())
	if p == nil {
		return a.mul(x, cfg)
	}
	weights, vector, product := p[0].values, p[1].values, filled[int64](a.rows, 1, packedZero)
	for i := range product {
		for k := s.start[i]; k < s.start[i+1]; k++ {
			if v := vector[s.index[k]]; v != packedZero {
				product[i] = max(product[i], weights[k]+v)
			}
		}
	}
	return a.field.fromPacked(a.rows, 1, product, p[0].den)
}
