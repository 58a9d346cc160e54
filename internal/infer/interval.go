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

// A Range is the values that a quantity can take. If it holds just one, the
// quantity is known exactly.
type Range struct{ Lo, Hi float64 }

// From is the range with no upper end.
func From(lo float64) Range { return Range{lo, math.MaxFloat64} }

// Proportion is the range of a coverage or a similarity.
func Proportion() Range { return Range{0, 1} }

// Interval gives e the interval of a rule that needs no replicates, and returns
// its limits for use at other levels.
func (c Confidence) Interval(e *unseen.Estimate, se float64, rule Rule, within Range) Limits {
	return c.apply(e, se, nil, rule, within)
}

// apply makes every interval. It clips the rule's limits to the range, and
// widens them if need be to hold the value.
func (c Confidence) apply(e *unseen.Estimate, se float64, values []float64, rule Rule, within Range) Limits {
	e.SE, e.Level = se, c.Level
	value, unclipped := e.Value, rule(*e, values)
	limits := func(c Confidence) (lower, upper float64) {
		lower, upper = unclipped(c)
		return min(max(lower, within.Lo), value), max(min(upper, within.Hi), value)
	}
	// Rounding alone can leave a hair of width.
	if e.Lower, e.Upper = limits(c); e.Upper-e.Lower <= 1e-14*math.Abs(value) && within.Lo < within.Hi {
		Warn(e, unseen.WarnZeroWidth, "the interval has no width, because the sample shows this method no variation; "+
			"the value is not certain, so report it without an interval")
	}
	return limits
}

// Richness gives e, a number of species of which so many are missed, the [Log]
// interval. With none missed that does not exist, and e gets the interval of the
// observed richness, in which a species seen k times had the chance e^-k of
// being missed.
func (c Confidence) Richness(e *unseen.Estimate, l *freq.List, missed, se float64, within Range) Limits {
	if missed > 0 {
		return c.Interval(e, se, Log(missed), within)
	}
	var expected, variance, shift float64
	for i, k := range l.Counts {
		p := math.Exp(-float64(k))
		if p == 0 {
			break
		}
		expected += l.Weights[i] * p
		variance += l.Weights[i] * p * (1 - p)
		shift += l.Weights[i] * p * float64(k)
	}
	se = math.Sqrt(max(0, variance-shift*shift/l.Total))
	return c.Interval(e, se, func(unseen.Estimate, []float64) Limits {
		return func(c Confidence) (float64, float64) {
			return l.Observed, (l.Observed + c.Z*se) / (1 - expected/l.Observed)
		}
	}, within)
}
