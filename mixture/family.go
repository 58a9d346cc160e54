package mixture

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// lowestRate keeps the odds of being missed finite.
const lowestRate = 0.001

// counts holds the number of species seen once, twice, and so on up to the cut-off.
type counts []float64

func (c counts) species() float64 { return floats.Sum(c) }

// A family is the negative binomial laws of one shape, indexed by their means. The
// shape +Inf gives the Poisson laws.
//
// The probability of count k is P(k-1) · base · step(k).
type family struct{ shape float64 }

func (f family) base(rate float64) float64 { return rate / (1 + rate/f.shape) }

func (f family) step(k int) float64 { return (1 + float64(k-1)/f.shape) / float64(k) }

// zero is the probability of count 0, and of any other.
func (f family) zero(rate float64) (missed, seen float64) {
	logMissed := -rate
	if !math.IsInf(f.shape, 1) {
		logMissed = -f.shape * math.Log1p(rate/f.shape)
	}
	if missed = math.Exp(logMissed); missed < 0.5 {
		return missed, 1 - missed
	}
	return missed, -math.Expm1(logMissed)
}

// A component is one law of a mixture.
type component struct{ rate, weight float64 }

// A fit is a mixture of zero-truncated laws, in rising order of their rates.
type fit struct {
	family
	components []component
	rho        float64 // the penalty under which it was found, as the solver takes it
}

// odds is θ, the odds of being missed.
func (f fit) odds() (odds float64) {
	for _, c := range f.components {
		missed, seen := f.zero(c.rate)
		odds += c.weight * missed / seen
	}
	return odds
}

// probabilities gives those of the counts from 1 to the cut-off, among species seen.
func (f fit) probabilities(cutoff int) []float64 {
	h := make([]float64, cutoff)
	for _, c := range f.components {
		missed, seen := f.zero(c.rate)
		p, base := c.weight*missed/seen, f.base(c.rate)
		for k := range h {
			p *= base * f.step(k+1)
			h[k] += p
		}
	}
	return h
}

func (f fit) atLowestRate() bool { return f.components[0].rate == lowestRate }

// distinct lists the rates and the weights. The solver closes in on a rate from both
// sides, so neighbours that it can no longer tell apart are joined.
func (f fit) distinct() (rates, weights []float64) {
	for _, c := range f.components {
		if last := len(rates) - 1; last >= 0 && c.rate < 1.002*rates[last] {
			weights[last] += c.weight
			rates[last] += (c.rate - rates[last]) * c.weight / weights[last]
		} else {
			rates, weights = append(rates, c.rate), append(weights, c.weight)
		}
	}
	return rates, weights
}
