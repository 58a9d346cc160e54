package phylo_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/rarefaction"
	"github.com/unseen/unseen/shared"
	"github.com/unseen/unseen/table"
)

func replicates(n int) *phylo.Options {
	return &phylo.Options{Options: rarefaction.Options{Knots: 5, Bootstrap: bootstrap.Options{Replicates: n}}}
}

func survey(counts map[string]int) unseen.Survey { return tk.Must(unseen.NewAbundanceSurvey(counts)) }

func external(t testing.TB, name string) *phylo.Tree {
	return read(string(tk.Must(os.ReadFile(tk.External(t, name)))))
}

func TestReference(t *testing.T) {
	type point struct{ Size, PD, Coverage float64 }
	tk.Cases(t, "phylo.json", "phylo", func(t *testing.T, in tk.Inputs, c struct {
		Observed, ChaoPD, R1, R2 float64
		Nodes1, Nodes2           int64
		BySize, ByCoverage       []point
	}) {
		tree, s := read(in[0].Newick(t)), in[0].Survey(t)
		r := tk.Must(phylo.ChaoPD(t.Context(), tree, s, nil))
		tk.Near(t, "Faith", tk.Must(phylo.Faith(tree, s, nil)).Value, c.Observed)
		tk.Near(t, "observed", r.Observed, c.Observed)
		tk.Near(t, "ChaoPD", r.Value, c.ChaoPD)
		tk.Near(t, "R1", r.R1, c.R1)
		tk.Near(t, "R2", r.R2, c.R2)
		tk.Same(t, "Q", []int64{r.Q1, r.Q2}, []int64{c.Nodes1, c.Nodes2})
		opt := &phylo.Options{}
		for _, want := range c.BySize {
			tk.Near(t, "At", tk.Must(phylo.At(tree, s, want.Size, nil)).Value, want.PD)
			opt.Sizes = append(opt.Sizes, int64(want.Size))
		}
		opt.Coverages = []float64{c.ByCoverage[0].Coverage}
		points := slices.Concat(tk.Must(phylo.BySize(t.Context(), tree, s, opt)).Points, tk.Must(phylo.ByCoverage(t.Context(), tree, s, opt)).Points)
		for i, want := range slices.Concat(c.BySize, c.ByCoverage) {
			tk.Near(t, "size", points[i].Size, want.Size)
			tk.Near(t, "PD", points[i].Diversity.Value, want.PD)
			tk.Near(t, "coverage", points[i].Coverage.Value, want.Coverage)
		}
	})
}

// The paper's South has PD 1416.0, a misprint, and its standard errors are
// single runs of 200 replicates.
func TestChaoColwellTable5(t *testing.T) {
	tree := external(t, "data/barrington.nwk")
	for site, want := range map[string][7]float64{
		"north": {9, 6, 376.5, 153.5, 1222.1, 423.3, 510}, "south": {13, 10, 376.8, 229.5, 1416.7, 291.2, 330},
	} {
		r := tk.Must(phylo.ChaoPD(t.Context(), tree, tk.Input{File: "barrington-" + site + ".csv", Units: 1}.Survey(t), replicates(20_000)))
		for i, got := range []float64{float64(r.Q1), float64(r.Q2), r.R1, r.R2, r.Observed, r.Value - r.Observed} {
			tk.Within(t, site, got, want[i], 0.05)
		}
		tk.Within(t, site+" SE", r.SE, want[6], 0.1*want[6])
	}
}

// The values are scikit-bio 0.5.8's.
func TestGlobalPatterns(t *testing.T) {
	tree := external(t, "inputs/globalpatterns.nwk.gz")
	sites := tk.Must(tk.Must(table.ReadFile(tk.External(t, "inputs/globalpatterns.tsv.gz"), nil)).Sites(unseen.Abundance))
	for i, want := range []float64{22.41621, 23.73982, 23.11153} {
		tk.Within(t, sites[i].Name, tk.Must(phylo.Faith(tree, sites[i].Survey, nil)).Value, want, 5e-6)
	}
}

