package richness_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/richness"
)

// every returns the rows of All, and those of the estimators with arguments.
func every(s unseen.Sample) []richness.Row {
	rows := tk.Must(richness.All(s, nil))
	add := func(e unseen.Estimate, err error) {
		if err == nil {
			rows = append(rows, richness.Row{Name: e.Method, Estimate: e})
		}
	}
	for _, population := range []int64{s.Size(), s.Size() + min(1, math.MaxInt64-s.Size()), math.MaxInt64} {
		add(richness.WithoutReplacement(s, population, nil))
		add(richness.HaasStokes1(s, population, nil))
		add(richness.HaasStokes2(s, population, nil))
	}
	add(richness.PuigKokonendji(s, 1, 2, nil))
	return rows
}

func TestReference(t *testing.T) {
	tk.Cases(t, "richness.json", "richness", func(t *testing.T, in tk.Inputs, c map[string]tk.Expected) {
		checked := 0
		for _, row := range tk.Must(richness.All(in[0].Sample(t), nil)) {
			want, ok := c[row.Name]
			if !ok {
				continue
			}
			var err error
			if checked++; row.Failure != nil {
				err = row.Failure
			}
			want.Check(t, row.Name, row.Estimate, err)
		}
		tk.Same(t, "estimators checked", checked, len(c))
	})
}

func TestTotalsAreOrdered(t *testing.T) {
	ordered := func(t tk.T, s unseen.Sample) {
		rows := every(s)
		for _, row := range rows {
			if row.Failure != nil {
				tk.Fails(t, row.Failure, unseen.ErrUndefined)
			} else {
				tk.Total(t, row.Estimate)
			}
		}
		tk.RoundTrip(t, rows)
	}
	tk.Property(t, func(t *rapid.T) { ordered(t, tk.Sample(t)) })
	for _, s := range tk.Extremes() {
		ordered(t, s)
	}
}

func TestLimitsAreChao(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		units := tk.Units(t)
		s := tk.Survey(append(tk.Counts(t, units), 2), units).Sample()
		chao := tk.Must(richness.All(s, nil))[0].Estimate
		want := tk.Expected{Value: chao.Value, SE: chao.SE, Lower: chao.Lower, Upper: chao.Upper}
		e, err := richness.WithoutReplacement(s, 1e17, nil)
		want.Check(t, "WithoutReplacement", e, err)
		e, err = richness.PuigKokonendji(s, 1, 1, nil)
		want.Check(t, "PuigKokonendji", e, err)
	})
}

func TestPuigKokonendji(t *testing.T) {
	s := tk.Must(unseen.NewIncidenceFrequencies(map[int64]int64{1: 9, 2: 4, 3: 3}, 12))
	// C(12,3)/(C(12,1) C(12,2)) = 220/792, and the term is homogeneous in f.
	const u = 220.0 / 792 * 9 * 4 / 3
	e := tk.Must(richness.PuigKokonendji(s, 2, 1, nil))
	tk.Near(t, "value", e.Value, 16+u)
	tk.Near(t, "SE", e.SE, math.Sqrt(u+u*u*(1.0/9+1.0/4+1.0/3)))
	tk.Fails(t, tk.Err(richness.PuigKokonendji(s, 2, 2, nil)), unseen.ErrUndefined)
	tk.Fails(t, tk.Err(richness.PuigKokonendji(s, math.MaxInt64, 2, nil)), unseen.ErrUndefined)
	tk.Fails(t, tk.Err(richness.PuigKokonendji(s, 0, 2, nil)), unseen.ErrInvalid)
}

func TestNoSingletons(t *testing.T) {
	counts := []int64{2, 2, 3, 7, 50}
	var missed, spread, shift float64
	for _, k := range counts {
		p := math.Exp(-float64(k))
		missed, spread, shift = missed+p, spread+p-p*p, shift+float64(k)*p
	}
	se := math.Sqrt(spread - shift*shift/64)
	e, err := richness.Chao1(tk.Abundance(counts...), nil)
	tk.Expected{Value: 5, SE: se, Lower: 5, Upper: (5 + 1.959963984540054*se) / (1 - missed/5)}.Check(t, "Chao1", e, err)
	tk.Warns(t, e, unseen.WarnNoSingletons)
}

func TestOnlySingletons(t *testing.T) {
	s := tk.Abundance(1, 1, 1, 1)
	for _, f := range []func(unseen.Sample, *richness.Options) (unseen.Estimate, error){richness.Chao1, richness.ACE, richness.ACE1, richness.Homogeneous} {
		e := tk.Must(f(s, nil))
		tk.Near(t, "value", e.Value, 8.5)
		tk.Same(t, "method", e.Method, "Chao1 (bias-corrected)")
		tk.Warns(t, e, unseen.WarnFallback)
		tk.Near(t, "large sample", tk.Must(f(s, &richness.Options{LargeSample: true})).Value, 10)
	}
}

