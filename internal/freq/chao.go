package freq

import "gonum.org/v1/gonum/num/dual"

// The Chao terms take dual numbers, so that the delta method differentiates
// the very formula that gives the estimate.

// Const is x as a dual number with no derivative.
func Const(x float64) dual.Number { return dual.Number{Real: x} }

// Div is x/y. Unlike a product with dual.Inv, it rounds once, so that whole
// quotients stay whole.
func Div(x, y dual.Number) dual.Number {
	q := x.Real / y.Real
	return dual.Number{Real: q, Emag: (x.Emag - q*y.Emag) / y.Real}
}

// Classic is the Chao term k f1²/(2 f2), for f2 > 0.
func Classic(k float64, f1, f2 dual.Number) dual.Number {
	return dual.Scale(k/2, dual.Mul(f1, Div(f1, f2)))
}

// Corrected is the bias-corrected term k f1 (q1-1)/(2 (q2+1)). The q are
// numbers of species or of branches; for species, q1 is f1.
func Corrected(k float64, f1, q1, q2 dual.Number) dual.Number {
	if q1.Real == 0 {
		return dual.Number{}
	}
	return dual.Scale(k/2, dual.Mul(f1, Div(dual.Sub(q1, Const(1)), dual.Add(q2, Const(1)))))
}

// Chao is the unseen weight by (11c), and whether the bias-corrected term gave
// it. With q = f it is (2b), since the test then reads f2 > 0.
func Chao(k float64, f1, f2, q1, q2 dual.Number) (unseen dual.Number, corrected bool) {
	// Equal branch lengths make exact ties, which rounding must not decide.
	const tie = 1 + 1e-12
	switch {
	case q1.Real == 0:
		return dual.Number{}, false
	case 2*q1.Real*f2.Real > tie*f1.Real*q2.Real:
		return Classic(k, f1, f2), false
	}
	return Corrected(k, f1, q1, q2), true
}

// Estimate sets Unseen, given how many species or branches have counts 1 and
// 2, and reports whether the bias-corrected term was used.
func (l *List) Estimate(q1, q2 float64) (corrected bool) {
	unseen, corrected := Chao(l.K(), Const(l.F(1)), Const(l.F(2)), Const(q1), Const(q2))
	l.Unseen, l.CountOdds = unseen.Real, 0
	if number, _ := Chao(l.K(), Const(q1), Const(q2), Const(q1), Const(q2)); number.Real > 0 {
		l.CountOdds = float64(l.Size) * number.Real / q1
	}
	return corrected
}

// Finite gives the factors of a singleton and of a doubleton in the
// denominator of the bound without replacement, r = q/(1-q) and 2w = 2n/(n-1)
// of Chao and Lin (2012), for a population larger than n.
func Finite(n, population int64) (singleton, doubleton float64) {
	return float64(n) / float64(population-n), 2 * float64(n) / float64(n-1)
}

// UnseenIn is the bound on the number of unseen species where the list was drawn
// without replacement from a population larger than itself.
func (l *List) UnseenIn(population int64) float64 {
	f1 := l.F(1)
	if f1 == 0 {
		return 0
	}
	r, w2 := Finite(l.Size, population)
	return f1 * f1 / (w2*l.F(2) + r*f1)
}
