package freq

import (
	"math"

	"github.com/unseen/unseen/internal/special"
)

// A Population is a community whose detection probabilities are known, so that
// what its samples show on average can be computed and need not be estimated.
type Population []Class

// Total is Σ p, the expected total of one individual or unit.
func (p Population) Total() (total float64) {
	for _, c := range p {
		total += c.Weight * c.P
	}
	return total
}

// LogMissed is the log of the chance that a sample of the size lacks a member of
// the class.
func (c Class) LogMissed(size float64) float64 {
	if size == 0 {
		return 0
	}
	return size * math.Log1p(-c.P)
}

// LogDeficit is ln(1 - coverage) of the expected coverage at a size.
func (p Population) LogDeficit(size float64) float64 {
	logDeficit, _ := p.deficit(size)
	return logDeficit
}

// deficit also gives the derivative of the log deficit by the size.
func (p Population) deficit(size float64) (logDeficit, slope float64) {
	rarest := Class{P: 1}
	for _, c := range p {
		if c.P < rarest.P {
			rarest = c
		}
	}
	top := rarest.LogMissed(size) // taken out of the sums, so that they do not vanish
	if math.IsInf(top, -1) {
		return top, 0
	}
	var missed, covered float64
	for _, c := range p {
		if size*c.P > 40-top {
			continue
		}
		logMissed := c.LogMissed(size)
		if part := c.Weight * c.P * math.Exp(logMissed-top); part > 0 {
			missed, slope = missed+part, slope+part*logMissed/size
		}
	}
	if logDeficit = top + math.Log(missed/p.Total()); logDeficit < -0.01 {
		return logDeficit, slope / missed
	}
	for _, c := range p { // a coverage this low needs a sum of its own to keep its digits
		covered -= c.Weight * c.P * math.Expm1(c.LogMissed(size))
	}
	return special.LogShare(missed*math.Exp(top), covered), slope / missed
}

// SizeFor is the real size, 1 or more, at which the expected log deficit is the
// given one. It is false where no size is enough.
//
// The log deficit is convex and falling, so after its first step Newton's method
// approaches the root from below.
func (p Population) SizeFor(logDeficit, guess float64) (size float64, ok bool) {
	size = max(guess, 1)
	for range 200 {
		here, slope := p.deficit(size)
		if math.IsInf(here, -1) {
			return 1, true
		}
		next := max(1, size+(logDeficit-here)/slope)
		if !(next < math.MaxFloat64) {
			return 0, false
		}
		if math.Abs(next-size) <= 1e-6*size {
			return next, true
		}
		size = next
	}
	return size, true
}
