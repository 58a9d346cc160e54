package special

import "math"

// LerchTail is Σ_{r≥1} a^r/(n-1+r), where a = odds/(1+odds) and n ≥ 2.
//
// The plain series needs about odds terms, and its textbook closed form
// cancels to nothing once n(1-a) is large. So a continued fraction serves
// there, and a short expansion about a = 1 serves elsewhere.
func LerchTail(odds, n float64) float64 {
	if n > 1+odds {
		return odds / n * gaussFraction(odds, n)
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

// gaussFraction is the hypergeometric function 2F1(1, 1; n+1; -x), by Gauss's
// continued fraction and Lentz's method. Every term is positive, and for
// x < n it settles within a few hundred of them.
func gaussFraction(x, n float64) float64 {
	value, c, d := 1.0, 1.0, 0.0
	for j := 1.0; j < 2000; j++ {
		i := math.Ceil(j / 2)
		term := x * i * (n + i - 1) / ((n + j - 1) * (n + j))
		d = 1 / (1 + term*d)
		c = 1 + term/c
		value *= c * d
		if math.Abs(c*d-1) < 1e-15 {
			break
		}
	}
	return 1 / value
}
