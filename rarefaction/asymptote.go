package rarefaction

import (
	"context"
	"fmt"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/curve"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
	"github.com/unseen/unseen/richness"
)

// Asymptote is the Hill number of the whole community, the limit of its curve.
//
// Order 0 is richness.Chao1 or Chao2 with its analytic interval, which needs no
// replicates. With a = n f0/(n f0 + f1), the others are
//
//	order 1:  (U/n) exp(Σ (k f_k/U)(ψ(n) - ψ(k)) + (f1/U) Σ_{r≥1} a^r/(n-1+r))
//	order 2:  K U²/Σ k(k-1) f_k
//
// and their interval is Value ± z·SE from the bootstrap, clipped at Observed.
// With only singletons, order 2 is unseen.ErrUndefined.
//
// Unlike richness, these orders can be higher in a sample than in its community.
// Where a few species dominate, the observed value of order 2 is too high almost
// half of the time, and the clipped interval then misses. If Lower equals
// Observed, report Value - z·SE as the lower limit: docs/accuracy.md has the
// figures.
//
// The series of order 1 is summed as a continued fraction. Its closed form,
// which iNEXT's curves use, cancels where doubletons far outnumber singletons.
//
// See Chao and Colwell (2017), equation (2b) for order 0, and section 3.3.
func Asymptote(ctx context.Context, s unseen.Sample, order float64, opt *Options) (unseen.Estimate, error) {
	if err := curve.CheckOrder(order); err != nil {
		return unseen.Estimate{}, err
	}
	subject, p, err := prepare(s, opt)
	if err != nil {
		return unseen.Estimate{}, err
	}
	if order == 0 {
		return chao(ctx, s, p)
	}
	method, limit := "Shannon diversity (asymptote)", (*freq.Curve).ShannonAsymptote
	if order == 2 {
		method, limit = "Simpson diversity (asymptote)", func(c *freq.Curve) float64 { return 1 / c.SimpsonInverse() }
	}
	observed := subject.Species.Diversity(order, float64(s.Size()))
	e := infer.Point(method, observed, max(observed, limit(subject.Species)))
	if math.IsInf(e.Value, 1) {
		return unseen.Estimate{}, fmt.Errorf("%w: every species is a singleton, so order 2 has no asymptote", unseen.ErrUndefined)
	}
	r, err := subject.Resample(ctx, p, limit)
	if err != nil {
		return unseen.Estimate{}, err
	}
	if se, ok := infer.Spread(&e, r.Values[0], r.Replicates); ok {
		p.Confidence.Normal(&e, se, observed, math.MaxFloat64)
	}
	return e, nil
}

func chao(ctx context.Context, s unseen.Sample, p curve.Plan) (unseen.Estimate, error) {
	if err := check.Context(ctx); err != nil {
		return unseen.Estimate{}, err
	}
	if s.Kind() == unseen.Incidence {
		return richness.Chao2(s, &richness.Options{Level: p.Level})
	}
	return richness.Chao1(s, &richness.Options{Level: p.Level})
}
