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
	return between(size, func(m int64) float64 { return at(float64(m)) })
}

// between interpolates linearly a diversity known at whole sizes from 1 up.
func between(size float64, at func(m int64) float64) float64 {
	m, frac := split(size)
	var value float64
	if m > 0 {
		value = at(m)
	}
	if frac > 0 {
		value += frac * (at(m+1) - value)
	}
	return value
}
