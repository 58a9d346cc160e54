package rarefaction

import "github.com/unseen/unseen/bootstrap"

// Options choose the points of a curve and their intervals. Lists may be in any
// order, and repeats count once. A curve has at most 10,000 sizes or coverages.
type Options struct {
	// Orders are the Hill orders, out of 0, 1 and 2; just 0 by default.
	Orders []float64
	// Sizes are where BySize evaluates. By default they are Knots whole sizes
	// from 1 to Endpoint, the sample's own among them if it is in that range.
	// Compare takes at most one.
	Sizes []int64
	// Coverages are where ByCoverage evaluates. By default they are the
	// coverages at those sizes. Compare takes at most one.
	Coverages []float64
	// Knots is the number of default sizes, if there are so many; 40.
	Knots int
	// Endpoint is the largest default size; twice the sample.
	Endpoint int64
	// Level is that of the intervals; 0.95.
	Level float64
	// Bootstrap controls the resampling behind the intervals.
	Bootstrap bootstrap.Options
}
