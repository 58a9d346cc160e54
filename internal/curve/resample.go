package curve

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/hill"
	"github.com/unseen/unseen/internal/infer"
)

// A view is what statistics are computed from: a replicate, or the community
// that the replicates are drawn from.
type view struct {
	coverage interface {
		LogDeficit(size float64) float64
		SizeFor(logDeficit, guess float64) (size float64, ok bool)
	}
	diversity []hill.Diversity // by measure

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
	within   infer.Range
	scale    infer.Scale   // that of its calibrated interval
	rule     infer.Rule    // if not nil, it serves whatever the plan asks for
	limits   *infer.Limits // if not nil, it receives them
}

// resample gives all the statistics their intervals, from one run of the
// bootstrap.
func (a *Analysis) resample(ctx context.Context, statistics []statistic) error {
	if err := check.Context(ctx); err != nil || len(statistics) == 0 || a.plan.Bootstrap.Replicates == bootstrap.None {
		return err
	}
	community, err := a.Community(ctx, a.plan.Calibrated)
	if err != nil {
		return err
	}
	r, err := bootstrap.Run(ctx, len(statistics), func() bootstrap.Replicate {
		return a.newReplicate(ctx, community, statistics)
	}, &a.plan.Bootstrap)
	if err != nil {
		return err
	}
	truth := sync.OnceValue(func() *view { return a.truth(community) })
	for i, s := range statistics {
		if err := ctx.Err(); err != nil {
			return err
		}
		rule, suffix := infer.Rule(infer.Normal), ""
		if s.rule != nil {
			rule = s.rule
		} else if a.plan.Calibrated {
			rule, suffix = infer.Calibrated(s.scale, s.of(truth())), calibrated
		}
		limits := a.plan.confidence.Bootstrap(s.estimate, r.Values[i], r.Replicates, rule, s.within)
		if limits != nil {
			s.estimate.Method += suffix
		}
		if s.limits != nil {
			*s.limits = limits
		}
	}
	return nil
}

// calibrated ends the Method of an estimate with a calibrated interval.
const calibrated = ", calibrated"

// newReplicate makes one worker. An empty resample has no answers.
func (a *Analysis) newReplicate(ctx context.Context, community Community, statistics []statistic) bootstrap.Replicate {
	draw, v, estimators := community.NewDraw(ctx.Done()), new(view), a.plan.NewEstimators()
	for _, estimator := range estimators {
		v.diversity = append(v.diversity, estimator)
	}
	return func(rng *rand.Rand, out []float64) error {
		species, weights := draw(rng)
		if species.Observed == 0 {
			return nil
		}
		v.coverage, v.solved = species, nil
		for _, estimator := range estimators {
			estimator.Reset(weights)
		}
		for i := 0; i < len(statistics) && ctx.Err() == nil; i++ {
			out[i] = statistics[i].of(v)
		}
		return nil
	}
}

func (a *Analysis) truth(community Community) *view {
	species, weights := community.Truth()
	v := &view{coverage: species}
	for _, m := range a.measures {
		v.diversity = append(v.diversity, m.Truth(weights, a.size()))
	}
	return v
}
