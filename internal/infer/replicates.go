package infer

import (
	"fmt"
	"math"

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

// Spread is the standard error from the values that so many replicates gave.
// It warns e of replicates that gave none, and is false if too few are left.
func Spread(e *unseen.Estimate, values []float64, replicates int) (se float64, ok bool) {
	switch {
	case replicates == 0:
		return 0, false
	case len(values) < 2:
		Warn(e, unseen.WarnNoInterval, fmt.Sprintf(
			"only %d of %d replicates had an answer, too few for an interval; use more replicates or a larger sample", len(values), replicates))
		return 0, false
	case len(values) < replicates:
		Warn(e, unseen.WarnReplicatesDropped, fmt.Sprintf(
			"%d of %d replicates had no answer and were left out; if that is many, read the interval as too narrow", replicates-len(values), replicates))
	}
	return StdDev(values), true
}
