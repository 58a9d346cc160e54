package curve

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/hill"
	"github.com/unseen/unseen/internal/infer"
)

// A view is one replicate, as the statistics see it.
type view struct {
	coverage  *freq.Curve
	diversity []hill.Estimator // by measure

	solved *Target // the last target whose size was sought
	size   float64
}

// at is the diversity of measure i at a target, or NaN if no size reaches it.
func (v *view) at(i int, t *Target) float64 {
	if !t.byCoverage {
		return v.diversity[i].At(t.size)
	}
	if v.solved != t {
		size, ok := v.coverage.SizeFor(t.logDeficit, t.size)
		if v.solved, v.size = t, size; !ok {
			v.size = math.NaN()
		}
	}
	if math.IsNaN(v.size) {
		return v.size
	}
	return v.diversity[i].At(v.size)
}

// A statistic is an estimate that waits for its interval.
type statistic struct {
	estimate *unseen.Estimate
	of       func(*view) float64
	rule     infer.Rule
	within   infer.Range
}

// resample gives all the statistics their intervals, from one run of the
// bootstrap. An empty resample has no answers.
func (a *Analysis) resample(ctx context.Context, statistics []statistic) error {
	if len(statistics) == 0 || a.plan.Bootstrap.Replicates == bootstrap.None {
		return check.Context(ctx)
	}
	community, err := a.Community()
	if err != nil {
		return err
	}
	r, err := bootstrap.Run(ctx, len(statistics), func() bootstrap.Replicate {
		draw, v := community.NewDraw(ctx.Done()), new(view)
		for _, m := range a.measures {
			v.diversity = append(v.diversity, m.NewEstimator())
		}
		return func(rng *rand.Rand, out []float64) error {
			species, weights := draw(rng)
			if species.Observed == 0 {
				return nil
			}
			v.coverage, v.solved = species, nil
			for _, estimator := range v.diversity {
				estimator.Reset(weights)
			}
			for i := 0; i < len(statistics) && ctx.Err() == nil; i++ {
				out[i] = statistics[i].of(v)
			}
			return nil
		}
	}, &a.plan.Bootstrap)
	if err != nil {
		return err
	}
	for i, s := range statistics {
		if err := ctx.Err(); err != nil {
			return err
		}
		a.plan.confidence.Bootstrap(s.estimate, r.Values[i], r.Replicates, s.rule, s.within)
	}
	return nil
}
