package rarefaction

import (
	"context"

	"github.com/unseen/unseen"
)

// Asymptote is the Hill number of the whole community, the limit of its curve.
//
// Order 0 is richness.Chao1 or Chao2 with its analytic interval, which needs no
// replicates. With a = n f0/(n f0 + f1), the others are
//
//	order 1:  (U/n) exp(Σ (k f_k/U)(ψ(n) - ψ(k)) + (f1/U) Σ_{r≥1} a^r/(n-1+r))
//	order 2:  K U²/Σ k(k-1) f_k
//
// and their interval is Value ± z·SE from the bootstrap, or the calibrated one.
// It may reach below Observed, because unlike richness these orders are often higher in a sample
// than in its community. With only singletons, order 2 is unseen.ErrUndefined.
//
// The series of order 1 is summed as a continued fraction. Its closed form,
// which iNEXT's curves use, cancels where doubletons far outnumber singletons.
//
// See Chao and Colwell (2017), equation (2b) for order 0, and section 3.3.
func Asymptote(ctx context.Context, s unseen.Sample, order float64, opt *Options) (unseen.Estimate, error) {
	a, err := analyse(s, opt, order)
	if err != nil {
		return unseen.Estimate{}, err
	}
	return a.Asymptote(ctx)
}
