package special

import "math"

// LerchTail is Σ_{r≥1} a^r/(n-1+r), where a = odds/(1+odds) and n ≥ 2.
//
// The plain series needs about odds terms, and its textbook closed form
// cancels to nothing once n(1-a) is large. So a continued fraction serves
// there, and a short expansion about a = 1 serves elsewhere.
func LerchTail(odds, n float64) float64 {
	if n > 1+odds {
		return odds / n * gaussFraction(1, odds, n)
	}
	// With b = 1-a the sum is a^(1-n) [-ln b - H(n-1) - Σ_{i≥1} C(n-1, i) (-b)^i/i].
	b := 1 / (1 + odds)
	sum := math.Log1p(odds) - (Digamma(n) - Digamma(1))
	for i, term := 1.0, 1.0; i < n && math.Abs(term) > 1e-18; i++ {
		term *= -b * (n - i) / i
		sum -= term / i
	}
	return sum * math.Exp((1-n)*LogShare(odds, 1))
}

// Hypergeometric is 2F1(1, q; n+1; -x), for x ≥ 0 and 0 < q < n.
//
// Where x is large its continued fraction is slow. There it is the integral of
// e^-u (1 + x (1 - e^(-u/n)))^-q over u > 0, for which the trapezoidal rule in
// ln u is exact to rounding.
func Hypergeometric(q, x, n float64) float64 {
	if x < 4*n {
		return gaussFraction(q, x, n)
	}
	const step = 0.2
	var sum float64
	for u, ratio := 45.0, math.Exp(-step); u*x > 1e-14*n; u *= ratio {
		sum += u * math.Exp(-u-q*math.Log1p(-x*math.Expm1(-u/n)))
	}
	return step * sum
}

// gaussFraction is the hypergeometric function 2F1(1, q; n+1; -x), by Gauss's
// continued fraction and Lentz's method. Every term is positive, and for
// x < 4n it settles within a few hundred of them.
func gaussFraction(q, x, n float64) float64 {
	value, c, d := 1.0, 1.0, 0.0
	for j := 1.0; j < 2000; j++ {
		i := math.Ceil(j / 2)
		term := x * i * (n + i - q) / ((n + j - 1) * (n + j))
		if i != j/2 {
			term = x * (q + i - 1) * (n + i - 1) / ((n + j - 1) * (n + j))
		}
		d = 1 / (1 + term*d)
		c = 1 + term/c
		value *= c * d
		if math.Abs(c*d-1) < 1e-15 {
			break
		}
	}
	return 1 / value
}
