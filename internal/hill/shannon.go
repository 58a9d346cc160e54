package hill

import (
	"math"

	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/special"
)

// shannon is order 1.
type shannon struct {
	*freq.List
	memo entropyMemo
	tail tail
}

func (c *shannon) Reset(curve *freq.Curve) {
	if c.List != nil && c.memo == nil {
		c.memo = newMemo(c.List)
	}
	c.List, c.tail = curve.List, tail{}
}

// tail is what order 1 needs of a list beyond its own size.
type tail struct {
	ready               bool
	observed, asymptote float64
	logRemaining        float64 // ln(1-β)
}

// At is the Hill number of order 1. Past the sample it is
// obs + (A - obs)(1 - (1-β)^(m-n)).
func (c *shannon) At(size float64) float64 {
	n := float64(c.Size)
	if size < n {
		return between(size, c.shannonAt)
	}
	s := c.shannonTail()
	return s.observed + (s.asymptote-s.observed)*freq.Approach(s.logRemaining, size-n)
}

// Asymptote is the Hill number of order 1 of the whole community.
func (c *shannon) Asymptote() float64 {
	return c.shannonTail().asymptote
}

// shannonAt is the diversity at the sizes m < n and m+1.
func (c *shannon) shannonAt(m int64) (at, next float64) {
	for i, k := range c.Counts {
		a, b := c.memo.meanXLogX(c.Size, k, m)
		at, next = at+c.Weights[i]*a, next+c.Weights[i]*b
	}
	return c.hill(m, at), c.hill(m+1, next)
}

// hill is exp(-Σ E_j (j/t) ln(j/t)) = t exp(-sum/t), where t = U m/n, and sum is
// that of E[j ln j] over the species, of which m draws leave j each.
func (c *shannon) hill(m int64, sum float64) float64 {
	t := c.Total * float64(m) / float64(c.Size)
	return t * math.Exp(-sum/t)
}

func (c *shannon) shannonTail() tail {
	if c.tail.ready {
		return c.tail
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

	s := tail{ready: true, observed: c.hill(c.Size, own)}
	s.asymptote = max(s.observed, c.Total/n*math.Exp(entropy))
	if step := -s.observed * math.Expm1(-gain); step > 0 {
		// β = step/(A - value at n-1)
		s.logRemaining = special.LogShare(s.asymptote-s.observed, step)
	}
	c.tail = s
	return s
}
