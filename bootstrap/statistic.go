package bootstrap

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/infer"
	"github.com/unseen/unseen/internal/parallel"
)

// StatisticOptions are the options of Statistic.
type StatisticOptions struct {
	Level     float64 // the confidence level of the interval; the default is 0.95
	Bootstrap Options
}

// Statistic gives any function of a sample a standard error and an interval.
//
// Value and Observed are f(s). The standard error is the standard deviation of
// f over samples drawn from the [Assemblage], and the interval is
// Value ± z·SE. f is called from several goroutines at once.
//
// A replicate for which f returns NaN, Inf or unseen.ErrUndefined is left out
// and counted in a warning. Any other error of f, or a panic, is returned.
//
// See Chao and Colwell (2017), section 3.3.
func Statistic(ctx context.Context, s unseen.Sample, f func(unseen.Sample) (float64, error), opt *StatisticOptions) (unseen.Estimate, error) {
	o := check.Options(opt)
	confidence, err := infer.NewConfidence(o.Level)
	if err != nil {
		return unseen.Estimate{}, err
	}
	assemblage, err := NewAssemblage(s)
	if err != nil {
		return unseen.Estimate{}, err
	}
	value, err := evaluate(f, s)
	if err != nil {
		return unseen.Estimate{}, err
	}
	r, err := Run(ctx, 1, func() Replicate {
		return func(rng *rand.Rand, out []float64) (err error) {
			if resample := assemblage.draw(rng, ctx.Done()); ctx.Err() == nil {
				out[0], err = f(resample)
			}
			return err
		}
	}, &o.Bootstrap)
	if err != nil {
		return unseen.Estimate{}, err
	}
	e := infer.Point("Bootstrap", value, value)
	confidence.Bootstrap(&e, r.Values[0], r.Replicates, infer.Normal, infer.From(-math.MaxFloat64))
	return e, nil
}

// evaluate calls f on the sample itself, which must have an answer.
func evaluate(f func(unseen.Sample) (float64, error), s unseen.Sample) (value float64, err error) {
	if f == nil {
		return 0, fmt.Errorf("%w: the statistic's function is nil", unseen.ErrInvalid)
	}
	defer func() {
		if cause := recover(); cause != nil {
			err = parallel.Panicked(cause)
		}
	}()
	if value, err = f(s); err != nil {
		return 0, withSentinel(err)
	}
	if !finite(value) {
		return 0, fmt.Errorf("%w: the statistic is %v", unseen.ErrUndefined, value)
	}
	return value, nil
}
