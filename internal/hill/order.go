// Package hill holds the formulas of Hill numbers, for species and for branch
// lengths alike. It is the only place that tells one order from another.
//
// The notation is that of package freq.
package hill

import (
	"fmt"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
)

// An Order is one of the Hill numbers.
type Order struct {
	Q    float64
	Name string // what it is called when it measures species
	// Total says that it counts every species alike, so that its asymptote is the
	// Chao bound.
	Total bool
	// Rare says that it rests on the rare species, and so extrapolates badly.
	Rare bool
	// NewEstimator returns an estimator for one goroutine.
	NewEstimator func() Estimator
}

// An Estimator evaluates a Hill number from a sample.
type Estimator interface {
	// Reset must come first, and again whenever the curve has changed. All the
	// curves must have the same size.
	Reset(c *freq.Curve)
	// At is the diversity expected at a size.
	At(size float64) float64
	// Asymptote is the diversity of the community. It is not finite if there is
	// no estimate.
	Asymptote() float64
}

// Of returns the Hill number of order q.
func Of(q float64) (Order, error) {
	switch q {
	case 0:
		return Order{Name: "Richness", Total: true, Rare: true, NewEstimator: func() Estimator { return new(richness) }}, nil
	case 1:
		return Order{Q: 1, Name: "Shannon diversity", NewEstimator: func() Estimator { return &general{term: newTerm(1)} }}, nil
	case 2:
		return Order{Q: 2, Name: "Simpson diversity", NewEstimator: func() Estimator { return new(simpson) }}, nil
	}
	return Order{}, fmt.Errorf("%w: the Hill order %v is not 0, 1 or 2", unseen.ErrInvalid, q)
}

// between interpolates linearly, from 0 at size 0, a diversity that ends gives
// at a whole size and at the next.
func between(size float64, ends func(m int64) (at, next float64)) float64 {
	m, frac := freq.Split(size)
	at, next := ends(max(m, 1))
	if m == 0 {
		return frac * at
	}
	return at + frac*(next-at)
}
