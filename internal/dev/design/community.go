package design

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/unseen/unseen"
)

// A Community is each species' chance of being the next individual or, for
// incidence, of being in the next unit. Its methods are plain sums and loops
// that share no code with the estimators, so that they can judge them.
type Community struct {
	P         []float64
	Incidence bool

	lengths []float64 // only if its members are branches
}

func (c Community) weight(i int) float64 {
	if c.lengths == nil {
		return 1
	}
	return c.lengths[i]
}

func (c Community) total() (sum float64) {
	for i, p := range c.P {
		sum += c.weight(i) * p
	}
	return sum
}

// Shaped has so many species, in which that of rank i, from 1, has the weight
// shape(i). For abundance the weights are scaled to add up to 1.
func Shaped(species int, incidence bool, shape func(i float64) float64) Community {
	c := Community{P: make([]float64, species), Incidence: incidence}
	for i := range c.P {
		c.P[i] = shape(float64(i + 1))
	}
	if !incidence {
		floats.Scale(1/floats.Sum(c.P), c.P)
	}
	return c
}

// LogNormal has abundances at the quantiles of a log-normal law with σ = 1.
func LogNormal(species int) Community { return LogNormalWith(species, 1) }

// LogNormalWith is LogNormal with another σ.
func LogNormalWith(species int, sigma float64) Community {
	return Shaped(species, false, func(i float64) float64 {
		return math.Exp(-sigma * distuv.UnitNormal.Quantile((i-0.5)/float64(species)))
	})
}

// Name is that of species i, from 0.
func Name(i int) string { return fmt.Sprint("s", i) }

// Draw simulates a survey. The species from shared on get the suffix, so that no
// other survey has them.
func (c Community) Draw(rng *rand.Rand, size, shared int, suffix string) (unseen.Survey, error) {
	names := make([]string, len(c.P))
	for i := range names {
		if names[i] = Name(i); i >= shared {
			names[i] += suffix
		}
	}
	if c.Incidence {
		units := make([][]string, size)
		for u := range units {
			for i, p := range c.P {
				if rng.Float64() < p {
					units[u] = append(units[u], names[i])
				}
			}
		}
		return unseen.NewUnitSurvey(units)
	}
	counts, below := make(map[string]int), floats.CumSum(make([]float64, len(c.P)), c.P)
	for range size {
		i, _ := slices.BinarySearch(below, rng.Float64()*below[len(below)-1])
		counts[names[i]]++
	}
	return unseen.NewAbundanceSurvey(counts)
}

// Coverage is that expected at a size.
func (c Community) Coverage(size int) float64 {
	var missed float64
	for _, p := range c.P {
		missed += p * math.Pow(1-p, float64(size))
	}
	return 1 - missed/floats.Sum(c.P)
}

// SizeFor is the smallest even size with the coverage.
func (c Community) SizeFor(coverage float64) int {
	size := 2
	for c.Coverage(size) < coverage {
		size += 2
	}
	return size
}

// Diversity is the Hill number of the frequency counts expected at a size.
func (c Community) Diversity(order float64, size int) float64 {
	m := float64(size)
	total, sum := m*c.total(), 0.0
	for i, p := range c.P {
		law := distuv.Binomial{N: m, P: p}
		for j := 1.0; j <= min(m, m*p+10*law.StdDev()+10); j++ {
			sum += c.weight(i) * law.Prob(j) * hillTerm(order, j/total)
		}
	}
	return hill(order, sum)
}

// Asymptote is the Hill number of the community.
func (c Community) Asymptote(order float64) float64 {
	total, sum := c.total(), 0.0
	for i, p := range c.P {
		sum += c.weight(i) * hillTerm(order, p/total)
	}
	return hill(order, sum)
}

// Completeness is the share of Σ p^order that a sample is expected to find.
func (c Community) Completeness(order float64, size int) float64 {
	var found, all float64
	for _, p := range c.P {
		found, all = found+math.Pow(p, order)*(1-math.Pow(1-p, float64(size))), all+math.Pow(p, order)
	}
	return found / all
}

func hillTerm(order, share float64) float64 {
	if order == 1 {
		return -share * math.Log(share)
	}
	return math.Pow(share, order)
}

func hill(order, sum float64) float64 {
	if order == 1 {
		return math.Exp(sum)
	}
	return math.Pow(sum, 1/(1-order))
}