func TestEdgeCases(t *testing.T) {
	faith := func(tree string, s unseen.Survey, opt phylo.Options) float64 {
		return tk.Must(phylo.Faith(read(tree), s, &opt)).Value
	}
	const tree = "(A:1,B:1,(C:1,D:1):1):5;"
	cd := survey(map[string]int{"C": 1, "D": 1})
	tk.Same(t, "from the top", faith(tree, cd, phylo.Options{}), 3)
	tk.Same(t, "from the ancestor", faith(tree, cd, phylo.Options{FromAncestor: true}), 2)
	tk.Same(t, "from a depth", faith(tree, cd, phylo.Options{Depth: 6}), 7)
	tk.Same(t, "one individual", faith(tree, survey(map[string]int{"C": 1}), phylo.Options{}), 2)
	tk.Same(t, "its own ancestor", faith(tree, survey(map[string]int{"C": 9}), phylo.Options{FromAncestor: true}), 0)
	tk.Same(t, "a top with one child", faith("((A:1,B:1):4);", survey(map[string]int{"A": 1, "B": 1}), phylo.Options{}), 6)
	tk.Same(t, "loose names", faith("(a_1:1,'b_2':1,'c d':1,'e''f':1,e\u0301:1);", survey(map[string]int{"a_1": 1, "b_2": 1, "c_d": 1, "e'f": 1, "é": 1}), phylo.Options{}), 5)
	tk.Same(t, "exact names first", faith("(a_b:1,'a b':2);", survey(map[string]int{"a b": 1}), phylo.Options{}), 2)
	for _, text := range []string{"(A:2,B:2,C:2);", "((A:1,X:1):1,B:2,C:2);"} {
		r := tk.Must(phylo.ChaoPD(t.Context(), read(text), survey(map[string]int{"A": 1, "B": 1, "C": 5}), nil))
		tk.Within(t, text, r.Value, 7.714, 0.0005)
		tk.Warns(t, r.Estimate, unseen.WarnFallback)
		tk.RoundTrip(t, r)
	}
	r := tk.Must(phylo.ChaoPD(t.Context(), read(tree), survey(map[string]int{"A": 2, "C": 3}), nil))
	tk.Same(t, "nothing unseen", []float64{r.Value, r.Lower}, []float64{3, 3})
	tk.Near(t, "upper", r.Upper, 3+1.959963984540054*r.SE)
}

func TestMissingSpecies(t *testing.T) {
	tree, ctx := read("(A:1,B:2,(C:1,D:1):1);"), t.Context()
	all := tk.Must(unseen.NewUnitSurvey([][]string{{"A", "Ab", "C"}, {"Z"}, {"C", "D"}}))
	kept := tk.Must(unseen.NewUnitSurvey([][]string{{"A", "C"}, {}, {"C", "D"}}))
	tk.Fails(t, tk.Err(phylo.Faith(tree, all, nil)), unseen.ErrInvalid, `"Ab", "Z"`, "DropMissing")
	got := tk.Must(phylo.ChaoPD(ctx, tree, all, &phylo.Options{DropMissing: true}))
	tk.Warns(t, got.Estimate, unseen.WarnSpeciesDropped)
	want := tk.Must(phylo.ChaoPD(ctx, tree, kept, nil))
	got.Warnings, want.Warnings = nil, nil
	tk.Same(t, "result", got, want)
	tk.Fails(t, tk.Err(phylo.Faith(tree, survey(map[string]int{"Z": 3}), &phylo.Options{DropMissing: true})), unseen.ErrUndefined)
}

func TestBadArguments(t *testing.T) {
	tree, s := read("(A:1,a_b:1,'x y_z':1,'x_y z':1);"), survey(map[string]int{"A": 2})
	totals := tk.Must(unseen.NewIncidenceSurvey(map[string]int{"A": 2}, 3))
	tk.Same(t, "Faith", tk.Must(phylo.Faith(tree, totals, nil)).Value, 1)
	tk.Fails(t, tk.Err(phylo.At(tree, totals, 2, nil)), unseen.ErrKind, "NewUnitSurvey")
	tk.Fails(t, tk.Err(phylo.Faith(tree, survey(map[string]int{"a b": 1, "a_b": 1}), nil)), unseen.ErrInvalid, "both match")
	tk.Fails(t, tk.Err(phylo.Faith(tree, survey(map[string]int{"x y z": 1}), nil)), unseen.ErrInvalid, "ambiguous")
	tk.Fails(t, tk.Err(phylo.Faith(nil, s, nil)), unseen.ErrInvalid, "tree")
	tk.Fails(t, tk.Err(phylo.Faith(tree, unseen.Survey{}, nil)), unseen.ErrInvalid)
	tk.Fails(t, tk.Err(phylo.Faith(tree, survey(nil), nil)), unseen.ErrUndefined)
	tk.Fails(t, tk.Err(phylo.At(tree, survey(map[string]int{"A": 1}), 1, nil)), unseen.ErrUndefined)
	tk.Fails(t, tk.Err(phylo.At(tree, s, math.NaN(), nil)), unseen.ErrInvalid)
	for _, opt := range []phylo.Options{{Depth: 0.5}, {Depth: math.NaN()}, {Depth: 2, FromAncestor: true}, {Options: rarefaction.Options{Orders: []float64{0, 11}}}} {
		tk.Fails(t, tk.Err(phylo.BySize(t.Context(), tree, s, &opt)), unseen.ErrInvalid)
	}
}

