package draw_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/internal/draw"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/tally"
)

// fits runs a chi-squared test of a histogram against exact probabilities.
// Zero has a cell of its own wherever it is expected five times.
func fits(t *testing.T, what string, seen map[float64]float64, pmf func(k float64) float64, last float64) {
	t.Helper()
	var n, chi, cells, got, want, gotAll, wantAll float64
	for _, f := range seen {
		n += f
	}
	for k := 0.0; k <= last; k++ {
		got, want = got+seen[k], want+n*pmf(k)
		if want >= 5 && n-wantAll-want >= 5 {
			chi, cells = chi+(got-want)*(got-want)/want, cells+1
			gotAll, wantAll, got, want = gotAll+got, wantAll+want, 0, 0
		}
	}
	chi += (wantAll - gotAll) * (wantAll - gotAll) / (n - wantAll)
	if p := (distuv.ChiSquared{K: cells}).Survival(chi); !(p > 1e-4) {
		t.Errorf("%s: chi-squared %.1f on %v degrees of freedom, p = %.2g", what, chi, cells, p)
	}
}

func histogram(n int, next func() float64) map[float64]float64 {
	seen := map[float64]float64{}
	for range n {
		seen[next()]++
	}
	return seen
}

// binomial is the exact law, by a product that stays accurate for huge n.
func binomial(n, p float64) func(float64) float64 {
	logs := []float64{n * math.Log1p(-p)}
	return func(k float64) float64 {
		for j := float64(len(logs)); j <= k; j++ {
			logs = append(logs, logs[len(logs)-1]+math.Log((n-j+1)/j*p/(1-p)))
		}
		return math.Exp(logs[int(k)])
	}
}

func TestBinomial(t *testing.T) {
	rng := tk.Rand(1)
	for _, c := range [][2]float64{{1, 0.3}, {12, 0.08}, {19, 0.5}, {20, 0.5}, {30, 0.9}, {1000, 0.0099}, {1000, 0.0101}, {599, 0.55}, {1e5, 0.3}, {4e10, 1e-11}, {4e10, 2.6e-10}, {1e19, 1e-15}} {
		n, p := c[0], c[1]
		seen := histogram(400_000, func() float64 { return draw.Binomial(rng, n, p) })
		fits(t, fmt.Sprint("Binomial", c), seen, binomial(n, p), min(n, 2*n*p+50))
	}
	tk.Same(t, "edges", []float64{draw.Binomial(rng, 5, 0), draw.Binomial(rng, 5, 1), draw.Binomial(rng, 0, 0.5), draw.Binomial(rng, 5, math.NaN())}, []float64{0, 5, 0, 0})
}

func TestPoisson(t *testing.T) {
	rng := tk.Rand(2)
	for _, mean := range []float64{0.001, 0.7, 9.99, 10, 11, 37.5, 1e5} {
		seen := histogram(600_000, func() float64 { return draw.Poisson(rng, mean) })
		fits(t, fmt.Sprint("Poisson ", mean), seen, distuv.Poisson{Lambda: mean}.Prob, 2*mean+50)
		zeros := 600_000 * math.Exp(-mean)
		tk.Within(t, "zeros", seen[0], zeros, 4*math.Sqrt(zeros))
	}
}

func TestHugeMeansAreNormal(t *testing.T) {
	rng := tk.Rand(3)
	for name, standard := range map[string]func() float64{
		"Poisson":  func() float64 { return (draw.Poisson(rng, 1e16) - 1e16) / 1e8 },
		"Binomial": func() float64 { return (draw.Binomial(rng, 4e16, 0.5) - 2e16) / 1e8 },
	} {
		seen := histogram(200_000, func() float64 { return math.Floor(50 * distuv.UnitNormal.CDF(standard())) })
		fits(t, name, seen, func(float64) float64 { return 1.0 / 50 }, 49)
	}
}

