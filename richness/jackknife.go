package richness

import (
	"gonum.org/v1/gonum/num/dual"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
)

// Jackknife1 is the first-order jackknife, for either kind of data:
//
//	D + K f1
//
// It varies little, but is no bound: it never exceeds 2D, so it is too low for
// small samples, and it is too high for nearly complete ones. vegan's specpool
// gives the same value, with a variance taken over units that needs the whole
// table.
//
// Chao and Lin (2012), section 4, quote it for their Table 1.
func Jackknife1(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return run("Jackknife1", s, opt, func(in input) (unseen.Estimate, error) {
		return in.delta(func(x *stats) dual.Number { return dual.Scale(in.K(), x.f(1)) })
	})
}

// Jackknife2 is the second-order jackknife, for either kind of data. It has
// less bias than [Jackknife1] in small samples, and more variance:
//
//	D + (2n-3)/n · f1 - (n-2)²/(n(n-1)) · f2
//
// With over about twice as many doubletons as singletons that is below D.
// vegan's specpool reports such a value; here it is unseen.ErrUndefined.
func Jackknife2(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return run("Jackknife2", s, opt, func(in input) (unseen.Estimate, error) {
		n := float64(in.Size)
		return in.delta(func(x *stats) dual.Number {
			sum := dual.Sub(dual.Scale((2*n-3)*(n-1), x.f(1)), dual.Scale((n-2)*(n-2), x.f(2)))
			return freq.Div(sum, freq.Const(n*(n-1)))
		})
	})
}
