package convex

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/draw"
)

// Bootstrap is the richness N̂ of [ConvexLSE] with a bootstrap standard error and
// interval. Of the three, the paper found this standard error the least biased.
//
// A replicate draws the number seen, D*, from a binomial law on the rounded N̂,
// draws their counts from the fit, and refits. The standard error is that of its
// estimate N̂*. With ζ the quantiles of (N̂* - N̂)/√D*, the interval is
//
//	N̂ - √D ζ(1 - α/2)  to  N̂ - √D ζ(α/2)
//
// Past count 1,024, species whose counts are within 1/64 of each other are pooled,
// so that many species with huge counts cost little.
//
// See Durot and others (2015), equation (13) and section 5.
func Bootstrap(ctx context.Context, s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	j, f, e, err := fitted(s, opt, "Bootstrap")
	if err != nil {
		return unseen.Estimate{}, err
	}
	// tails[i] is the probability of segment i and those after it.
	tails := make([]float64, len(f.counts))
	for i := len(tails) - 2; i >= 0; i-- {
		tails[i] = tails[i+1] + f.mass(i, f.counts[i], f.counts[i+1])
	}
	return j.simulate(ctx, e, func() bootstrap.Replicate {
		d := drawer{Fit: f}
		var refit Fit
		return func(rng *rand.Rand, out []float64) error {
			if d.seen, _ = draw.Split(rng, math.Round(f.Richness()), 1, f.odds()); d.seen == 0 {
				return nil
			}
			d.solver.data = d.solver.data[:0]
			for i, left := 0, d.seen; left > 0; i++ {
				var here float64
				here, left = draw.Split(rng, left, f.mass(i, f.counts[i], f.counts[i+1]), tails[i+1])
				d.deal(rng, here, i, f.counts[i], f.counts[i+1])
			}
			if err := d.solver.fit(&refit, d.seen); err != nil {
				return err
			}
			out[errorStat] = refit.Richness() - f.Richness()
			out[pivotStat] = out[errorStat] / math.Sqrt(d.seen)
			return nil
		}
	})
}

// A drawer draws relative frequencies from a fit into its solver.
type drawer struct {
	Fit
	solver solver
	seen   float64
}

// deal spreads species over the counts from lo to before hi on segment i, by
// halving, so that neither many species nor many counts cost much.
func (d *drawer) deal(rng *rand.Rand, species float64, i int, lo, hi int64) {
	switch {
	case species == 0:
	case hi == lo+1:
		d.solver.data = append(d.solver.data, observation{lo, species / d.seen})
	case species > 2 && hi-lo <= poolWidth(lo):
		// The two counts around the stretch's mean keep that mean, so that the
		// pooling does not bias the fit.
		n, first, last := float64(hi-lo), d.at(i, lo), d.at(i, hi-1)
		offset, part := math.Modf((n-1)/2 + (last-first)/(last+first)*(n+1)/6)
		count := lo + int64(offset)
		d.solver.data = append(d.solver.data, observation{count, (1 - part) * species / d.seen}, observation{count + 1, part * species / d.seen})
	default:
		mid := lo + (hi-lo)/2
		below, above := draw.Split(rng, species, d.mass(i, lo, mid), d.mass(i, mid, hi))
		d.deal(rng, below, i, lo, mid)
		d.deal(rng, above, i, mid, hi)
	}
}
