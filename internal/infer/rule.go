package infer

import (
	"math"

	"github.com/unseen/unseen"
)

// Limits are the ends of an interval at any level.
type Limits func(Confidence) (lower, upper float64)

// A Rule makes an interval from an estimate with its standard error, and from
// the values of its replicates if it has any.
type Rule func(e unseen.Estimate, replicates []float64) Limits

// Normal is the rule Value ± z·SE.
func Normal(e unseen.Estimate, _ []float64) Limits {
	return func(c Confidence) (float64, float64) { return e.Value - c.Z*e.SE, e.Value + c.Z*e.SE }
}

// Log is the rule (3c) of Chao and Colwell (2017), for a total of which so much
// is missed. With nothing missed that does not exist, and the interval runs
// from the observed value to z standard errors above it.
func Log(missed float64) Rule {
	return func(e unseen.Estimate, _ []float64) Limits {
		return func(c Confidence) (float64, float64) {
			if missed == 0 {
				return e.Observed, e.Value + c.Z*e.SE
			}
			cv := min(e.SE/missed, 1e100)
			r := math.Exp(c.Z * math.Sqrt(math.Log1p(cv*cv)))
			return e.Observed + missed/r, e.Observed + missed*r
		}
	}
}

// Percentile is the rule that takes its limits from the quantiles of the
// estimates that the replicates suggest.
func Percentile(estimates []float64) Rule {
	return func(unseen.Estimate, []float64) Limits {
		return func(c Confidence) (float64, float64) {
			return Quantile(estimates, (1-c.Level)/2), Quantile(estimates, (1+c.Level)/2)
		}
	}
}

// P is the smallest 1 - level at which the limits exclude a value by more than
// rounding. It is 1 if they hold it at every level, and never quite 0.
func (limits Limits) P(value float64) float64 {
	excludes := func(z float64) bool {
		lower, upper := limits(Confidence{math.Erf(z / math.Sqrt2), z})
		return lower > value*(1+1e-12) || upper < value*(1-1e-12)
	}
	lo, hi := 0.0, 37.0
	if !excludes(lo) {
		return 1
	}
	for range 60 {
		if mid := (lo + hi) / 2; excludes(mid) {
			lo = mid
		} else {
			hi = mid
		}
	}
	return math.Erfc(lo / math.Sqrt2)
}