// drawSurvey draws either kind, with per-unit records for incidence.
func drawSurvey(t *rapid.T) (s unseen.Survey, names []string) {
	if s = tk.Survey(tk.Counts(t, 0), 0); rapid.Bool().Draw(t, "incidence") {
		unit := rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 15), tk.Name), 0, 6)
		s = tk.Must(unseen.NewUnitSurvey(append(rapid.SliceOfN(unit, 1, 8).Draw(t, "units"), []string{tk.Name(0)})))
	}
	for name := range s.Counts() {
		names = append(names, name)
	}
	return s, names
}

func TestStarTreeIsRichness(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		s, names := drawSurvey(t)
		tree, plain := read("("+strings.Join(names, ":1,")+":1);"), tk.Plain{Sample: s.Sample()}
		tk.Near(t, "ChaoPD", tk.Must(phylo.ChaoPD(t.Context(), tree, s, replicates(2))).Value, float64(len(names))+plain.Unseen())
		n := s.Sample().Size()
		for _, size := range []int64{rapid.Int64Range(1, min(n, 12)).Draw(t, "size"), rapid.Int64Range(n+1, 3*n).Draw(t, "larger")} {
			tk.Near(t, "At", tk.Must(phylo.At(tree, s, float64(size), nil)).Value, plain.Richness(size))
		}
	})
}

// Equation (11c) takes its first form where R2 > R1 Q2/(2 Q1), here R2 > 2.
func TestSwitchOfChaoPD(t *testing.T) {
	s := survey(map[string]int{"A": 1, "B": 1, "C": 2})
	for r2, missed := range map[float64]float64{2.01: 0.75 * 8 * 8 / (2 * 2.01), 2: 0.75 * 8 / 4, 1.99: 0.75 * 8 / 4} {
		r := tk.Must(phylo.ChaoPD(t.Context(), read(fmt.Sprintf("(A:3,B:5,C:%v);", r2)), s, replicates(2)))
		tk.Near(t, fmt.Sprint("R2 = ", r2), r.Value, 8+r2+missed)
	}
}

type node struct {
	name     string
	length   float64
	children []node
}

func drawTree(t *rapid.T, names []string) node {
	n := node{length: float64(rapid.IntRange(1, 4).Draw(t, "length"))}
	if len(names) == 1 {
		n.name = names[0]
		return n
	}
	for most := len(names) - 1; len(names) > 0; {
		take := rapid.IntRange(1, min(most, len(names))).Draw(t, "take")
		n.children, names = append(n.children, drawTree(t, names[:take])), names[take:]
	}
	return n
}

// newick writes the tree, scaled. With disguise it also reverses the children,
// splits each branch in two, and hangs an unseen tip from the split.
func (n node) newick(scale float64, disguise bool, extra *int) string {
	text := n.name
	if len(n.children) > 0 {
		var parts []string
		for _, child := range n.children {
			parts = append(parts, child.newick(scale, disguise, extra))
		}
		if disguise {
			slices.Reverse(parts)
		}
		text = "(" + strings.Join(parts, ",") + ")"
	}
	if *extra++; disguise {
		return fmt.Sprintf("(x%d:9,%s:%v):%v", *extra, text, n.length*0.3, n.length*0.7)
	}
	return fmt.Sprintf("%s:%v", text, n.length*scale)
}

func everything(ctx context.Context, t tk.T, text string, s unseen.Survey) []unseen.Estimate {
	tree, opt := read(text), replicates(10)
	opt.Orders = []float64{0, 0.5, 2}
	tk.Same(t, "tree read back", written(read(written(tree))), written(tree))
	all := []unseen.Estimate{tk.Must(phylo.ChaoPD(ctx, tree, s, opt)).Estimate, tk.Must(phylo.Faith(tree, s, opt))}
	tk.Total(t, all[0])
	published := tk.Must(phylo.BySize(ctx, tree, s, opt)).Points
	opt.Calibrated = true
	for _, p := range slices.Concat(published, tk.Must(phylo.BySize(ctx, tree, s, opt)).Points, tk.Must(phylo.ByCoverage(ctx, tree, s, opt)).Points) {
		tk.Sound(t, p.Diversity)
		all = append(all, p.Diversity)
	}
	return all
}

