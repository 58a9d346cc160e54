package freq

// simpson is what order 2 needs of a list.
type simpson struct {
	ready   bool
	inverse float64
}

// SimpsonInverse is 1/A = Σ k(k-1) f_k/(K U²), where A is the asymptote of
// order 2. It is 0 where there are only singletons.
func (c *Curve) SimpsonInverse() float64 {
	if !c.simpson.ready {
		var pairs float64
		for i, k := range c.Counts {
			pairs += float64(k) * float64(k-1) * c.Weights[i]
		}
		c.simpson = simpson{true, pairs / (c.K() * c.Total * c.Total)}
	}
	return c.simpson.inverse
}

// Simpson is the Hill number of order 2: 1/(n/(U m) + (1 - 1/m)/A).
func (c *Curve) Simpson(size float64) float64 {
	at := func(m float64) float64 {
		return m / (float64(c.Size)/c.Total + (m-1)*c.SimpsonInverse())
	}
	if size >= float64(c.Size) {
		return at(size)
	}
	return between(size, func(m int64) (float64, float64) { return at(float64(m)), at(float64(m + 1)) })
}

// between interpolates linearly, from 0 at size 0, a diversity that ends gives
// at a whole size and at the next.
func between(size float64, ends func(m int64) (at, next float64)) float64 {
	m, frac := split(size)
	at, next := ends(max(m, 1))
	if m == 0 {
		return frac * at
	}
	return at + frac*(next-at)
}
