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
	// Truth returns its exact values in a known community, for one goroutine.
	Truth func(freq.Population) Diversity
}

// A Diversity is a Hill number as a function of the size of a sample.
type Diversity interface {
	// At is the diversity expected at a size.
	At(size float64) float64
	// Asymptote is the diversity of the community. It is not finite if there is
	// no estimate.
	Asymptote() float64
}

// An Estimator evaluates a Hill number from a sample.
type Estimator interface {
	// Reset must come first, and again whenever the curve has changed. All the
	// curves must have the same size.
	Reset(c *freq.Curve)
	Diversity
}

// Of returns the Hill number of order q.
func Of(q float64) (Order, error) {
	o := Order{Q: q, Rare: q < 1}
	known := func(p freq.Population) truth { return truth{p, newTerm(q)} }
	switch q {
	case 0:
		o.Name, o.Total = "Richness", true
		o.NewEstimator = func() Estimator { return new(richness) }
		o.Truth = func(p freq.Population) Diversity { return &trueRichness{known(p)} }
	case 1:
		o.Name = "Shannon diversity"
		o.NewEstimator = func() Estimator { return &general{term: newTerm(q)} }
		o.Truth = func(p freq.Population) Diversity { return new(known(p)) }
	case 2:
		o.Name = "Simpson diversity"
		o.NewEstimator = func() Estimator { return new(simpson) }
		o.Truth = func(p freq.Population) Diversity { return &trueSimpson{known(p)} }
	default:
		return Order{}, fmt.Errorf("%w: the Hill order %v is not 0, 1 or 2", unseen.ErrInvalid, q)
	}
	return o, nil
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
