package shared_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/shared"
	"github.com/unseen/unseen/table"
)

var noReplicates = bootstrap.Options{Replicates: bootstrap.None}

func partsOf(c shared.Components) map[string]unseen.Estimate {
	return map[string]unseen.Estimate{
		"Gamma": c.Gamma, "Alpha": c.Alpha, "Beta": c.Beta, "SorensenNonOverlap": c.SorensenNonOverlap,
		"JaccardNonOverlap": c.JaccardNonOverlap, "SorensenTurnover": c.SorensenTurnover, "JaccardTurnover": c.JaccardTurnover,
	}
}

func TestPartitionReference(t *testing.T) {
	type want struct {
		Partition []map[string]float64
		Morisita  float64
	}
	tk.Cases(t, "partition.json", "Partition", func(t *testing.T, in tk.Inputs, want want) {
		surveys := in.Surveys(t)
		for _, row := range want.Partition {
			opt := &shared.PartitionOptions{Orders: []float64{row["order"]}, Coverages: []float64{row["coverage"]}, Bootstrap: noReplicates}
			for name, e := range partsOf(tk.Must(shared.Partition(t.Context(), surveys, opt))[0]) {
				tk.Near(t, fmt.Sprint(name, opt.Orders, opt.Coverages), e.Value, row[name])
			}
		}
		if want.Morisita > 0 {
			tk.Near(t, "Morisita", tk.Must(shared.Morisita(t.Context(), surveys, nil)).Value, want.Morisita)
		}
	})
}

// drawSurveys gives sparse surveys that can be pooled, and the same under other names.
func drawSurveys(t *rapid.T) (surveys, renamed []unseen.Survey) {
	units := tk.Units(t)
	for range rapid.IntRange(2, 9).Draw(t, "surveys") {
		counts := tk.Counts(t, units)
		for i, into := range []*[]unseen.Survey{&surveys, &renamed} {
			named, records := map[string]int64{}, make([][]string, units)
			for species, count := range counts {
				name := tk.Name([]int{species, 99 - species}[i])
				named[name] = count
				for u := range min(count, units) {
					at := (u + int64(species*len(counts))) % units
					records[at] = append(records[at], name)
				}
			}
			if units == 0 {
				*into = append(*into, tk.Must(unseen.NewAbundanceSurvey(named)))
			} else {
				*into = append(*into, tk.Must(unseen.NewUnitSurvey(records)))
			}
		}
	}
	return surveys, renamed
}

func TestPartitionProperties(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		surveys, renamed := drawSurveys(t)
		opt := &shared.PartitionOptions{Orders: []float64{0, 0.5, 1, 2}, Bootstrap: bootstrap.Options{Replicates: 8, Workers: 1}}
		if rapid.Bool().Draw(t, "chosen") {
			opt.Coverages = []float64{0, 0.8, 1}
		}
		rows := tk.Must(shared.Partition(t.Context(), surveys, opt))
		tk.RoundTrip(t, rows)
		opt.Bootstrap.Workers = 3
		tk.Same(t, "in another order", tk.Must(shared.Partition(t.Context(), rapid.Permutation(surveys).Draw(t, "order"), opt)), rows)
		for i, other := range tk.Must(shared.Partition(t.Context(), renamed, opt)) {
			tk.Same(t, "beta under other names", other.Beta.Value, rows[i].Beta.Value)
			if rows[i].Failure != nil {
				tk.Fails(t, rows[i].Failure, unseen.ErrUndefined)
				continue
			}
			for _, e := range partsOf(rows[i]) {
				tk.Sound(t, e)
			}
			if beta := rows[i].Beta; beta.Lower < 1 || beta.Upper > float64(len(surveys)) {
				t.Errorf("%v for %d surveys", beta, len(surveys))
			}
		}
	})
}

