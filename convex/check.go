package convex

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
)

// A CheckResult is the outcome of the test of convexity.
type CheckResult struct {
	// Statistic is √D times the lowest second difference of the relative
	// frequencies. It is negative where they are not convex.
	Statistic float64 `json:"statistic"`
	// P is the p-value. A small one is evidence against convexity.
	P        float64          `json:"p"`
	Warnings []unseen.Warning `json:"warnings,omitempty"`
}

// Check tests whether the distribution of the counts from 1 up is convex. It
// cannot test the count 0, on which the estimates also rest.
//
// The statistic is the lowest of √D (f_{k-1} - 2 f_k + f_{k+1})/D, for k from 2
// to the largest count. Its law is simulated from the Gaussian limit of the
// frequencies, with all second differences 0, so the test is conservative. If b
// of B replicates are as low, P is (b+1)/(B+1), and so is never 0.
//
// With only singletons there is nothing to test, and P is 1. With fewer than 30
// species the limit is a poor guide, and the result warns.
//
// See Durot and others (2015), section 7.1.
func Check(ctx context.Context, s unseen.Sample, opt *Options) (CheckResult, error) {
	j, err := newJob(s, opt, "Check")
	if err != nil {
		return CheckResult{}, err
	}
	if j.bootstrap.Replicates == bootstrap.None {
		return CheckResult{}, fmt.Errorf("%w: Check needs replicates for its p-value, so it cannot take bootstrap.None", unseen.ErrInvalid)
	}
	f := relative(j.List)
	r, err := bootstrap.Run(ctx, 1, func() bootstrap.Replicate {
		w := make([]observation, len(f))
		return func(rng *rand.Rand, out []float64) error {
			noise(rng, w, f, 0)
			out[0] = lowestBend(w)
			return nil
		}
	}, &j.bootstrap)
	if err != nil {
		return CheckResult{}, err
	}
	result := CheckResult{Statistic: math.Sqrt(j.Observed) * lowestBend(f)}
	low := 1.0
	for _, v := range r.Values[0] {
		if v <= result.Statistic {
			low++
		}
	}
	result.P = low / float64(r.Replicates+1)
	if j.Observed < 30 {
		result.Warnings = []unseen.Warning{{Code: unseen.WarnFewSpecies, Message: fmt.Sprintf(
			"the test is for large samples, and this one has %.0f species; judge convexity from a plot of the frequencies instead", j.Observed)}}
	}
	return result, nil
}

// lowestBend is the lowest second difference at the counts from 2 to the last
// observation, or 0 if there are none. Away from the observations they are all
// 0, so it looks only at each observation and the two counts on either side.
func lowestBend(data []observation) float64 {
	lowest, last := math.Inf(1), data[len(data)-1].count
	if last == 1 {
		return 0
	}
	for i, o := range data {
		var near [7]float64 // the values from o.count-3 to o.count+3
		for _, other := range data[max(0, i-3):min(len(data), i+4)] {
			if offset := other.count - o.count; -3 <= offset && offset <= 3 {
				near[offset+3] = other.value
			}
		}
		for offset := max(-2, 2-o.count); offset <= min(2, last-o.count); offset++ {
			lowest = min(lowest, near[offset+2]-2*near[offset+3]+near[offset+4])
		}
	}
	return lowest
}
