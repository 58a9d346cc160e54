package freq

import (
	"math"

	"github.com/unseen/unseen/internal/special"
)

// Coverage travels as its gap, ln(1 - coverage). Coverage itself rounds to 1
// within twice the size of many samples, and 1 - coverage rounds to 1 at the
// small sizes of very rich ones; the gap keeps its digits at both ends.

// Coverage converts a gap.
func Coverage(gap float64) float64 {
	return math.Abs(math.Expm1(gap))
}

// OwnGap is the gap of the sample as it stands: (7d), (7e).
func (l *List) OwnGap() float64 {
	f1 := l.F(1)
	return special.LogShare(f1, l.Total-f1) + l.LogStay()
}

// GapOf converts a coverage. The sample's own coverage gives its own gap
// exactly, so that it leads back to its own size.
func (l *List) GapOf(coverage float64) float64 {
	if own := l.OwnGap(); coverage < 1 && coverage == Coverage(own) {
		return own
	}
	return math.Log1p(-coverage)
}

// Gap is the gap expected at the given size: Table 2 and (7g).
func (c *Curve) Gap(size float64) float64 {
	n := float64(c.Size)
	switch {
	case size > n:
		return c.OwnGap() + (size-n)*c.LogStay()
	case size == n:
		return c.OwnGap()
	}
	m, frac := split(size)
	s := c.rarefy(m)
	return s.gap + math.Log1p(-frac*s.fall)
}

// Reaches reports whether a gap is at most the target, but for rounding.
// Coverage is flat over the sizes at which only singletons can be missed, and
// the last bit must not decide which end of that stretch is found.
func Reaches(gap, target float64) bool {
	return gap <= target*(1-1e-13)
}

// SizeFor is the smallest size, from 1 up, whose gap is at most the given one.
// It is false where no size is enough. A good guess only saves time.
func (c *Curve) SizeFor(gap, guess float64) (size float64, ok bool) {
	n, own, complete := float64(c.Size), c.OwnGap(), math.IsInf(gap, -1)
	switch {
	case gap < own:
		return n + (gap-own)/c.LogStay(), !complete
	case complete:
		return float64(c.Size - c.Counts[0] + 1), true
	case gap == own:
		return n, true
	}
	// Newton's method on whole sizes, inside a bracket that bisection closes
	// if Newton is slow.
	const newtonSteps = 12
	lo, hi := int64(1), c.Size
	for step := 0; lo < hi; step++ {
		m := lo + (hi-lo)/2
		if step < newtonSteps && !math.IsNaN(guess) {
			m = max(lo, Whole(guess, hi-1))
		}
		s := c.rarefy(m)
		if Reaches(s.gap, gap) {
			hi = m
		} else if frac := -math.Expm1(gap-s.gap) / s.fall; frac <= 1 {
			return float64(m) + frac, true
		} else {
			lo = m + 1
		}
		guess = float64(m) + (gap-s.gap)/math.Log1p(-s.fall)
	}
	return float64(lo), true
}