func TestUnion(t *testing.T) {
	var s draw.Sampler
	rng := tk.Rand(4)
	choose := func(n, k float64) float64 {
		if k < 0 || k > n {
			return 0
		}
		return math.Gamma(n+1) / math.Gamma(k+1) / math.Gamma(n-k+1)
	}
	for _, c := range [][3]float64{{12, 1, 1}, {12, 5, 9}, {150, 60, 40}} {
		n, a, b := c[0], c[1], c[2]
		seen := histogram(100_000, func() float64 { return a + b - float64(s.Union(rng, int64(n), int64(a), int64(b))) })
		fits(t, fmt.Sprint("overlap", c), seen, func(k float64) float64 { return choose(a, k) * choose(n-a, b-k) / choose(n, b) }, b)
	}
}

// In every regime (individuals one by one, one Poisson round, several, and
// units; species one by one or as a histogram) a species' count is binomial.
func TestSpeciesCountsAreBinomial(t *testing.T) {
	var s draw.Sampler
	rng := tk.Rand(5)
	for _, c := range []draw.Community{
		{Size: 30, Classes: []freq.Class{{Weight: 20, P: 0.02}, {Weight: 2, P: 0.3}}},
		{Size: 900, Classes: []freq.Class{{Weight: 3, P: 0.001}, {Weight: 200, P: 0.004}, {Weight: 1, P: 0.197}}},
		{Size: 2e10, Classes: []freq.Class{{Weight: 1e10, P: 4e-11}, {Weight: 1e9, P: 6e-10}}},
		{Size: 17, Incidence: true, Classes: []freq.Class{{Weight: 3, P: 0.05}, {Weight: 500, P: 0.1}, {Weight: 100, P: 0.97}}},
	} {
		seen := make([]map[float64]float64, len(c.Classes))
		for i := range seen {
			seen[i] = map[float64]float64{}
		}
		for range 4000 {
			var total float64
			for _, g := range s.Draw(rng, &c) {
				seen[g.Class][g.Count] += g.Species
				total += g.Count * g.Species
			}
			if !c.Incidence && total != float64(c.Size) {
				t.Fatalf("drew %v individuals of %d", total, c.Size)
			}
		}
		for i, class := range c.Classes {
			fits(t, fmt.Sprint(c.Size, class), seen[i], binomial(float64(c.Size), class.P), min(float64(c.Size), 400))
		}
	}
}

// The number of species seen depends on the joint law: Poisson counts alone
// would give it a far larger variance.
func TestOccupancyIsMultinomial(t *testing.T) {
	var s draw.Sampler
	var l freq.List
	rng := tk.Rand(6)
	for _, c := range [][2]int{{20, 15}, {400, 1000}, {400, 150}} {
		n, species := c[0], float64(c[1])
		exact := make([]float64, n+1)
		exact[0] = 1
		for range n {
			for d := n; d > 0; d-- {
				exact[d] = exact[d]*float64(d)/species + exact[d-1]*(1-float64(d-1)/species)
			}
			exact[0] = 0
		}
		community := &draw.Community{Size: int64(n), Classes: []freq.Class{{Weight: species, P: 1 / species}}}
		seen := histogram(40_000, func() float64 {
			s.Fill(rng, community, &l)
			return l.Observed
		})
		fits(t, fmt.Sprint("occupancy", c), seen, func(d float64) float64 { return exact[int(d)] }, float64(n))
		if allocs := testing.AllocsPerRun(100, func() { s.Fill(rng, community, &l) }); allocs > 0 {
			t.Errorf("a draw allocates %v times", allocs)
		}
	}
}

// Drawn in full, this community would take minutes and tens of gigabytes.
func TestADrawCanBeCutShort(t *testing.T) {
	f := map[int64]int64{}
	for k := range int64(3000) {
		f[300_000+k] = 1e6
	}
	community := tk.Must(draw.NewCommunity(tally.Sample(tk.Frequencies(f)).List(), unseen.Abundance, draw.Assemblage))
	ctx, cancel := context.WithCancel(t.Context())
	source := &countingSource{Source: rand.NewPCG(1, 1), at: 10_000, then: cancel}
	sampler := draw.Sampler{Done: ctx.Done()}
	tk.Same(t, "groups", sampler.Draw(rand.New(source), community), nil)
	tk.Within(t, "random numbers used", float64(source.used), 15_000, 5000)
}

type countingSource struct {
	rand.Source
	used, at int
	then     func()
}

func (c *countingSource) Uint64() uint64 {
	if c.used++; c.used == c.at {
		c.then()
	}
	return c.Source.Uint64()
}
