package convex

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
)

// PlugIn is the richness N̂ of [ConvexLSE] with a standard error and an interval
// from its limit law, with the fit in place of the true distribution:
//
//	(N̂ - N)/√D  ~  2 V(1) - V(2) + Z √p0/(1 - p0)
//
// Z is standard normal, and V is the Gaussian limit of the frequencies' errors,
// projected on the sequences that are convex between the fit's knots, up to the
// first of two adjacent knots or else the end of its support. With λ the
// simulated quantiles of that law, the interval is
//
//	N̂ - √D λ(1 - α/2)  to  N̂ - √D λ(α/2)
//
// Where the projection stops at count 2, the law is exactly normal with the
// variance 6 p(1), and nothing is simulated. Past count 1,024, the noise of
// counts within 1/64 of each other is pooled, so that one huge count costs
// little. The paper found this standard error somewhat too high.
//
// See Durot and others (2015), section 3.3, equation (12) and section 5.
func PlugIn(ctx context.Context, s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	j, f, e, err := fitted(s, opt, "PlugIn")
	if err != nil {
		return unseen.Estimate{}, err
	}
	free := f.counts
	for i := 1; i < len(free)-1; i++ {
		if free[i+1] == free[i]+1 {
			free = free[:i+1]
		}
	}
	if free[len(free)-1] == 2 {
		if err := check.Context(ctx); err != nil {
			return unseen.Estimate{}, err
		}
		if j.bootstrap.Replicates != bootstrap.None {
			j.normal(&e, j.Observed*f.P(1))
		}
		return e, nil
	}
	cells, rest := f.cells(free)
	odds := f.odds()
	return j.simulate(ctx, e, func() bootstrap.Replicate {
		s := solver{data: make([]observation, len(cells))}
		return func(rng *rand.Rand, out []float64) error {
			noise(rng, s.data, cells, rest)
			if err := s.project(free); err != nil {
				return err
			}
			first := s.nodes[0].value
			out[pivotStat] = unseenBy(first, first+slope(s.nodes[0], s.nodes[1])) + math.Sqrt(odds*(1+odds))*rng.NormFloat64()
			out[errorStat] = out[pivotStat] * math.Sqrt(j.Observed)
			return nil
		}
	})
}

// cells lists the probabilities of the counts up to the last of the fit's first
// few corners, and gives the probability beyond.
func (f Fit) cells(corners []int64) (cells []observation, rest float64) {
	last := len(corners) - 1
	for i := range last {
		for lo := corners[i]; lo < corners[i+1]; {
			hi := min(lo+poolWidth(lo), corners[i+1])
			cells, lo = append(cells, observation{lo + (hi-lo)/2, f.mass(i, lo, hi)}), hi
		}
	}
	for i := last; i < len(f.counts)-1; i++ {
		rest += f.mass(i, f.counts[i], f.counts[i+1])
	}
	return append(cells, observation{corners[last], f.p[last]}), max(0, rest-f.p[last])
}

// noise draws the Gaussian limit of the errors of relative frequencies with the
// probabilities p, which leave rest for other counts:
// W_j = √p_j Z_j - p_j Σ √p_i Z_i. No matrix root is needed.
func noise(rng *rand.Rand, w, p []observation, rest float64) {
	sum := math.Sqrt(rest) * rng.NormFloat64()
	for i, o := range p {
		w[i] = observation{o.count, math.Sqrt(o.value) * rng.NormFloat64()}
		sum += w[i].value
	}
	for i, o := range p {
		w[i].value -= o.value * sum
	}
}
