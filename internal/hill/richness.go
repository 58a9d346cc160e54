package hill

import "github.com/unseen/unseen/internal/freq"

// richness is order 0, whose curve package freq computes along with coverage.
type richness struct{ *freq.Curve }

func (r *richness) Reset(c *freq.Curve)     { r.Curve = c }
func (r *richness) At(size float64) float64 { return r.Richness(size) }
func (r *richness) Asymptote() float64      { return r.Observed + r.Unseen }

func (r *richness) Completeness() float64 { return r.Observed / r.Asymptote() }
