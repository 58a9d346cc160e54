package curve

import (
	"fmt"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// A Target is a place on a curve. A replicate is evaluated at the same size,
// or else solves for the size at which it has the same coverage.
type Target struct {
	size       float64
	coverage   float64
	logDeficit float64 // ln(1 - coverage)
	byCoverage bool
	exceeded   bool // size 1 is more complete than was asked for
}

// sizes is the smallest and the largest size that a replicate can have here.
func (t *Target) sizes() (smallest, largest float64) {
	if t.byCoverage {
		return 1, math.MaxFloat64
	}
	return t.size, t.size
}

func (t *Target) warn(e *unseen.Estimate) {
	if t.exceeded {
		infer.Warn(e, unseen.WarnCoverageExceeded, fmt.Sprintf(
			"size 1 already has coverage %.4g, above the %.4g asked for, and is reported instead; compare at a higher coverage", t.coverage, freq.Coverage(t.logDeficit)))
	}
}

// A Chooser picks the targets of a curve.
type Chooser func(*Analysis) ([]Target, error)

// atSize is the target of a size.
func (a *Analysis) atSize(size float64) Target {
	logDeficit := a.coverage.LogDeficit(size)
	return Target{size: size, logDeficit: logDeficit, coverage: freq.Coverage(logDeficit)}
}

// atLogDeficit is the target of a coverage, given as ln(1 - coverage).
func (a *Analysis) atLogDeficit(logDeficit float64) (Target, error) {
	size, ok := a.coverage.SizeFor(logDeficit, float64(a.Species.Size)/2)
	if !ok {
		return Target{}, check.ErrIncomplete
	}
	t := Target{size: size, logDeficit: logDeficit, coverage: freq.Coverage(logDeficit), byCoverage: true}
	if size == 1 {
		if reached := freq.Coverage(a.coverage.LogDeficit(1)); reached > t.coverage*(1+1e-12) {
			t.coverage, t.exceeded = reached, true
		}
	}
	return t, nil
}

// atCoverage is the target of a coverage that the user gave.
func (a *Analysis) atCoverage(coverage float64) (Target, error) {
	t, err := a.atLogDeficit(a.Species.LogDeficitOf(coverage))
	if !t.exceeded {
		t.coverage = coverage
	}
	return t, err
}

// BySize is the targets of a curve by size.
func BySize(a *Analysis) ([]Target, error) {
	var targets []Target
	for _, size := range a.plan.sizes(a.Species.Size) {
		targets = append(targets, a.atSize(float64(size)))
	}
	return targets, nil
}

// ByCoverage is the targets of a curve by coverage.
func ByCoverage(a *Analysis) ([]Target, error) {
	if len(a.plan.Coverages) == 0 {
		return atCoveragesOfSizes(a), nil
	}
	targets := make([]Target, len(a.plan.Coverages))
	for i, coverage := range a.plan.Coverages {
		t, err := a.atCoverage(coverage)
		if err != nil {
			return nil, err
		}
		targets[i] = t
	}
	return targets, nil
}

// atCoveragesOfSizes keeps the plan's sizes exactly. Where coverage is flat,
// only the smallest size that has it is kept, and the sample's own.
func atCoveragesOfSizes(a *Analysis) []Target {
	var targets []Target
	for _, size := range a.plan.sizes(a.Species.Size) {
		t := a.atSize(float64(max(size, 1)))
		flat := math.IsInf(t.logDeficit, -1) || size < a.Species.Size && freq.Reaches(a.coverage.LogDeficit(t.size-1), t.logDeficit)
		if flat && size != a.Species.Size {
			t.size, _ = a.coverage.SizeFor(t.logDeficit, t.size)
		}
		if t.byCoverage = true; len(targets) == 0 || t.size > targets[len(targets)-1].size {
			targets = append(targets, t)
		}
	}
	return targets
}
