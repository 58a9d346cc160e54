package curve

import (
	"context"
	"fmt"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/infer"
)

// Asymptote is the diversity of the whole community, of the plan's first order.
func (a *Analysis) Asymptote(ctx context.Context) (unseen.Estimate, error) {
	var e unseen.Estimate
	statistics, err := a.asymptote(0, &e)
	if err == nil {
		err = a.resample(ctx, statistics)
	}
	if err != nil {
		return unseen.Estimate{}, err
	}
	return e, nil
}

// asymptote sets e to the asymptote of measure i, and returns what must be
// resampled for its interval.
func (a *Analysis) asymptote(i int, e *unseen.Estimate) (_ []statistic, err error) {
	s := statistic{estimate: e, rule: infer.Normal, of: func(v *view) float64 { return v.diversity[i].Asymptote() }}
	if a.measures[i].Total {
		if *e, err = a.Chao(a.plan.Level); err != nil || e.Level > 0 {
			return nil, err
		}
		s.rule, s.within = infer.Log(a.Weights.Unseen), infer.From(e.Observed)
		return []statistic{s}, nil
	}
	value := max(a.estimators[i].Asymptote(), a.estimators[i].At(a.size()))
	if math.IsInf(value, 1) {
		return nil, fmt.Errorf("%w: every species is a singleton, so order 2 has no asymptote", unseen.ErrUndefined)
	}
	*e = a.estimate(i, "asymptote", value)
	s.within = a.measures[i].Range(1, math.MaxFloat64)
	return []statistic{s}, nil
}
