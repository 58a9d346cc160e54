package coverage

import (
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
)

// Effort is how many more individuals or units it takes to see the given
// fraction g of the Chao1 or Chao2 estimate Ŝ.
//
// For g < 1 it is ln(1 - (gŜ - D)/f0)/ln a, or 0 if the sample is there already.
//
// That grows without end as g nears 1, so g = 1 asks another question: when
// will fewer than half a singleton be expected? The answer is n·x, where
// 2 f1 (1+x) = exp(x n (1-a)), or 0 where f1 = 0. It can be less than the
// effort for g = 0.999.
//
// As Ŝ is a lower bound, so is the effort.
//
// See Chao and Colwell (2017), equations (6c) and (6a).
func Effort(s unseen.Sample, fraction float64) (float64, error) {
	if err := check.Fraction("fraction", fraction); err != nil {
		return 0, err
	}
	l, err := check.Sample(s)
	if err != nil {
		return 0, err
	}
	if fraction == 1 {
		return untilNoSingletons(l), nil
	}
	allowedUnseen := (1 - fraction) * (l.Observed + l.Unseen)
	if allowedUnseen >= l.Unseen {
		return 0, nil
	}
	return math.Log(allowedUnseen/l.Unseen) / l.LogNonDetection(), nil
}

// untilNoSingletons solves x = ln(2 f1 (1+x))/rate by iteration. The right side
// is concave and positive at 0, so the iterates rise to its one root, and its
// slope there is below 0.4.
func untilNoSingletons(l *freq.List) float64 {
	f1, n := l.F(1), float64(l.Size)
	if f1 == 0 {
		return 0
	}
	rate, x := n/(1+l.Odds()), 0.0
	for range 64 {
		x = math.Log(2*f1*(1+x)) / rate
	}
	return n * x
}
