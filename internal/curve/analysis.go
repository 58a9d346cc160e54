package curve

import (
	"fmt"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/hill"
	"github.com/unseen/unseen/internal/infer"
)

// An Analysis is a plan applied to a reference sample. One goroutine owns it.
type Analysis struct {
	Reference
	plan       Plan
	measures   []Measure // one for each of the plan's orders
	coverage   *freq.Curve
	estimators []hill.Estimator // by measure
}

// Analyse starts an analysis.
func (p Plan) Analyse(r Reference) *Analysis {
	a := &Analysis{Reference: r, plan: p, coverage: freq.NewCurve(r.Species)}
	weights := freq.NewCurve(r.Weights)
	for _, order := range p.hills {
		estimator := order.NewEstimator()
		estimator.Reset(weights)
		a.measures, a.estimators = append(a.measures, r.Measure(order)), append(a.estimators, estimator)
	}
	return a
}

// size is that of the reference sample.
func (a *Analysis) size() float64 { return float64(a.Species.Size) }

// region says on which side of the sample a size lies.
func (a *Analysis) region(size float64) string {
	switch {
	case size < a.size():
		return "interpolated"
	case size > a.size():
		return "extrapolated"
	}
	return "observed"
}

// estimate is a value of measure i, with no interval.
func (a *Analysis) estimate(i int, where string, value float64) unseen.Estimate {
	e := infer.Point(a.measures[i].Name+" ("+where+")", a.estimators[i].At(a.size()), value)
	e.Warnings = slices.Clone(a.Warnings)
	return e
}

// Diversity is the point estimate of the plan's order number i at a size.
func (a *Analysis) Diversity(i int, size float64) unseen.Estimate {
	e, n := a.estimate(i, a.region(size), a.estimators[i].At(size)), a.size()
	if a.measures[i].Rare && size > n {
		infer.WarnSingletons(&e, a.Species)
		// A size found from a coverage may be a hair past the double that gave it.
		if size > 2*n*(1+1e-12) {
			infer.Warn(&e, unseen.WarnLongExtrapolation, fmt.Sprintf(
				"size %.6g is more than twice the sample of %.0f, where the estimate tends to be too low; read it as a lower bound", size, n))
		}
	}
	return e
}
