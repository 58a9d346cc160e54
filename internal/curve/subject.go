// Package curve computes rarefaction and extrapolation curves with their
// bands, for species and for branch lengths alike.
package curve

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/draw"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// A Subject is a sample whose curve is wanted. One goroutine owns it.
type Subject struct {
	Kind unseen.Kind
	// Species gives the coverage, and Measured the diversity. They are the same
	// curve unless Measured weighs branches.
	Species, Measured *freq.Curve
	// NewDraw returns one worker's source of replicates. It may be called
	// more than once, but not concurrently.
	NewDraw func() Draw
}

// A Draw returns a replicate's two lists, valid until it is called again.
type Draw func(rng *rand.Rand) (species, measured *freq.List)

// OfSample is the subject whose diversity is that of its species.
func OfSample(s unseen.Sample) (Subject, error) {
	l, err := check.Sample(s)
	if err != nil {
		return Subject{}, err
	}
	c := freq.NewCurve(l)
	var community *draw.Community
	return Subject{s.Kind(), c, c, func() Draw {
		if community == nil {
			community = draw.Estimated(l, s.Kind() == unseen.Incidence)
		}
		var sampler draw.Sampler
		var list freq.List
		return func(rng *rand.Rand) (species, measured *freq.List) {
			sampler.Fill(rng, community, &list)
			return &list, &list
		}
	}}, nil
}

func (s Subject) phylogenetic() bool { return s.Species != s.Measured }

// Region says on which side of the sample a size lies.
func (s Subject) Region(size float64) string {
	switch n := float64(s.Species.Size); {
	case size < n:
		return "interpolated"
	case size > n:
		return "extrapolated"
	}
	return "observed"
}

// Diversity is the point estimate of a Hill number, or of PD, at a size.
func (s Subject) Diversity(order, size float64) unseen.Estimate {
	n, c := float64(s.Species.Size), s.Measured
	measure := [...]string{"Richness", "Shannon diversity", "Simpson diversity"}[int(order)]
	if s.phylogenetic() {
		measure = "PD"
	}
	e := infer.Point(measure+" ("+s.Region(size)+")", c.Diversity(order, n), c.Diversity(order, size))
	if order == 0 && size > n {
		infer.WarnSingletons(&e, s.Species.List)
		// A size found from a coverage may be a hair past the double that gave it.
		if size > 2*n*(1+1e-12) {
			infer.Warn(&e, unseen.WarnLongExtrapolation, fmt.Sprintf(
				"size %.6g is more than twice the sample of %.0f, where the estimate tends to be too low; read it as a lower bound", size, n))
		}
	}
	return e
}

// bounds is the range of the diversity at a size.
func (s Subject) bounds(size float64, fixedSize bool) (lo, hi float64) {
	if s.phylogenetic() || s.Kind == unseen.Incidence {
		return 0, math.MaxFloat64
	}
	if fixedSize {
		return min(1, size), size
	}
	return 1, math.MaxFloat64
}

// Resample bootstraps one statistic of the measured list. An empty resample has
// no answer.
func (s Subject) Resample(ctx context.Context, p Plan, statistic func(*freq.Curve) float64) (bootstrap.Result, error) {
	return bootstrap.Run(ctx, 1, func() bootstrap.Replicate {
		draw, c := s.NewDraw(), new(freq.Curve)
		return func(rng *rand.Rand, out []float64) error {
			if species, measured := draw(rng); species.Observed > 0 {
				c.Reset(measured)
				out[0] = statistic(c)
			}
			return nil
		}
	}, &p.Bootstrap)
}
