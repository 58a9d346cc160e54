package bootstrap

import (
	"fmt"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

// None is the Options.Replicates that skips resampling. Estimates whose
// intervals rest on it then have none, and their Level is 0.
const None = -1

// maxValues is the most replicates times statistics: 400 MB.
const maxValues = 50_000_000

// Options control resampling.
type Options struct {
	// Replicates is the number of resamples: 200 by default (1,000 in package
	// convex), at most 1,000,000, or None.
	Replicates int
	// Seed fixes the random numbers. 0 is a seed like any other.
	Seed uint64
	// Workers is the number of goroutines, GOMAXPROCS by default. It never
	// changes a result.
	Workers int
	// Progress, if not nil, is called as work is done, and never concurrently.
	Progress func(done, total int)
}

// replicates checks the number of replicates for so many statistics.
func (o Options) replicates(statistics int) (int, error) {
	n, err := check.Replicates(o.Replicates)
	if err != nil {
		return 0, err
	}
	if statistics > maxValues/max(n, 10) {
		return 0, fmt.Errorf("%w: %d replicates of %d statistics is more than can be kept (%d values); ask for fewer of either",
			unseen.ErrLimit, n, statistics, maxValues)
	}
	return n, nil
}