func TestOnlyTheSpanMatters(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		s, names := drawSurvey(t)
		top, scale := drawTree(t, rapid.Permutation(names).Draw(t, "names")), rapid.Float64Range(1e-6, 1e6).Draw(t, "scale")
		results := func(scale float64, disguise bool) []unseen.Estimate {
			return everything(t.Context(), t, "("+top.newick(scale, disguise, new(int))+");", s)
		}
		want := results(1, false)
		for factor, all := range map[*float64][]unseen.Estimate{&scale: results(scale, false), new(1.0): results(1, true)} {
			for i, got := range all {
				tk.Near(t, got.Method, got.Value / *factor, want[i].Value)
				tk.Within(t, got.Method+" SE", got.SE / *factor, want[i].SE, 1e-9*want[0].Value)
			}
		}
	})
}

// Two species in every other unit have no unseen relatives, so a replicate is
// just coin flips, which the test makes unit by unit.
func TestIncidenceBootstrapAgainstCoinFlips(t *testing.T) {
	s := tk.Must(unseen.NewUnitSurvey([][]string{{"A"}, {"A", "B"}, {"B"}, {}}))
	opt := replicates(40_000)
	opt.Sizes = []int64{1}
	got := tk.Must(phylo.BySize(t.Context(), read("((A:1,B:2):10);"), s, opt)).Points[0].Diversity.SE
	rng := tk.Rand(1)
	var values []float64
	for range 40_000 {
		var pd float64
		for range 4 {
			pd += []float64{0, 11, 12, 13}[rng.IntN(4)] / 4
		}
		if pd > 0 {
			values = append(values, pd)
		}
	}
	tk.Within(t, "SE", got, stat.StdDev(values, nil), 0.02*got)
}

func BenchmarkFaith(b *testing.B) {
	rng := tk.Rand(1)
	names := read(randomTree(20_000)).Tips()
	surveys := make([]unseen.Survey, 1000)
	for i := range surveys {
		counts := map[string]int{}
		for _, species := range rng.Perm(len(names))[:2000] {
			counts[names[species]] = 1
		}
		surveys[i] = survey(counts)
	}
	for _, tips := range []int{20_000, 1_000_000} {
		b.Run(fmt.Sprint("tips=", tips), func(b *testing.B) {
			tree := read(randomTree(tips))
			for b.Loop() {
				for _, s := range surveys {
					tk.Must(phylo.Faith(tree, s, nil))
				}
			}
		})
	}
}

func TestTooLargeToRedraw(t *testing.T) {
	s := survey(map[string]int{"A": 1, "B": 2})
	huge := tk.Must(unseen.NewAbundanceSurvey(map[string]int64{"A": 1, "B": 1 << 51}))
	tk.Fails(t, tk.Err(phylo.ChaoPD(t.Context(), read("(A:1,B:1);"), huge, nil)), unseen.ErrLimit, "2^50")
	tk.Fails(t, tk.Err(shared.Jaccard(t.Context(), s, huge, nil)), unseen.ErrLimit, "2^50")
}

func TestDifference(t *testing.T) {
	sites, _, text := tk.MadeUp()
	tree, opt := read(text), &phylo.Options{}
	c := tk.Must(phylo.Difference(t.Context(), tree, sites[0], sites[1], opt))[0]
	tk.Near(t, "the first site as it is", c.A.Diversity.Value, 363)
	opt.Calibrated, opt.Coverages = true, []float64{c.A.Coverage.Value}
	for i, got := range []rarefaction.Point{c.A, c.B} {
		want := tk.Must(phylo.ByCoverage(t.Context(), tree, sites[i], opt)).Points[0].Diversity
		tk.Near(t, "lower", got.Diversity.Lower, want.Lower)
		tk.Same(t, "method", strings.HasSuffix(want.Method, "calibrated"), true)
	}
	tk.Same(t, "holds 1", c.Ratio.Lower < 1 && 1 < c.Ratio.Upper, c.P > 0.05)

	a, b := survey(map[string]int{"A": 9, "B": 9}), survey(map[string]int{"C": 18})
	c = tk.Must(phylo.Difference(t.Context(), read("(((A:1,B:1):2,C:3):9,D:1);"), a, b, &phylo.Options{FromAncestor: true}))[0]
	tk.Near(t, "from the ancestor of both", c.Ratio.Value, 4.0/3)
}
