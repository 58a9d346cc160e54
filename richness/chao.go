package richness

import (
	"gonum.org/v1/gonum/num/dual"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// Chao1 is the standard lower bound of richness for abundance data:
//
//	D + K f1²/(2 f2)
//
// With singletons but no doubletons it falls back to [Chao1BiasCorrected], and
// says so. It agrees with iNEXT and SpadeR. What vegan, mothur and scikit-bio
// call Chao1 is Chao1BiasCorrected with Options.LargeSample.
//
// See Chao and Colwell (2017), equation (2b), with the variances (3a) and (3b).
func Chao1(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Abundance, "Chao1", s, opt, chao)
}

// Chao2 is [Chao1] for incidence data: n is the number of sampling units, and
// f1 and f2 count the species found in one and in two of them. It agrees with
// iNEXT, SpadeR and vegan's specpool.
//
// See Chao and Colwell (2017), equation (2b), with the variances (3a) and (3b).
func Chao2(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Incidence, "Chao2", s, opt, chao)
}

// Chao1BiasCorrected is the form of [Chao1] that is nearly unbiased where all
// species are equally common, and exists with no doubletons:
//
//	D + K f1 (f1-1)/(2 (f2+1))
//
// In uneven communities it is a looser bound than Chao1. With
// Options.LargeSample it is the Chao1 of vegan, mothur and scikit-bio.
//
// See Pan, Chao and Foissner (2009), equation (2.4a), which leaves out K.
func Chao1BiasCorrected(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Abundance, "Chao1", s, opt, corrected)
}

// Chao2BiasCorrected is [Chao1BiasCorrected] for incidence data.
//
// See Pan, Chao and Foissner (2009), section 2.2.
func Chao2BiasCorrected(s unseen.Sample, opt *Options) (unseen.Estimate, error) {
	return runOn(unseen.Incidence, "Chao2", s, opt, corrected)
}

// chaoTerm is f0 with the factor k.
func (x *stats) chaoTerm(k float64) dual.Number {
	f1, f2 := x.f(1), x.f(2)
	f0, _ := freq.Chao(k, f1, f2, f1, f2)
	return f0
}

const noDoubletons = "no species was seen exactly twice"

func (in input) lacksDoubletons() bool { return in.F(1) > 0 && in.F(2) == 0 }

func chao(in input) (unseen.Estimate, error) {
	if in.lacksDoubletons() {
		return fallBack(in, noDoubletons, corrected)
	}
	// The delta method gives (3a) exactly.
	return in.delta(func(x *stats) dual.Number { return x.chaoTerm(in.chaoK) })
}

// fallBack applies another estimator instead, with a warning.
func fallBack(in input, cause string, instead estimator) (unseen.Estimate, error) {
	e, err := instead(in)
	if err == nil {
		infer.Warn(&e, unseen.WarnFallback, cause+", so "+e.Method+" was used; say so when you report it, and sample more if you can")
	}
	return e, err
}

func corrected(in input) (unseen.Estimate, error) {
	in.method = infer.Corrected(in.method)
	k, f1, f2 := in.chaoK, in.F(1), in.F(2)
	missed := freq.Corrected(k, freq.Const(f1), freq.Const(f1), freq.Const(f2)).Real
	b := f2 + 1
	variance := missed + f1*square(k*(2*f1-1)/(2*b)) + f2*square(missed/b)
	if f2 == 0 {
		variance -= square(k*f1*f1/2) / (in.Observed + missed)
	}
	return in.estimate(missed, variance)
}

func square(x float64) float64 { return x * x }
