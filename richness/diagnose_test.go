package richness_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/richness"
)

func TestDiagnose(t *testing.T) {
	for _, c := range []struct {
		f     map[int64]int64
		loose bool
		codes []unseen.WarningCode
	}{
		{map[int64]int64{1: 37, 2: 18, 3: 6, 4: 2}, false, nil},
		{map[int64]int64{1: 40, 2: 10, 5: 4, 9: 3}, true, []unseen.WarningCode{unseen.WarnLooseBound}},
		{map[int64]int64{1: 40, 2: 10, 5: 4, 9: 3, 50: 4000}, false, nil}, // f0 is under 2%
		{map[int64]int64{2: 3, 7: 1}, false, []unseen.WarningCode{unseen.WarnNoSingletons}},
		{map[int64]int64{1: 4, 2: 20}, false, []unseen.WarningCode{unseen.WarnFewSingletons}},
		{map[int64]int64{1: 5, 2: 20}, false, nil},
		{map[int64]int64{1: 1, 30: 99}, false, []unseen.WarningCode{unseen.WarnFewSingletons}},
		{map[int64]int64{1: 9}, true, []unseen.WarningCode{unseen.WarnLooseBound, unseen.WarnLowCoverage}},
	} {
		d := tk.Must(richness.Diagnose(tk.Frequencies(c.f), nil))
		var codes []unseen.WarningCode
		for _, w := range d.Warnings {
			codes = append(codes, w.Code)
		}
		tk.Same(t, fmt.Sprint(c.f, " is loose"), d.Loose, c.loose)
		tk.Same(t, fmt.Sprint(c.f, " warnings"), codes, c.codes)
	}
	// 57 rare species have 107 individuals, and Σ k(k-1) f_k = 316.
	d := tk.Must(richness.Diagnose(tk.Frequencies(map[int64]int64{1: 40, 2: 10, 5: 4, 9: 3}), nil))
	tk.Near(t, "γ", d.RareCV, math.Sqrt(57*316/(107*106.0)/(67/107.0)-1))
	tk.Near(t, "coverage", d.Coverage, 1-40.0/107*(106*40)/(106*40+20))
	d = tk.Must(richness.Diagnose(tk.Survey([]int64{2, 2, 2, 10}, 10).Sample(), nil))
	tk.Near(t, "γ of incidence", d.RareCV, math.Sqrt(4*96/(16*15.0)/0.9-1))

	tk.Property(t, func(t *rapid.T) { tk.RoundTrip(t, tk.Must(richness.Diagnose(tk.Sample(t), nil))) })
	for _, s := range tk.Extremes() {
		tk.RoundTrip(t, tk.Must(richness.Diagnose(s, nil)))
	}
	tk.Fails(t, tk.Err(richness.Diagnose(tk.Abundance(1), nil)), unseen.ErrUndefined)
}
