package infer

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/unseen/unseen"
)

// StdDev is the standard deviation of two or more finite values.
func StdDev(values []float64) float64 {
	lo, hi := floats.Min(values), floats.Max(values)
	if lo == hi {
		return 0
	}
	// Squares of extreme values would overflow or vanish.
	if scale := max(-lo, hi); scale > 1e100 || scale < 1e-100 {
		scaled := make([]float64, len(values))
		for i, v := range values {
			scaled[i] = v / scale
		}
		return min(scale*StdDev(scaled), math.MaxFloat64)
	}
	return math.Sqrt(max(0, stat.Variance(values, nil)))
}

// Quantile interpolates between order statistics as R does by default.
func Quantile(values []float64, p float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	whole, frac := math.Modf(p * float64(len(sorted)-1))
	lo, hi := sorted[int(whole)], sorted[min(int(whole)+1, len(sorted)-1)]
	return min(max((1-frac)*lo+frac*hi, lo), hi)
}

// Bootstrap gives e its standard error and its interval, from the values that
// so many replicates gave. It warns of replicates that gave none.
//
// It returns the limits for use at other levels, or nil if e got no interval.
func (c Confidence) Bootstrap(e *unseen.Estimate, values []float64, replicates int, rule Rule, within Range) Limits {
	switch {
	case replicates == 0:
		return nil
	case len(values) < 2:
		Warn(e, unseen.WarnNoInterval, fmt.Sprintf(
			"only %d of %d replicates had an answer, too few for an interval; use more replicates or a larger sample", len(values), replicates))
		return nil
	case len(values) < replicates:
		Warn(e, unseen.WarnReplicatesDropped, fmt.Sprintf(
			"%d of %d replicates had no answer and were left out; if that is many, read the interval as too narrow", replicates-len(values), replicates))
	}
	return c.apply(e, StdDev(values), values, rule, within)
}