func TestDistancesEqualThePairs(t *testing.T) {
	opt := &shared.Options{Bootstrap: noReplicates}
	pair := map[shared.Index]func(ctx context.Context, a, b unseen.Survey, opt *shared.Options) (unseen.Estimate, error){
		shared.JaccardIndex: shared.Jaccard, shared.SorensenIndex: shared.Sorensen,
		shared.MorisitaIndex: func(ctx context.Context, a, b unseen.Survey, opt *shared.Options) (unseen.Estimate, error) {
			return shared.Morisita(ctx, []unseen.Survey{a, b}, opt)
		},
	}
	tk.Property(t, func(t *rapid.T) {
		surveys, _ := drawSurveys(t)
		for index, similarity := range pair {
			d, err := shared.Distances(t.Context(), surveys, index, nil)
			if index == shared.MorisitaIndex && (errors.Is(err, unseen.ErrKind) || !tk.Defined(t, err)) {
				continue
			}
			tk.RoundTrip(t, tk.Must(d, err))
			for a := range surveys {
				tk.Same(t, "diagonal", d.Values[a][a], 0)
				for b := range a {
					tk.Within(t, string(index), d.Values[a][b], 1-tk.Must(similarity(t.Context(), surveys[a], surveys[b], opt)).Value, 1e-14)
					tk.Same(t, "the mirror entry", d.Sym().At(a, b), d.Values[a][b])
				}
			}
		}
	})
}

func TestTheEndsOfTheRange(t *testing.T) {
	for _, counts := range [][]int64{{9, 4, 2, 2, 1, 1, 1}, {9, 4, 2, 2}} {
		a, b := tk.Survey(counts, 0), tk.Survey(append(make([]int64, 10), counts...), 0)
		for want, surveys := range [][]unseen.Survey{{a, a}, {a, b}} {
			for _, c := range tk.Must(shared.Partition(t.Context(), surveys, nil)) {
				tk.Within(t, "beta", c.Beta.Value, float64(1+want), 1e-12)
				tk.Within(t, "non-overlap", c.JaccardNonOverlap.Value, float64(want), 1e-12)
				tk.Same(t, "level", c.Beta.Level, 0.95)
			}
			tk.Same(t, "Morisita", tk.Must(shared.Morisita(t.Context(), surveys, nil)).Value, float64(1-want))
		}
	}
}

// Without unseen species to speak of, the replicates are plain multinomial samples,
// whose spread a plain simulation gives.
func TestMorisitaStandardError(t *testing.T) {
	counts, rng := [][]int64{{300, 150, 50}, {100, 200, 200}}, tk.Rand(1)
	var values []float64
	for range 4000 {
		var x [2][3]float64
		for j := range x {
			for range 500 {
				u := rng.Int64N(500)
				x[j][min(u/counts[j][0], 1)+min(u/(counts[j][0]+counts[j][1]), 1)]++
			}
		}
		values = append(values, 2*floats.Dot(x[0][:], x[1][:])/500*499/(floats.Dot(x[0][:], x[0][:])+floats.Dot(x[1][:], x[1][:])-1000))
	}
	e := tk.Must(shared.Morisita(t.Context(), []unseen.Survey{tk.Survey(counts[0], 0), tk.Survey(counts[1], 0)}, replicates(4000)))
	tk.Within(t, "SE", e.SE/stat.StdDev(values, nil), 1, 0.05)
	tk.Near(t, "Morisita–Horn", e.Observed, 2*70_000.0/(115_000+90_000))
}

