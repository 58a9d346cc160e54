package richness

import (
	"math"

	"gonum.org/v1/gonum/num/dual"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// WithoutReplacement is the lower bound for a sample drawn without replacement
// from a population of known size: all the individuals, or all the sampling
// units, that could have been sampled. With q = n/population, it is
//
//	D + f1²/(2 f2/K + f1 q/(1-q))
//
// It tends to the Chao estimator as the population grows, if there are
// doubletons; with none it grows without end, and warns. A full census gives D
// with a standard error of 0. The Chao estimator, which is all that iNEXT and
// vegan offer, overshoots once q is above about 0.3.
//
// See Chao and Lin (2012), equations (4) and (9), with the variance (6). The
// first form of their (4) has a stray 1/n.
func WithoutReplacement(s unseen.Sample, population int64, opt *Options) (unseen.Estimate, error) {
	return runFinite("WithoutReplacement", s, population, opt, func(in input) (unseen.Estimate, error) {
		f1, f2 := in.F(1), in.F(2)
		if f1 == 0 {
			return in.estimate(0, 0)
		}
		_, w2 := freq.Finite(in.Size, population)
		f0 := in.UnseenIn(population)
		each := f0 / f1
		e, err := in.estimate(f0, f0+f1*square(each*(1+w2*f2*each/f1))+f2*square(w2*each*each))
		if err == nil && f2 == 0 {
			infer.Warn(&e, unseen.WarnUnstable, "no species was seen exactly twice, so the bound grows with the population; "+
				"unless the sample is a good part of it, use the bias-corrected Chao estimator")
		}
		return e, err
	})
}

// HaasStokes1 is the first-order generalised jackknife for a sample drawn
// without replacement, of either kind. With q = n/population, it is
//
//	D/h,  h = 1 - (1-q) f1/U
//
// It assumes equally common species, and is far too low for small q otherwise.
// A full census gives D with a standard error of 0. The delta method takes no
// account of the finite population, so its standard error is unreliable for q
// above about 0.2; that of [WithoutReplacement] holds.
//
// It is the Ŝuj1 of Chao and Lin (2012), Tables 2 and 3.
func HaasStokes1(s unseen.Sample, population int64, opt *Options) (unseen.Estimate, error) {
	return haasStokes("HaasStokes1", s, population, opt, false)
}

// HaasStokes2 is [HaasStokes1] corrected for unevenness:
//
//	(D - f1 (1-q) ln(1-q) γ²/q)/h,  γ² = max(0, (D/h)(Σ k(k-1) f_k/U² + q/U) - 1)
//
// A few very common species make γ², and so the estimate, far too high. Its
// standard error has the same weakness as that of HaasStokes1.
//
// It is the Ŝuj2 of Chao and Lin (2012), Tables 2 and 3.
func HaasStokes2(s unseen.Sample, population int64, opt *Options) (unseen.Estimate, error) {
	return haasStokes("HaasStokes2", s, population, opt, true)
}

func haasStokes(method string, s unseen.Sample, population int64, opt *Options, uneven bool) (unseen.Estimate, error) {
	return runFinite(method, s, population, opt, func(in input) (unseen.Estimate, error) {
		q, rest := float64(in.Size)/float64(population), float64(population-in.Size)/float64(population)
		logRest := -math.Log1p(float64(in.Size) / float64(population-in.Size))
		return in.delta(func(x *stats) dual.Number {
			d, u, f1 := x.all.species, x.all.total, x.f(1)
			h := freq.Div(dual.Add(dual.Sub(u, f1), dual.Scale(q, f1)), u)
			missed := dual.Scale(rest, freq.Div(dual.Mul(d, f1), u))
			if uneven {
				moment := freq.Div(dual.Add(freq.Div(x.all.pairs, u), freq.Const(q)), u)
				gamma2 := positive(minus(dual.Mul(freq.Div(d, h), moment), 1))
				missed = dual.Sub(missed, dual.Scale(rest*logRest/q, dual.Mul(f1, gamma2)))
			}
			return freq.Div(missed, h)
		})
	})
}

// Shlosser estimates the richness of a finite population of individuals from a
// sample drawn without replacement. With q = n/population, it is
//
//	D + f1 Σ (1-q)^k f_k / Σ k q (1-q)^(k-1) f_k
//
// It assumes that the population's counts are spread like the sample's. That holds
// well in an uneven community of which a good part was sampled, but for small q it
// can be far too high. It is not a lower bound, as [WithoutReplacement] is. A full
// census gives D with a standard error of 0.
//
// It is due to Shlosser (1981), and is discussed by Chao and Lin (2012), section 1.
func Shlosser(s unseen.Sample, population int64, opt *Options) (unseen.Estimate, error) {
	if err := check.Kind(s, unseen.Abundance, "Shlosser"); err != nil {
		return unseen.Estimate{}, err
	}
	return runFinite("Shlosser", s, population, opt, func(in input) (unseen.Estimate, error) {
		if in.F(1) == 0 {
			return in.estimate(0, 0)
		}
		odds, _ := freq.Finite(in.Size, population)
		power := func(k int64) float64 { return math.Exp(-float64(k-1) * math.Log1p(odds)) } // (1-q)^(k-1)
		var above, below float64
		for i, k := range in.Counts {
			above, below = above+power(k)*in.Weights[i], below+float64(k)*power(k)*in.Weights[i]
		}
		return in.delta(func(x *stats) dual.Number {
			var by float64
			if x.by > 0 {
				by = power(x.by)
			}
			return dual.Scale(1/odds, dual.Mul(x.f(1), freq.Div(dual.Number{Real: above, Emag: by}, dual.Number{Real: below, Emag: float64(x.by) * by})))
		})
	})
}

// runFinite applies an estimator unless the sample is a full census.
func runFinite(method string, s unseen.Sample, population int64, opt *Options, f estimator) (unseen.Estimate, error) {
	if err := check.Population(s, population); err != nil {
		return unseen.Estimate{}, err
	}
	return run(method, s, opt, func(in input) (unseen.Estimate, error) {
		if s.Kind() == unseen.Abundance {
			// Among 10^16 species, rounding must not make the sample look like a census.
			in.most = max(in.Observed+float64(population-in.Size), math.Nextafter(in.Observed, math.Inf(1)))
		}
		if population > in.Size {
			return f(in)
		}
		e := infer.Point(method, in.Observed, in.Observed)
		e.Level = in.confidence.Level
		return e, nil
	})
}
