// Package infer turns values and variances into estimates with intervals.
package infer

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
)

// Confidence is a checked confidence level with its normal quantile.
type Confidence struct {
	Level, Z float64
}

// NewConfidence checks a level, of which 0 means 0.95.
func NewConfidence(level float64) (Confidence, error) {
	if level == 0 {
		level = 0.95
	}
	if !(level > 0 && level < 1) {
		return Confidence{}, fmt.Errorf("%w: the level %v must lie between 0 and 1 (write 95%% as 0.95)", unseen.ErrInvalid, level)
	}
	return Confidence{level, -distuv.UnitNormal.Quantile((1 - level) / 2)}, nil
}

// Point is an estimate with no interval.
func Point(method string, observed, value float64) unseen.Estimate {
	return unseen.Estimate{Method: method, Observed: observed, Value: value, Lower: value, Upper: value}
}

// Interval gives e the limits, widened if need be to hold the value.
func (c Confidence) Interval(e *unseen.Estimate, se, lower, upper float64) {
	e.SE, e.Level, e.Lower, e.Upper = se, c.Level, min(lower, e.Value), max(upper, e.Value)
}

// Normal gives e the interval Value ± z·SE, clipped to the range lo..hi.
func (c Confidence) Normal(e *unseen.Estimate, se, lo, hi float64) {
	c.Interval(e, se, max(e.Value-c.Z*se, lo), min(e.Value+c.Z*se, hi))
}

// Log gives e, a total of which so much is missed, the interval (3c) of Chao
// and Colwell (2017). With nothing missed that does not exist, and the
// interval runs from the observed value to z standard errors above it.
func (c Confidence) Log(e *unseen.Estimate, missed, se float64) {
	if missed == 0 {
		c.Normal(e, se, e.Observed, math.MaxFloat64)
		return
	}
	cv := min(se/missed, 1e100)
	r := math.Exp(c.Z * math.Sqrt(math.Log1p(cv*cv)))
	c.Interval(e, se, e.Observed+missed/r, e.Observed+missed*r)
}

// Complete gives e, a richness with nothing estimated unseen, the interval of
// the observed richness. A species seen k times had the chance e^-k of being
// missed.
func (c Confidence) Complete(e *unseen.Estimate, l *freq.List) {
	var missed, spread, shift float64
	for i, k := range l.Counts {
		p := math.Exp(-float64(k))
		if p == 0 {
			break
		}
		missed += l.Weights[i] * p
		spread += l.Weights[i] * p * (1 - p)
		shift += l.Weights[i] * p * float64(k)
	}
	se := math.Sqrt(max(0, spread-shift*shift/l.Total))
	c.Interval(e, se, l.Observed, (l.Observed+c.Z*se)/(1-missed/l.Observed))
}
