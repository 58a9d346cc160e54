package draw_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/internal/draw"
	"github.com/unseen/unseen/internal/tally"
)

// plainMixture is the fit with the whole kernel, and a grid that is listed and
// then thinned. It returns Σ p^power over the species, before they are made whole.
func plainMixture(s unseen.Sample, power float64) (sum float64) {
	n, f := float64(s.Size()), maps.Collect(s.Frequencies())
	var grid []float64
	for mean := 0.05; mean < 0.5; mean *= 1.5 {
		grid = append(grid, mean/n)
	}
	for angle := math.Asin(math.Sqrt(0.5 / n)); angle < math.Pi/2; angle += 0.15 / math.Sqrt(n) {
		keep := n*math.Sin(angle)*math.Sin(angle) <= 3
		for k := range f {
			keep = keep || math.Abs(math.Asin(math.Sqrt(float64(k)/n))-angle) <= 1/math.Sqrt(n)
		}
		if keep {
			grid = append(grid, math.Sin(angle)*math.Sin(angle))
		}
	}
	weights := slices.Repeat([]float64{1}, len(grid))
	for range 300 {
		next := make([]float64, len(grid))
		for k, species := range f {
			shares := make([]float64, len(grid))
			for j, p := range grid {
				shares[j] = weights[j] * distuv.Binomial{N: n, P: p}.Prob(float64(k)) / (1 - math.Pow(1-p, n))
			}
			floats.AddScaled(next, (float64(species)+map[int64]float64{1: 0.5}[k])/floats.Sum(shares), shares)
		}
		weights = next
	}
	for j, p := range grid {
		sum += weights[j] / (1 - math.Pow(1-p, n)) * math.Pow(p, power)
	}
	return sum
}

func TestMixtureAgainstPlainFit(t *testing.T) {
	s := tk.Must(unseen.NewIncidenceFrequencies(map[int64]int64{1: 9000, 2: 4000, 3: 2500, 5: 900, 9: 400, 30: 200}, 60))
	classes := draw.Mixture(nil)(tally.Sample(s).List(), unseen.Incidence)
	for power := range 3 {
		var sum float64
		for _, c := range classes {
			tk.Same(t, "whole species", c.Weight, math.Round(c.Weight))
			sum += c.Weight * math.Pow(c.P, float64(power))
		}
		tk.Within(t, fmt.Sprint("Σ p^", power), sum, plainMixture(s, float64(power)), 2e-4*sum)
	}
}
