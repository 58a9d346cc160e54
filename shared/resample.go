package shared

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/draw"
	"github.com/unseen/unseen/internal/infer"
)

// resample gives e its standard error and interval, by the papers' bootstrap of
// shared species. That draws species with replacement from the groups seen and from
// the missed ones, which stay missed. The upper limit is never above most.
//
// newEstimator returns one worker's estimator, which is given the number drawn
// of each group, and returns NaN if it has no answer.
func (s settings) resample(ctx context.Context, e *unseen.Estimate, missed, most float64, groups []float64, newEstimator func() func(drawn []float64) float64) error {
	seen := floats.Sum(groups)
	r, err := bootstrap.Run(ctx, 1, func() bootstrap.Replicate {
		estimator, drawn := newEstimator(), make([]float64, len(groups))
		return func(rng *rand.Rand, out []float64) error {
			left, _ := draw.Split(rng, seen+math.Round(missed), seen, math.Round(missed))
			rest := seen
			for i, size := range groups {
				rest -= size
				drawn[i], left = draw.Split(rng, left, size, rest)
			}
			out[0] = estimator(drawn)
			return nil
		}
	}, &s.Bootstrap)
	if err != nil {
		return err
	}
	s.confidence.Bootstrap(e, r.Values[0], r.Replicates, infer.Log(missed), infer.Range{Lo: e.Observed, Hi: most})
	return nil
}
