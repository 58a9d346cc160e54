package richness

import (
	"gonum.org/v1/gonum/num/dual"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
)

// Homogeneous is the coverage estimator for abundance data whose rare species
// are all equally common. Anywhere else it is too low.
//
//	D - d + d/C
//
// The symbols and special cases are those of [ACE].
//
// See Chao, Hwang, Chen and Kuo (2000), equation (2.1).
func Homogeneous(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Abundance, "Homogeneous", s, opt, byCoverage{}.estimate)
}

// ACE is the abundance-based coverage estimator, for moderately uneven
// communities. It reads only the rare species, those seen up to Options.Cutoff
// times. If d of them have m individuals, C = 1 - f1/m and
// s = Σ k(k-1) f_k/(m(m-1)), it is
//
//	D - d + d/C + γ² f1/C,  γ² = max(d s/C - 1, 0)
//
// With no rare species it is D. Where every rare species is a singleton, C is
// 0; it then falls back to [Chao1BiasCorrected] and warns, where vegan gives
// NaN. Elsewhere its value is that of vegan and SpadeR.
//
// See Chao, Hwang, Chen and Kuo (2000), equation (2.2).
func ACE(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Abundance, "ACE", s, opt, byCoverage{uneven: true}.estimate)
}

// ACE1 is [ACE] for very uneven communities, with γ²(1 + f1 s/C) for γ². It is
// SpadeR's ACE-1, and the ChaoLee of Durot and others (2015), Table 3.
func ACE1(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Abundance, "ACE-1", s, opt, byCoverage{uneven: true, boost: true}.estimate)
}

// ICE is the incidence-based coverage estimator: [ACE] with s/K for s, and the
// coverage of the infrequent species C = 1 - (f1/m) · n f0/(n f0 + f1).
//
// With no infrequent species it is D. Where the only one was found just once,
// s is 0/0 and it is unseen.ErrUndefined. Software that takes C = 1 - f1/m, or
// counts only the units that hold infrequent species, gives other values.
//
// See Chao, Hwang, Chen and Kuo (2000), equation (2.2), and Chao and Colwell
// (2017), equation (7d).
func ICE(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Incidence, "ICE", s, opt, byCoverage{incidence: true, uneven: true}.estimate)
}

// ICE1 is [ICE] for very uneven communities, as [ACE1] is to ACE.
func ICE1(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Incidence, "ICE-1", s, opt, byCoverage{incidence: true, uneven: true, boost: true}.estimate)
}

// byCoverage picks one of the coverage estimators.
type byCoverage struct {
	incidence bool
	uneven    bool // add the term in γ²
	boost     bool // enlarge γ²
}

func (v byCoverage) estimate(in input) (unseen.Estimate, error) {
	switch m, f1 := in.stats().rare.total.Real, in.F(1); {
	case f1 == 0:
		return in.estimate(0, 0)
	case m == f1 && !v.incidence:
		cause := "every rare species is a singleton, which " + in.method + " cannot use"
		in.method = "Chao1"
		return fallBack(in, cause, corrected)
	case m == 1:
		return in.undefined("needs more than one incidence of infrequent species; use Chao2")
	}
	return in.delta(func(x *stats) dual.Number {
		missed, _ := v.formula(in, x)
		return missed
	})
}

// formula gives the number of species missed, and γ².
func (v byCoverage) formula(in input, x *stats) (missed, gamma2 dual.Number) {
	d, m, f1 := x.rare.species, x.rare.total, x.f(1)
	s := freq.Div(x.rare.pairs, dual.Mul(m, minus(m, 1)))
	// Of the m, uncovered stand for unseen species, and covered = mC do not.
	uncovered, covered := f1, dual.Sub(m, f1)
	if v.incidence {
		s = dual.Scale(1/in.K(), s)
	}
	if v.incidence && f1.Real > 0 {
		nf0 := dual.Scale(float64(in.Size), x.chaoTerm(in.K()))
		each := freq.Div(f1, dual.Add(nf0, f1))
		uncovered, covered = dual.Mul(nf0, each), dual.Add(covered, dual.Mul(f1, each))
	}
	c := freq.Div(covered, m)
	if v.uneven {
		gamma2 = positive(minus(freq.Div(dual.Mul(d, s), c), 1))
	}
	if v.boost {
		gamma2 = dual.Add(gamma2, dual.Mul(gamma2, freq.Div(dual.Mul(f1, s), c)))
	}
	return dual.Add(freq.Div(dual.Mul(d, uncovered), covered), freq.Div(dual.Mul(f1, gamma2), c)), gamma2
}
