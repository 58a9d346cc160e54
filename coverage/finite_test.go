package coverage_test

import (
	"maps"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/coverage"
	tk "github.com/unseen/unseen/internal/dev/testkit"
)

func TestEffortWithoutReplacementReference(t *testing.T) {
	type want struct {
		Population               int64
		EffortWithoutReplacement struct{ Fraction, Value float64 }
	}
	tk.Cases(t, "models.json", "finite", func(t *testing.T, in tk.Inputs, want want) {
		effort := want.EffortWithoutReplacement
		tk.Near(t, "effort", tk.Must(coverage.EffortWithoutReplacement(in[0].Sample(t), want.Population, effort.Fraction)), effort.Value)
	})
}

func TestEffortWithoutReplacementAtItsLimits(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		units := tk.Units(t)
		s := tk.Survey(append(tk.Counts(t, units), 1, 2), units).Sample()
		rest, fraction := rapid.Int64Range(0, 1e6).Draw(t, "rest"), rapid.Float64Range(0, 0.999).Draw(t, "fraction")
		tk.Same(t, "effort to see all", tk.Must(coverage.EffortWithoutReplacement(s, s.Size()+rest, 1)), float64(rest))

		f, n := maps.Collect(s.Frequencies()), float64(s.Size())
		x := 2 * float64(f[2]) / ((n - 1) * float64(f[1])) // f1/(n f0)
		limit := tk.Must(coverage.Effort(s, fraction)) * math.Log1p(x) / x
		tk.Within(t, "effort in a huge population", tk.Must(coverage.EffortWithoutReplacement(s, 1e18, fraction)), limit, 1e-7*(1+limit))
	})
	tk.Same(t, "without singletons", tk.Must(coverage.EffortWithoutReplacement(tk.Abundance(2, 3), 99, 1)), 0)
	tk.Fails(t, tk.Err(coverage.EffortWithoutReplacement(tk.Abundance(1, 3), 3, 1)), unseen.ErrInvalid, "population of 3")
	tk.Fails(t, tk.Err(coverage.EffortWithoutReplacement(tk.Abundance(1, 3), 9, 95)), unseen.ErrInvalid, "fraction")
}
