package freq

import (
	"math"

	"github.com/unseen/unseen/internal/special"
)

// shannon is what order 1 needs of a list beyond its own size.
type shannon struct {
	ready               bool
	observed, asymptote float64
	logStay             float64 // ln(1-β)
}

// Shannon is the Hill number of order 1. Past the sample it is
// obs + (A - obs)(1 - (1-β)^(m-n)).
func (c *Curve) Shannon(size float64) float64 {
	n := float64(c.Size)
	if size < n {
		return between(size, c.shannonAt)
	}
	s := c.shannonTail()
	return s.observed + (s.asymptote-s.observed)*approach(s.logStay, size-n)
}

// ShannonAsymptote is the Hill number of order 1 of the whole community.
func (c *Curve) ShannonAsymptote() float64 {
	return c.shannonTail().asymptote
}

// shannonAt is the diversity at the sizes m < n and m+1.
func (c *Curve) shannonAt(m int64) (at, next float64) {
	for i, k := range c.Counts {
		a, b := c.memo.meanXLogX(c.Size, k, m)
		at, next = at+c.Weights[i]*a, next+c.Weights[i]*b
	}
	return c.hill(m, at), c.hill(m+1, next)
}

// hill is exp(-Σ E_j (j/t) ln(j/t)) = t exp(-sum/t), where t = U m/n, and sum is
// that of E[j ln j] over the species, of which m draws leave j each.
func (c *Curve) hill(m int64, sum float64) float64 {
	t := c.Total * float64(m) / float64(c.Size)
	return t * math.Exp(-sum/t)
}

func (c *Curve) shannonTail() shannon {
	if c.shannon.ready {
		return c.shannon
	}
	n := float64(c.Size)
	// The entropy gained from size n-1 to n is Σ (k f_k/U)(g(n) - g(k))/(n-1).
	// Subtracting the two entropies instead would lose as many digits as n has.
	g := func(x float64) float64 {
		if x == 1 {
			return 0
		}
		return (x - 1) * math.Log1p(1/(x-1))
	}
	var own, gain, entropy float64
	gn, psi := g(n), special.Digamma(n)
	for i, count := range c.Counts {
		k := float64(count)
		share := k * c.Weights[i] / c.Total
		own += c.Weights[i] * k * math.Log(k)
		gain += share * (gn - g(k)) / (n - 1)
		entropy += share * (psi - special.Digamma(k))
	}
	entropy += c.F(1) / c.Total * special.LerchTail(c.Odds(), n)

	s := shannon{ready: true, observed: c.hill(c.Size, own)}
	s.asymptote = max(s.observed, c.Total/n*math.Exp(entropy))
	if step := -s.observed * math.Expm1(-gain); step > 0 {
		// β = step/(A - value at n-1)
		s.logStay = special.LogShare(s.asymptote-s.observed, step)
	}
	c.shannon = s
	return s
}
