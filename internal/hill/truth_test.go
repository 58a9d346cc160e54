package hill_test

import (
	"fmt"
	"testing"

	"github.com/unseen/unseen/internal/dev/design"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/hill"
)

func TestTruthAgainstPlainSums(t *testing.T) {
	for _, c := range []design.Community{design.LogNormal(30), {P: []float64{1, 0.9, 0.3, 0.001}, Incidence: true}} {
		var population freq.Population
		for _, p := range c.P {
			population = append(population, freq.Class{Weight: 1, P: p * (1 - 1e-15)})
		}
		for i := range c.P {
			c.P[i] = population[i].P
		}
		for _, size := range []int{1, 7, 300, 20_000} {
			tk.Near(t, "coverage", freq.Coverage(population.LogDeficit(float64(size))), c.Coverage(size))
			found, _ := population.SizeFor(population.LogDeficit(float64(size)), 50)
			tk.Near(t, "size", found, float64(size))
			for _, order := range []float64{0, 0.5, 1, 2, 3} {
				truth := tk.Must(hill.Of(order)).Truth(population, float64(size))
				tk.Near(t, fmt.Sprint("order ", order, " at ", size), truth.At(float64(size)), c.Diversity(order, size))
				tk.Near(t, "completeness", truth.Completeness(), c.Completeness(order, size))
				tk.Near(t, fmt.Sprint("order ", order), truth.Asymptote(), c.Asymptote(order))
			}
		}
	}
}
