package rarefaction_test

import (
	"cmp"
	"math"
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/coverage"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/rarefaction"
)

func value(s unseen.Sample, order, size float64) float64 {
	return tk.Must(rarefaction.Diversity(s, order, size)).Value
}

// Each species is a set of individuals, or of units, out of n.
func TestInterpolationIsTheMeanOverSubsamples(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 10).Draw(t, "n")
		sets, units := make([]uint, 5), int64(0)
		if rapid.Bool().Draw(t, "incidence") {
			sets, units = rapid.SliceOfN(rapid.UintRange(1, 1<<n-1), 1, 6).Draw(t, "sets"), int64(n)
		} else {
			for i := range n {
				sets[rapid.IntRange(0, 4).Draw(t, "species")] |= 1 << i
			}
		}
		var counts []int64
		for _, set := range sets {
			counts = append(counts, int64(bits.OnesCount(set)))
		}
		s, m := tk.Survey(counts, units).Sample(), rapid.IntRange(1, n).Draw(t, "m")
		total := float64(s.Total()) * float64(m) / float64(n)
		var subsamples, found, entropy, squares float64
		for subsample := range uint(1) << n {
			if bits.OnesCount(subsample) != m {
				continue
			}
			subsamples++
			for _, set := range sets {
				if p := float64(bits.OnesCount(set&subsample)) / total; p > 0 {
					found, entropy, squares = found+1, entropy-p*math.Log(p), squares+p*p
				}
			}
		}
		tk.Near(t, "richness", tk.Must(rarefaction.Interpolate(s, int64(m))).Value, found/subsamples)
		tk.Near(t, "order 1", value(s, 1, float64(m)), math.Exp(entropy/subsamples))
		tk.Near(t, "order 2", value(s, 2, float64(m)), subsamples/squares)
	})
}

func TestCurvesRiseAndMeet(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		s := tk.Sample(t)
		n := float64(s.Size())
		small := rapid.Float64Range(0, 3*n).Draw(t, "size")
		large := small + rapid.Float64Range(0, n).Draw(t, "more")
		for name, at := range map[string]func(float64) float64{
			"richness": func(m float64) float64 { return value(s, 0, m) },
			"order 1":  func(m float64) float64 { return value(s, 1, m) },
			"order 2":  func(m float64) float64 { return value(s, 2, m) },
			"coverage": func(m float64) float64 { return tk.Must(coverage.At(s, m)) },
		} {
			if at(large) < at(small)*(1-1e-12) {
				t.Errorf("%s falls from %v to %v", name, at(small), at(large))
			}
			tk.Within(t, name+" from below", at(n-1e-9), at(n), 1e-7)
			tk.Within(t, name+" from above", at(n+1e-12*n), at(n), 1e-7)
		}
		tk.Same(t, "halves", tk.Must(rarefaction.Interpolate(s, s.Size())), tk.Must(rarefaction.Extrapolate(s, s.Size())))
		tk.Same(t, "at the sample", value(s, 0, n), float64(s.Observed()))
	})
}

func TestEffortReachesItsFraction(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		s, g := tk.Sample(t), rapid.Float64Range(0.5, 0.9999).Draw(t, "fraction")
		goal := g * tk.Must(rarefaction.Asymptote(t.Context(), s, 0, nil)).Value
		reached := value(s, 0, float64(s.Size())+tk.Must(coverage.Effort(s, g)))
		tk.Near(t, "richness", reached, max(goal, float64(s.Observed())))
	})
}

// β by its definition is accurate enough on a small sample to check the form
// that is safe on a large one.
func TestShannonExtrapolation(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		units := tk.Units(t)
		s := tk.Survey(rapid.SliceOfN(rapid.Int64Range(1, min(5, cmp.Or(units, 5))), 2, 20).Draw(t, "counts"), units).Sample()
		n, plain := s.Size(), tk.Plain{Sample: s}
		obs, before := plain.Interpolated(1, n), plain.Interpolated(1, n-1)
		limit := max(obs, plain.ShannonAsymptote())
		tk.Near(t, "asymptote", tk.Must(rarefaction.Asymptote(t.Context(), s, 1, &rarefaction.Options{Bootstrap: none})).Value, limit)
		if limit > before*(1+1e-9) {
			beta := (obs - before) / (limit - before)
			tk.Near(t, "order 1", value(s, 1, float64(n+3)), obs+(limit-obs)*(1-(1-beta)*(1-beta)*(1-beta)))
		}
	})
}

func TestPointErrorsAndWarnings(t *testing.T) {
	s := tk.Abundance(1, 1, 2, 6)
	tk.Fails(t, tk.Err(rarefaction.Interpolate(s, 11)), unseen.ErrInvalid, "Extrapolate")
	tk.Fails(t, tk.Err(rarefaction.Extrapolate(s, 9)), unseen.ErrInvalid, "Interpolate")
	tk.Fails(t, tk.Err(rarefaction.Interpolate(s, -1)), unseen.ErrInvalid, "size")
	tk.Fails(t, tk.Err(rarefaction.Diversity(s, -0.5, 3)), unseen.ErrInvalid, "order")
	tk.Fails(t, tk.Err(rarefaction.Diversity(s, 1, math.NaN())), unseen.ErrInvalid, "size")
	tk.Fails(t, tk.Err(rarefaction.Diversity(unseen.Sample{}, 1, 1)), unseen.ErrInvalid)
	tk.Fails(t, tk.Err(rarefaction.Diversity(tk.Abundance(1), 1, 1)), unseen.ErrUndefined)
	tk.Same(t, "warnings at the double", tk.Must(rarefaction.Extrapolate(s, 20)).Warnings, nil)
	tk.Warns(t, tk.Must(rarefaction.Extrapolate(s, 21)), unseen.WarnLongExtrapolation)

	singletons := tk.Abundance(1, 1, 1, 1)
	tk.Near(t, "order 2 of singletons", value(singletons, 2, 9), 9)
	tk.Fails(t, tk.Err(rarefaction.Asymptote(t.Context(), singletons, 2, nil)), unseen.ErrUndefined)
}

// A few common species among 10^16 singletons are below a float's last digit.
func TestInterpolationAmongVeryManySingletons(t *testing.T) {
	for _, f := range []map[int64]int64{{1: 3e16, 2: 8}, {1: 3e16, 2: 1, 5: 7}, {1: 4e18, 3: 300}} {
		s := tk.Frequencies(f)
		var pairs float64
		for k, species := range s.Frequencies() {
			pairs += float64(k * (k - 1) * species)
		}
		n := float64(s.Size())
		tk.Near(t, "one individual", value(s, 0, 1), 1)
		tk.Near(t, "a thousand", value(s, 0, 1000), 1000)
		tk.Near(t, "coverage of one", tk.Must(coverage.At(s, 1)), pairs/n/(n-1))
	}
	// Half of the individuals are of one species, which 100 draws are sure to find.
	tk.Near(t, "with a dominant", value(tk.Frequencies(map[int64]int64{1: 3e16, 3e16: 1}), 0, 100), 51)
}

func TestAsymptotesReachBelowObserved(t *testing.T) {
	for _, order := range []float64{1, 2} {
		e := tk.Must(rarefaction.Asymptote(t.Context(), tk.Abundance(300, 90, 40, 9, 2, 1, 1), order, nil))
		tk.Near(t, "lower", e.Lower, e.Value-1.959963984540054*e.SE)
		tk.Same(t, "is below the observed value", e.Lower < e.Observed, true)
	}
}