func TestEdgeCases(t *testing.T) {
	for _, row := range every(tk.Abundance(21)) {
		if row.Failure == nil {
			tk.Near(t, row.Name, row.Estimate.Value, 1)
		}
	}
	tk.Near(t, "Chao2", tk.Must(richness.Chao2(tk.Survey([]int64{1, 1, 5, 2}, 5).Sample(), nil)).Value, 5.6)
	for _, f := range []float64{50_000, 4e9} {
		s := tk.Frequencies(map[int64]int64{1: int64(f), 2: int64(f)})
		tk.Near(t, "Chao1", tk.Must(richness.Chao1(s, nil)).Value, 2*f+(1-1/(3*f))*f/2)
	}
	for _, s := range []unseen.Sample{tk.Abundance(), tk.Abundance(1), tk.Survey([]int64{1, 1}, 1).Sample(), tk.Survey(nil, 5).Sample()} {
		for _, row := range every(s) {
			tk.Fails(t, row.Failure, unseen.ErrUndefined)
		}
	}
	census := tk.Must(richness.WithoutReplacement(tk.Abundance(1, 1, 3), 5, nil))
	tk.Same(t, "census", census, unseen.Estimate{Method: "WithoutReplacement", Observed: 3, Value: 3, Lower: 3, Upper: 3, Level: 0.95})
	tk.Warns(t, tk.Must(richness.WithoutReplacement(tk.Abundance(1, 1, 3), 5000, nil)), unseen.WarnUnstable)
}

func TestLargeSampleTouchesOnlyChao(t *testing.T) {
	s := tk.Survey([]int64{1, 1, 1, 2, 2, 3, 4, 5}, 6).Sample()
	plain, large := tk.Must(richness.All(s, nil)), tk.Must(richness.All(s, &richness.Options{LargeSample: true}))
	tk.Near(t, "Chao2", large[0].Estimate.Value, 8+9.0/4)
	tk.Near(t, "iChao2", large[2].Estimate.Value-plain[2].Estimate.Value, 9.0/4/6)
	tk.Same(t, "the others", large[3:], plain[3:])
}

func TestBadArguments(t *testing.T) {
	s := tk.Abundance(1, 2, 3)
	for _, level := range []float64{-0.1, 1, 95, math.NaN()} {
		tk.Fails(t, tk.Err(richness.Chao1(s, &richness.Options{Level: level})), unseen.ErrInvalid, "level")
	}
	tk.Fails(t, tk.Err(richness.All(s, &richness.Options{Cutoff: -1})), unseen.ErrInvalid, "cutoff")
	tk.Fails(t, tk.Err(richness.Chao2(s, nil)), unseen.ErrKind, "Chao2", "incidence")
	tk.Fails(t, tk.Err(richness.Chao2(unseen.Sample{}, nil)), unseen.ErrInvalid, "zero Sample")
	tk.Fails(t, tk.Err(richness.All(unseen.Sample{}, nil)), unseen.ErrInvalid, "zero Sample")
	tk.Fails(t, tk.Err(richness.HaasStokes2(s, 5, nil)), unseen.ErrInvalid, "population of 5")
}

func BenchmarkAll(b *testing.B) {
	for _, name := range []string{"kmers", "bases"} {
		b.Run(name, func(b *testing.B) {
			s := tk.Input{File: name + ".freq.csv"}.Sample(b)
			for b.Loop() {
				tk.Must(richness.All(s, nil))
			}
		})
	}
}

func TestNoMoreSpeciesThanThePopulationHolds(t *testing.T) {
	s := tk.Frequencies(map[int64]int64{1: 17, 2: 3, 18: 1}) // 21 species, and 41 of 82 individuals
	e := tk.Must(richness.HaasStokes2(s, 82, nil))
	tk.Same(t, "value and upper limit", []float64{e.Value, e.Upper}, []float64{62, 62})
	tk.Warns(t, e, unseen.WarnExceedsPopulation)
	e = tk.Must(richness.WithoutReplacement(s, 42, nil))
	tk.Same(t, "upper limit and warnings", []float64{e.Upper, float64(len(e.Warnings))}, []float64{22, 0})
	tk.Same(t, "warnings of a census", tk.Must(richness.WithoutReplacement(s, 41, nil)).Warnings, nil)
	tk.Property(t, func(t *rapid.T) {
		s, rest := tk.Abundance(tk.Counts(t, 0)...), rapid.Int64Range(0, 60).Draw(t, "rest")
		for _, f := range finiteEstimators {
			e := tk.Must(f(s, s.Size()+rest, nil))
			if tk.Total(t, e); e.Upper > float64(s.Observed()+rest) {
				t.Errorf("%v with %d individuals left", e, rest)
			}
		}
	})
}

var finiteEstimators = []func(unseen.Sample, int64, *richness.Options) (unseen.Estimate, error){
	richness.WithoutReplacement, richness.HaasStokes1, richness.HaasStokes2,
}
