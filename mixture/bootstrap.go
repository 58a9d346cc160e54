package mixture

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/draw"
	"github.com/unseen/unseen/internal/infer"
)

// The statistics of a replicate.
const (
	richness   = iota
	ifOnLowest // the same, but only if its fit has weight on the lowest rate
	statistics
)

// resample gives e its interval, and reports whether the lowest rate set the upper
// limit.
func (m method) resample(ctx context.Context, e *unseen.Estimate, f fit, data counts, c infer.Confidence, opt bootstrap.Options) (unlimited bool, err error) {
	odds, h := f.odds(), f.probabilities(len(data))
	rare := math.Round(data.species() * (1 + odds))
	// above[k] is the probability of a count above k+1, past the cut-off too.
	above, rest := make([]float64, len(h)), max(0, 1-floats.Sum(h))
	for k := range slices.Backward(h) {
		above[k], rest = rest, rest+h[k]
	}
	r, err := bootstrap.Run(ctx, statistics, func() bootstrap.Replicate {
		s, drawn := newSolver(ctx, f.family, len(data)), make(counts, len(data))
		return func(rng *rand.Rand, out []float64) error {
			left, _ := draw.Split(rng, rare, 1, odds)
			value := e.Observed - data.species() + left
			clear(drawn)
			for k := 0; k < len(h) && left > 0; k++ {
				drawn[k], left = draw.Split(rng, left, h[k], above[k])
			}
			if p := m.penalty(drawn); !p.nothingUnseen {
				s.load(drawn, f.components)
				if err := s.penalise(p); err != nil {
					return err
				}
				if value += drawn.species() * s.odds(); s.atLowestRate() {
					out[ifOnLowest] = value
				}
			}
			out[richness] = value
			return nil
		}
	}, &opt)
	if err != nil {
		return false, cmp.Or(ctx.Err(), err)
	}
	values := r.Values[richness]
	if c.Bootstrap(e, values, r.Replicates, infer.Percentile(values), infer.From(e.Observed)) == nil {
		return false, nil
	}
	// Among very few replicates, the estimate can be outside the limits by chance.
	if len(values) >= 20 && (e.Value < infer.Quantile(values, 0.025) || e.Value > infer.Quantile(values, 0.975)) {
		infer.Warn(e, unseen.WarnPoorFit, "samples drawn from the fitted mixture do not give this estimate back, so the mixture does not describe the counts, "+
			"and the interval had to be stretched to hold the estimate; try another cutoff, or use the Chao bound")
	}
	sorted := slices.Sorted(slices.Values(values))
	at, _ := slices.BinarySearch(sorted, e.Upper)
	return at < len(sorted) && slices.Contains(r.Values[ifOnLowest], sorted[at]), nil
}
