// Package design simulates samples from communities whose truth is known, as
// the papers behind the library did.
package design

import (
	"math"
	"math/rand/v2"

	"github.com/unseen/unseen"
)

// GammaPoisson is the design of Durot and others (2015), section 6.1: each
// species' count is negative binomial, with its mean tied to its shape so that
// the distribution is linear over the counts 0, 1 and 2.
type GammaPoisson struct {
	Species int
	Nu      float64 // the shape, above 1
	// Concave gives the design of section 6.7, in which the chance of count 0 is
	// only the mean of the chances of 0 and 1.
	Concave bool
}

func (d GammaPoisson) ratio() float64 {
	return (2*d.Nu - math.Sqrt(2*d.Nu*(d.Nu-1))) / (d.Nu * (d.Nu + 1))
}

func (d GammaPoisson) convexP0() float64 { return math.Pow(1-d.ratio(), d.Nu) }

// P0 is the chance that a species is not seen.
func (d GammaPoisson) P0() float64 {
	if d.Concave {
		return d.convexP0() * (1 + d.Nu*d.ratio()) / 2
	}
	return d.convexP0()
}

// Draw simulates one sample.
func (d GammaPoisson) Draw(rng *rand.Rand) (unseen.Sample, error) {
	ratio, p0, convexP0 := d.ratio(), d.P0(), d.convexP0()
	counts := make([]int, d.Species)
	for i := range counts {
		u := (rng.Float64() - p0) / (1 - p0) * (1 - convexP0)
		for p := convexP0; u >= 0 && p > 1e-18; u -= p {
			p *= ratio * (float64(counts[i]) + d.Nu) / float64(counts[i]+1)
			counts[i]++
		}
	}
	return unseen.NewAbundance(counts)
}
