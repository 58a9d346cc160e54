package richness

import (
	"fmt"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// Options adjust the estimators.
type Options struct {
	// Level is the confidence level of the interval. The default is 0.95.
	Level float64
	// Cutoff is the largest count that is rare, for Homogeneous, ChaoBunge and
	// the ACE and ICE estimators. The default is 10.
	Cutoff int64
	// LargeSample drops the factor K = (n-1)/n from the Chao estimators, as
	// vegan's estimateR, mothur and scikit-bio do.
	LargeSample bool
}

// input is a checked sample with checked options.
type input struct {
	*freq.List
	method     string
	confidence infer.Confidence
	cutoff     int64
	chaoK      float64 // K, or 1 for LargeSample
	most       float64 // the most species that the community can have
}

type estimator func(in input) (unseen.Estimate, error)

func settings(opt *Options) (in input, err error) {
	o := check.Options(opt)
	if in.confidence, err = infer.NewConfidence(o.Level); err != nil {
		return input{}, err
	}
	in.cutoff, err = check.Cutoff(o.Cutoff)
	return in, err
}

func newInput(method string, s unseen.Sample, opt *Options) (input, error) {
	in, err := settings(opt)
	if err != nil {
		return input{}, err
	}
	if in.List, err = check.Sample(s); err != nil {
		return input{}, err
	}
	in.method, in.chaoK, in.most = method, in.K(), math.MaxFloat64
	if check.Options(opt).LargeSample {
		in.chaoK = 1
	}
	return in, nil
}

// run applies an estimator that takes either kind of data.
func run(method string, s unseen.Sample, opt *Options, f estimator) (unseen.Estimate, error) {
	in, err := newInput(method, s, opt)
	if err != nil {
		return unseen.Estimate{}, err
	}
	return f(in)
}

// runOn applies an estimator that takes one kind of data.
func runOn(kind unseen.Kind, method string, s unseen.Sample, opt *Options, f estimator) (unseen.Estimate, error) {
	if err := check.Kind(s, kind, method); err != nil {
		return unseen.Estimate{}, err
	}
	return run(method, s, opt, f)
}

func (in input) undefined(reason string) (unseen.Estimate, error) {
	return unseen.Estimate{}, fmt.Errorf("%w: %s %s", unseen.ErrUndefined, in.method, reason)
}

// estimate is D + missed, with the given variance.
func (in input) estimate(missed, variance float64) (unseen.Estimate, error) {
	if missed < 0 {
		return in.undefined(fmt.Sprintf("gives %.6g, fewer than the %.0f species seen; use the Chao estimator", in.Observed+missed, in.Observed))
	}
	e := infer.Point(in.method, in.Observed, in.Observed+missed)
	missed = infer.InPopulation(&e, missed, in.most)
	in.confidence.Richness(&e, in.List, missed, math.Sqrt(max(0, variance)), infer.Range{Lo: in.Observed, Hi: in.most})
	if !(e.Upper < math.MaxFloat64 && e.SE < math.MaxFloat64) {
		return in.undefined("has no finite value or interval here; use the Chao estimator")
	}
	infer.WarnSingletons(&e, in.List)
	return e, nil
}
