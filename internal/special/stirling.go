// Package special holds the special functions that must stay accurate at
// billions of individuals, where differences of log-gammas lose every digit.
package special

import "math"

const halfLog2Pi = 0.9189385332046727417803297

// stirling is the error of Stirling's formula,
// ln Γ(z) - (z-½) ln z + z - ½ ln 2π, for z ≥ 1.
func stirling(z float64) float64 {
	if z < 15 {
		lg, _ := math.Lgamma(z)
		return lg - (z-0.5)*math.Log(z) + z - halfLog2Pi
	}
	r := 1 / z
	s := r * r
	return r * (1.0/12 - s*(1.0/360-s*(1.0/1260-s*(1.0/1680-s/1188))))
}

// LogShare is ln(part/(part+rest)), accurate whichever of the two is tiny.
func LogShare(part, rest float64) float64 {
	return -math.Log1p(rest / part)
}

// LogMiss is ln[C(n-k, m)/C(n, m)]: the log of the chance that m draws
// without replacement from n miss k given ones. It needs k + m ≤ n.
//
// The four Stirling formulas are subtracted on paper, so that only terms of
// the size of the result are left to add.
func LogMiss(n, k, m int64) float64 {
	kf, mf := float64(k), float64(m)
	all, a, b, c := float64(n)+1, float64(n-k)+1, float64(n-m)+1, float64(n-k-m)+1
	return (c-0.5)*math.Log1p(kf*mf/(all*c)) + mf*LogShare(a, kf) + kf*LogShare(b, mf) +
		(stirling(a) - stirling(all)) + (stirling(b) - stirling(c))
}

// LogRise is ln[(x+d)!/x!] - d ln(x+1), for x ≥ 0 and x + d ≥ 0. Leaving the
// large term out lets a caller cancel it exactly.
func LogRise(x, d float64) float64 {
	return (x+d+0.5)*math.Log1p(d/(x+1)) - d + stirling(x+d+1) - stirling(x+1)
}

// LogPoisson is the log of the Poisson probability of k.
func LogPoisson(k, mean float64) float64 {
	z := k + 1
	return k*math.Log1p((mean-z)/z) + (z - mean) - 0.5*math.Log(z) - halfLog2Pi - stirling(z)
}

// Digamma is ψ(x) for x ≥ 1, to the last digits; gonum's stops near 5e-11.
func Digamma(x float64) float64 {
	var shift float64
	for ; x < 15; x++ {
		shift += 1 / x
	}
	s := 1 / (x * x)
	return math.Log(x) - 0.5/x - s*(1.0/12-s*(1.0/120-s*(1.0/252-s*(1.0/240-s/132)))) - shift
}

// LogGammaSlope is (ln Γ(x) - ln Γ(x-d))/d, for x ≥ 1 and x > d. It is ψ(x) at
// d = 0, and keeps its digits however small d or large x is.
func LogGammaSlope(x, d float64) float64 {
	if d == 0 {
		return Digamma(x)
	}
	var shift float64 // Π (1 - d/x) - 1
	product := 1.0
	for ; min(x, x-d) < 15; x++ {
		shift, product = shift-product*d/x, product*(x-d)/x
	}
	logProduct := math.Log1p(shift)
	if product < 0.5 {
		logProduct = math.Log(product)
	}
	return math.Log(x) - 1 + (logProduct-(x-d-0.5)*math.Log1p(-d/x)+(stirling(x)-stirling(x-d)))/d
}
