package coverage

import (
	"cmp"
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

// EffortWithoutReplacement is how many more individuals or units of a finite
// population it takes to see the given fraction g of its species, as
// richness.WithoutReplacement estimates them. With N the population, q = n/N, and u
// the estimated number of unseen species, it is
//
//	(N - n)(1 - ((1 - g)(D + u)/u)^(1/M)),  M = f1 (1-q)/(u q)
//
// The bound u is exact if every rare species has the same number of members, and M is
// that number. The effort is 0 if the sample is there already, as it is without
// singletons. Otherwise g = 1 takes all the rest of the population. As the population
// grows, the effort tends to [Effort] times ln(1+x)/x, with x = f1/(n f0), if there
// are doubletons.
//
// As the richness is a lower bound, so is the effort.
//
// Chao and Lin (2012) leave this question open. The derivation is this library's own,
// and has not been peer reviewed.
func EffortWithoutReplacement(s unseen.Sample, population int64, fraction float64) (float64, error) {
	if err := cmp.Or(check.Fraction("fraction", fraction), check.Population(s, population)); err != nil {
		return 0, err
	}
	l, err := check.Sample(s)
	if err != nil || population == l.Size {
		return 0, err
	}
	missed := l.UnseenIn(population)
	allowedUnseen := (1 - fraction) * (l.Observed + missed)
	if allowedUnseen >= missed {
		return 0, nil
	}
	odds, _ := freq.Finite(l.Size, population)
	members := l.F(1) / (missed * odds)
	return -float64(population-l.Size) * math.Expm1(math.Log(allowedUnseen/missed)/members), nil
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