func TestTurnoverWarnsAndRefuses(t *testing.T) {
	ctx, a, singletons := t.Context(), tk.Survey([]int64{5, 2, 1}, 0), tk.Survey([]int64{1, 1}, 0)
	unequal := tk.Must(shared.Partition(ctx, []unseen.Survey{a, tk.Survey([]int64{9, 3, 1}, 0)}, nil))[0]
	for _, e := range []unseen.Estimate{unequal.Gamma, unequal.Alpha, unequal.Beta, unequal.JaccardTurnover} {
		tk.Warns(t, e, unseen.WarnUnequalEffort)
	}
	tk.Same(t, "warned at 1 to 1.5", tk.Warned(tk.Must(shared.Partition(ctx, []unseen.Survey{a, tk.Survey([]int64{9, 2, 1}, 0)}, nil))[0].Beta, unseen.WarnUnequalEffort), false)
	sparse := []unseen.Survey{tk.Survey([]int64{2, 1, 1, 1, 1, 1, 1}, 0), tk.Survey([]int64{1, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}, 0)}
	tk.Warns(t, tk.Must(shared.Partition(ctx, sparse, nil))[0].Beta, unseen.WarnLowCoverage)
	tk.Warns(t, tk.Must(shared.Morisita(ctx, sparse, nil)), unseen.WarnLowCoverage)
	tk.Warns(t, unseen.Estimate{Warnings: tk.Must(shared.Distances(ctx, sparse, shared.MorisitaIndex, nil)).Warnings}, unseen.WarnLowCoverage)
	var last [2]int
	d := tk.Must(shared.Distances(ctx, []unseen.Survey{a, singletons, tk.Survey([]int64{0, 0, 0, 9}, 0)}, shared.JaccardIndex,
		&shared.Options{Bootstrap: bootstrap.Options{Progress: func(done, total int) { last = [2]int{done, total} }}}))
	tk.Same(t, "progress", last, [2]int{3, 3})
	for _, code := range []unseen.WarningCode{unseen.WarnNoSharedSpecies, unseen.WarnNoSingletons, unseen.WarnLowCoverage} {
		tk.Warns(t, unseen.Estimate{Warnings: d.Warnings}, code)
	}

	units := func(n int) unseen.Survey { return tk.Must(unseen.NewUnitSurvey(slices.Repeat([][]string{{"x"}}, n))) }
	list := tk.Must(tk.Must(table.Read(strings.NewReader("3\n2\n"), nil)).Abundance())
	for _, c := range []struct {
		surveys  []unseen.Survey
		sentinel error
		word     string
	}{
		{[]unseen.Survey{a}, unseen.ErrInvalid, "two surveys"},
		{[]unseen.Survey{a, units(2)}, unseen.ErrKind, "surveys[1]"},
		{[]unseen.Survey{a, tk.Survey(nil, 0)}, unseen.ErrUndefined, "surveys[1]"},
		{[]unseen.Survey{a, list}, unseen.ErrInvalid, "surveys[1]"},
		{slices.Repeat([]unseen.Survey{a}, 10_001), unseen.ErrLimit, "10000"},
	} {
		tk.Fails(t, tk.Err(shared.Partition(ctx, c.surveys, nil)), c.sentinel, c.word)
		tk.Fails(t, tk.Err(shared.Morisita(ctx, c.surveys, nil)), c.sentinel, c.word)
		tk.Fails(t, tk.Err(shared.Distances(ctx, c.surveys, shared.SorensenIndex, nil)), c.sentinel, c.word)
	}
	tk.Fails(t, tk.Err(shared.Partition(ctx, []unseen.Survey{units(2), tk.Survey([]int64{1}, 2)}, nil)), unseen.ErrInvalid, "surveys[1]", "records")
	tk.Fails(t, tk.Err(shared.Partition(ctx, []unseen.Survey{units(2), units(3)}, nil)), unseen.ErrInvalid, "surveys[1] has 3")
	tk.Fails(t, tk.Err(shared.Partition(ctx, slices.Repeat([]unseen.Survey{tk.Survey([]int64{1 << 62}, 0)}, 2), nil)), unseen.ErrLimit)
	tk.Fails(t, tk.Err(shared.Morisita(ctx, []unseen.Survey{units(2), units(2)}, nil)), unseen.ErrKind)
	tk.Fails(t, tk.Err(shared.Distances(ctx, []unseen.Survey{singletons, a, singletons}, shared.MorisitaIndex, nil)), unseen.ErrUndefined, "surveys[0] and surveys[2]")
	tk.Fails(t, tk.Err(shared.Distances(ctx, []unseen.Survey{a, a}, "bray", nil)), unseen.ErrInvalid, "bray")
	tk.Same(t, "a ragged matrix", shared.DistanceMatrix{Values: [][]float64{{0, 1}}}.Sym().IsEmpty(), true)
}

func BenchmarkPartition(b *testing.B) {
	var plots []unseen.Survey
	for _, plot := range []string{"plot01", "plot20", "plot50"} {
		plots = append(plots, tk.Input{File: "bci.csv", Column: plot}.Survey(b))
	}
	opt := &shared.PartitionOptions{Coverages: []float64{0.8, 0.9, 0.97}, Bootstrap: bootstrap.Options{Replicates: 50}}
	for b.Loop() {
		tk.Must(shared.Partition(b.Context(), plots, opt))
	}
}

func BenchmarkDistances(b *testing.B) {
	for _, size := range [][2]int{{200, 2000}, {2000, 2000}, {2000, 4000}, {2000, 20_000}} {
		surveys := random(1000, size[0], size[1], 6)
		for _, index := range []shared.Index{shared.JaccardIndex, shared.MorisitaIndex} {
			b.Run(fmt.Sprint(index, "/", size[0], " species of ", size[1]), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					tk.Must(shared.Distances(b.Context(), surveys, index, nil))
				}
			})
		}
	}
}
