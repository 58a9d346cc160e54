package convex

import (
	"context"
	"fmt"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// Options adjust the estimators.
type Options struct {
	// Level is the confidence level of the interval. The default is 0.95.
	Level float64
	// Bootstrap controls simulation. Here the default is 1,000 replicates, since
	// the intervals need quantiles.
	Bootstrap bootstrap.Options
}

// A job is a checked sample with checked options.
type job struct {
	*freq.List
	confidence infer.Confidence
	bootstrap  bootstrap.Options
}

func newJob(s unseen.Sample, opt *Options, method string) (j job, err error) {
	o := check.Options(opt)
	if j.bootstrap = o.Bootstrap; j.bootstrap.Replicates == 0 {
		j.bootstrap.Replicates = 1000
	}
	if j.confidence, err = infer.NewConfidence(o.Level); err != nil {
		return job{}, err
	}
	if err := check.Resampling(j.bootstrap.Replicates, j.bootstrap.Workers); err != nil {
		return job{}, err
	}
	j.List, err = listOf(s, method)
	return j, err
}

// Empirical applies the convex method to the frequencies as they are, with no
// fit and no simulation:
//
//	D + 2 f1 - f2,  with the standard error √(6 f1)
//
// It is nearly unbiased under convexity, but varies more than the fitted
// estimate, and in small samples its interval, Value ± z·SE, ends too low. Where
// f2 > 2 f1 it is unseen.ErrUndefined, though the paper prints such values. With
// nothing estimated unseen, it has the interval that package richness gives then.
//
// See Durot and others (2015), equations (8) and (11).
func Empirical(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	j, err := newJob(s, opt, "Empirical")
	if err != nil {
		return unseen.Estimate{}, err
	}
	missed := unseenBy(j.F(1), j.F(2))
	if missed < 0 {
		return unseen.Estimate{}, fmt.Errorf("%w: with over twice as many doubletons as singletons, Empirical is below the species seen; use Bootstrap", unseen.ErrUndefined)
	}
	e := j.point("ConvexEmpirical", j.Observed+missed)
	if missed == 0 {
		j.confidence.Richness(&e, j.List, 0, 0, infer.From(e.Observed))
	} else {
		j.normal(&e, j.F(1))
	}
	return e, nil
}

func (j job) point(method string, value float64) unseen.Estimate {
	e := infer.Point(method, j.Observed, value)
	infer.WarnSingletons(&e, j.List)
	return e
}

// normal gives e the interval of equation (11), for so many singletons.
func (j job) normal(e *unseen.Estimate, f1 float64) {
	j.confidence.Interval(e, math.Sqrt(6*f1), infer.Normal, infer.From(e.Observed))
}

// poolWidth is how many counts, from this one on, a simulation may take as one.
func poolWidth(count int64) int64 {
	if count <= 1024 {
		return 1
	}
	return count / 64
}

// The statistics of a simulation.
const (
	errorStat = iota // N̂ - N, whose standard deviation is the standard error
	pivotStat        // (N̂ - N)/√D, whose quantiles give the interval
	statistics
)

// simulate runs the replicates, and returns e with the interval of equations
// (12) and (13).
func (j job) simulate(ctx context.Context, e unseen.Estimate, newWorker func() bootstrap.Replicate) (unseen.Estimate, error) {
	r, err := bootstrap.Run(ctx, statistics, newWorker, &j.bootstrap)
	if err != nil {
		return unseen.Estimate{}, err
	}
	suggested := r.Values[pivotStat]
	for i, pivot := range suggested {
		suggested[i] = e.Value - pivot*math.Sqrt(j.Observed)
	}
	j.confidence.Bootstrap(&e, r.Values[errorStat], r.Replicates, infer.Percentile(suggested), infer.From(e.Observed))
	return e, nil
}

// fitted starts an estimate from the fit.
func fitted(s unseen.Sample, opt *Options, method string) (j job, f Fit, e unseen.Estimate, err error) {
	if j, err = newJob(s, opt, method); err == nil {
		f, err = ConvexLSE(s)
	}
	if err == nil {
		e = j.point("Convex"+method, f.Richness())
	}
	return j, f, e, err
}
