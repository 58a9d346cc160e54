package hill

import "github.com/unseen/unseen/internal/freq"

// simpson is order 2.
type simpson struct {
	*freq.List
	concentration float64 // Σ k(k-1) f_k/(K U²), which is 0 if all are singletons
}

func (s *simpson) Reset(c *freq.Curve) {
	var pairs float64
	for i, k := range c.Counts {
		pairs += float64(k) * float64(k-1) * c.Weights[i]
	}
	*s = simpson{c.List, pairs / c.Total / (c.K() * c.Total)}
}

func (s *simpson) Asymptote() float64 {
	if s.Total == 0 { // branches of no length
		return 0
	}
	return 1 / s.concentration
}

func (s *simpson) Completeness() float64 {
	each := s.Total / float64(s.Size)
	return completeness(s.List, 2, each*each*s.concentration)
}

// At is 1/(n/(U m) + (1 - 1/m)/A), where A is the asymptote.
func (s *simpson) At(size float64) float64 {
	if s.Total == 0 {
		return 0
	}
	at := func(m float64) float64 { return simpsonAt(m, s.Total/float64(s.Size), s.concentration) }
	if size >= float64(s.Size) {
		return at(size)
	}
	return between(size, func(m int64) (float64, float64) { return at(float64(m)), at(float64(m + 1)) })
}

// simpsonAt is order 2 at size m, where one individual or unit has the total each.
func simpsonAt(m, each, concentration float64) float64 { return m / (1/each + (m-1)*concentration) }
