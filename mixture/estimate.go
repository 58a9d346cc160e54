package mixture

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/infer"
)

const (
	maxCutoff = 200
	maxShapes = 100
	minShape  = 0.01
)

// Options adjust the estimators.
type Options struct {
	// Level is the confidence level of the interval. The default is 0.95.
	Level float64
	// Cutoff is the largest count that is fitted, from 2 to 200. The default is 15, or
	// 35 for CompoundGamma.
	Cutoff int64
	// Shapes are those that CompoundGamma chooses from: at most 100, each at least
	// 0.01. The shape +Inf stands for Poisson laws. The default is 1 to 10 and +Inf.
	Shapes []float64
	// Bootstrap controls resampling.
	Bootstrap bootstrap.Options
}

// A Result is an estimate of richness with the mixture behind it.
type Result struct {
	unseen.Estimate
	// Rates are the mean counts of the mixture's laws, before truncation, in rising
	// order. There are none where nothing was fitted.
	Rates []float64 `json:"rates,omitempty"`
	// Weights are the shares of the rare species seen that follow each law.
	Weights []float64 `json:"weights,omitempty"`
	// Shape is that of negative binomial laws, or 0 for Poisson laws.
	Shape float64 `json:"shape"`
}

// Unconditional is the unconditional nonparametric maximum likelihood estimator,
// which treats the richness as a parameter of the likelihood. Its penalty is
//
//	γ = 1/(2θ(1 + θ))
//
// That is slight, so the fit often has some extremely rare species, and the estimate
// is then very large and has a warning.
//
// It is due to Norris and Pollock (1998), and is the unpmle of Durot and others
// (2015) and of the R package SPECIES.
func Unconditional(ctx context.Context, s unseen.Sample, opt *Options) (Result, error) {
	return estimate(ctx, s, opt, method{"Unconditional", 15, unconditional, false})
}

// Penalized is the penalised nonparametric maximum likelihood estimator. Its penalty
// pulls the odds towards those of the Chao bound, and only from above:
//
//	γ = max(θ/θC - 1, 0),  θC = f1²/(2 f2 d)
//
// Where f2 = 0, θC is f1(f1-1)/(2d). Where θC = 0, the estimate is D, with a warning.
//
// It is due to Wang and Lindsay (2005), and is the pnpmle of Durot and others (2015)
// and of the R package SPECIES.
func Penalized(ctx context.Context, s unseen.Sample, opt *Options) (Result, error) {
	return estimate(ctx, s, opt, method{"Penalized", 15, penalized, false})
}

// CompoundGamma fits negative binomial laws of one shape in place of the Poisson
// laws, so that the species' abundances have a smooth distribution. Its penalty is
//
//	γ = 1/θ
//
// It takes the shape with the least Σ h(k)² - (2/d) Σ f_k h₋ₖ(k), over the counts up
// to the cut-off. Here h is the fit, and h₋ₖ the fit with one species of count k left
// out. The replicates keep that shape, so the interval leaves out the uncertainty of
// the choice, and it often covers too seldom; prefer [Penalized] if you need an interval.
// With just one rare species no θ agrees with this penalty, so none is used, and the
// estimate warns.
//
// It is due to Wang (2010), and is the pcg of Durot and others (2015) and of the R
// package SPECIES.
func CompoundGamma(ctx context.Context, s unseen.Sample, opt *Options) (Result, error) {
	return estimate(ctx, s, opt, method{"CompoundGamma", 35, compound, true})
}

// A method is one of the estimators.
type method struct {
	name    string
	cutoff  int64
	penalty func(counts) penalty
	shaped  bool
}

// checked fills in the defaults.
func (m method) checked(opt *Options) (o Options, c infer.Confidence, err error) {
	o = check.Options(opt)
	if c, err = infer.NewConfidence(o.Level); err != nil {
		return o, c, err
	}
	switch o.Cutoff = cmp.Or(o.Cutoff, m.cutoff); {
	case o.Cutoff < 2:
		return o, c, fmt.Errorf("%w: the cutoff %d is below 2", unseen.ErrInvalid, o.Cutoff)
	case o.Cutoff > maxCutoff:
		return o, c, fmt.Errorf("%w: the cutoff %d is above %d", unseen.ErrLimit, o.Cutoff, maxCutoff)
	case len(o.Shapes) > maxShapes:
		return o, c, fmt.Errorf("%w: %d shapes is more than %d", unseen.ErrLimit, len(o.Shapes), maxShapes)
	}
	for _, shape := range o.Shapes {
		if !(shape > 0) {
			return o, c, fmt.Errorf("%w: the shape %v is not positive; use math.Inf(1) for Poisson laws", unseen.ErrInvalid, shape)
		}
		if shape < minShape {
			return o, c, fmt.Errorf("%w: the shape %v is below %v", unseen.ErrLimit, shape, minShape)
		}
	}
	if !m.shaped {
		o.Shapes = []float64{math.Inf(1)}
	} else if len(o.Shapes) == 0 {
		o.Shapes = []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, math.Inf(1)}
	}
	return o, c, check.Resampling(o.Bootstrap.Replicates, o.Bootstrap.Workers)
}

func estimate(ctx context.Context, s unseen.Sample, opt *Options, m method) (Result, error) {
	o, confidence, err := m.checked(opt)
	if err = cmp.Or(err, check.Context(ctx), check.Kind(s, unseen.Abundance, m.name)); err != nil {
		return Result{}, err
	}
	l, err := check.Sample(s)
	if err != nil {
		return Result{}, err
	}
	data := make(counts, o.Cutoff)
	for k := range data {
		data[k] = l.F(int64(k + 1))
	}
	r := Result{Estimate: infer.Point(m.name, l.Observed, l.Observed)}
	if m.penalty(data).nothingUnseen {
		if infer.WarnSingletons(&r.Estimate, l); data[0] > 0 {
			infer.Warn(&r.Estimate, unseen.WarnFewSingletons, "with one singleton and no doubletons the penalty allows no unseen species, so the estimate is the number seen; sample more")
		}
		if o.Bootstrap.Replicates != bootstrap.None {
			confidence.Richness(&r.Estimate, l, 0, 0, infer.From(l.Observed))
		}
		return r, nil
	}
	f, err := m.chooseShape(ctx, data, o)
	if err != nil {
		return Result{}, err
	}
	r.Estimate = infer.Point(m.name, l.Observed, l.Observed+data.species()*f.odds())
	r.Rates, r.Weights = f.distinct()
	if !math.IsInf(f.shape, 1) {
		r.Shape = f.shape
	}
	if m.penalty(data).unsolvable {
		infer.Warn(&r.Estimate, unseen.WarnFallback, "there is just one rare species, which is too few for the penalty, so the fit has none; use the Chao estimator")
	}
	if data[1] == 0 {
		infer.Warn(&r.Estimate, unseen.WarnUnstable, "no species was seen exactly twice, so the data say little of how rare the singletons are; use the bias-corrected Chao estimator")
	}
	unlimited, err := m.resample(ctx, &r.Estimate, f, data, confidence, o.Bootstrap)
	if err != nil {
		return Result{}, err
	}
	if unlimited || f.atLowestRate() {
		what := "its upper limit is"
		if f.atLowestRate() {
			what = "the estimate and its upper limit are"
		}
		infer.Warn(&r.Estimate, unseen.WarnNoUpperLimit, fmt.Sprintf("the data allow species as rare as the mixture's lowest rate, %v, so %s arbitrary; "+
			"report only the lower limit, or use the Chao bound", lowestRate, what))
	}
	return r, nil
}
