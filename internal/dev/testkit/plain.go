package testkit

import (
	"math"
	"math/big"

	"github.com/unseen/unseen"
)

// A Plain is frequency counts with the papers' formulas written as they are
// printed. It is slow, and accurate only on small samples, but shares no code
// with the library, and so can judge it.
type Plain struct {
	Sample unseen.Sample
}

func (p Plain) n() float64        { return float64(p.Sample.Size()) }
func (p Plain) f(k int64) float64 { return float64(p.Sample.F(k)) }

// Unseen is the Chao estimate of the number of unseen species.
func (p Plain) Unseen() float64 {
	n, f1, f2 := p.n(), p.f(1), p.f(2)
	if f2 > 0 {
		return (n - 1) / n * f1 * f1 / (2 * f2)
	}
	return (n - 1) / n * f1 * (f1 - 1) / 2
}

func (p Plain) a() float64 {
	if p.Unseen() == 0 {
		return 0
	}
	return p.n() * p.Unseen() / (p.n()*p.Unseen() + p.f(1))
}

func choose(n, k int64) *big.Int {
	if k < 0 || k > n {
		return new(big.Int)
	}
	return new(big.Int).Binomial(n, k)
}

// Interpolated is the Hill number of the frequency counts expected among m ≤ n.
func (p Plain) Interpolated(order float64, m int64) float64 {
	n, sum := p.Sample.Size(), 0.0
	total, all := float64(p.Sample.Total())*float64(m)/p.n(), choose(n, m)
	for k, f := range p.Sample.Frequencies() {
		for j := int64(1); j <= min(k, m); j++ {
			chance, _ := new(big.Float).Quo(new(big.Float).SetInt(new(big.Int).Mul(choose(k, j), choose(n-k, m-j))), new(big.Float).SetInt(all)).Float64()
			if share := float64(j) / total; order == 1 {
				sum -= float64(f) * chance * share * math.Log(share)
			} else {
				sum += float64(f) * chance * math.Pow(share, order)
			}
		}
	}
	if order == 1 {
		return math.Exp(sum)
	}
	return math.Pow(sum, 1/(1-order))
}

// Richness is the number of species expected at any whole size.
func (p Plain) Richness(m int64) float64 {
	if m <= p.Sample.Size() {
		return p.Interpolated(0, m)
	}
	return float64(p.Sample.Observed()) + p.Unseen()*(1-math.Pow(p.a(), float64(m)-p.n()))
}

// ShannonAsymptote sums its series term by term.
func (p Plain) ShannonAsymptote() float64 {
	n, u, entropy := p.n(), float64(p.Sample.Total()), 0.0
	for k, f := range p.Sample.Frequencies() {
		for i := float64(k); i < n; i++ {
			entropy += float64(f*k) / u / i
		}
	}
	for r, power := n, p.a(); power > 1e-17; r, power = r+1, power*p.a() {
		entropy += p.f(1) / u * power / r
	}
	return u / n * math.Exp(entropy)
}
