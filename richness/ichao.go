package richness

import (
	"gonum.org/v1/gonum/num/dual"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// IChao1 is the improved lower bound of Chiu and others for abundance data. It
// uses the species seen three and four times to remove part of the bias that
// [Chao1] has in uneven communities:
//
//	Chao1 + f3/(4 f4) · max(f1 - f2 f3/(2 f4), 0)
//
// Where f4 = 0, 1 stands in for it. Where Chao1 falls back, so does that term, and
// Method and a warning say so. SpadeR gives the same value, but a standard error
// about half the true one.
//
// See Chao and Colwell (2017), equation (6d), for large n.
func IChao1(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Abundance, "iChao1", s, opt, func(in input) (unseen.Estimate, error) {
		return improved(in, 1, 1)
	})
}

// IChao2 is [IChao1] for incidence data:
//
//	Chao2 + (n-3)/n · f3/(4 f4) · max(f1 - (n-3)/(n-1) · f2 f3/(2 f4), 0)
//
// See Chao and Colwell (2017), equation (6d).
func IChao2(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Incidence, "iChao2", s, opt, func(in input) (unseen.Estimate, error) {
		n := float64(in.Size)
		return improved(in, (n-3)/n, (n-3)/(n-1))
	})
}

func improved(in input, outer, inner float64) (unseen.Estimate, error) {
	if in.lacksDoubletons() {
		return fallBack(in, noDoubletons, func(in input) (unseen.Estimate, error) {
			in.method = infer.Corrected(in.method)
			return improvedBound(in, outer, inner)
		})
	}
	return improvedBound(in, outer, inner)
}

func improvedBound(in input, outer, inner float64) (unseen.Estimate, error) {
	return in.delta(func(x *stats) dual.Number {
		f3, f4 := x.f(3), x.f(4)
		if f4.Real == 0 {
			f4 = freq.Const(1)
		}
		excess := positive(dual.Sub(x.f(1), dual.Scale(inner/2, freq.Div(dual.Mul(x.f(2), f3), f4))))
		return dual.Add(x.chaoTerm(in.chaoK), dual.Scale(outer/4, dual.Mul(freq.Div(f3, f4), excess)))
	})
}
