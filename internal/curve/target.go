package curve

import (
	"math"

	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
)

// A Target is a place on a curve. A replicate is evaluated at the same size,
// or else solves for the size at which it has the same coverage.
type Target struct {
	size       float64
	coverage   float64
	gap        float64 // ln(1 - coverage)
	byCoverage bool
	exceeded   bool // size 1 is more complete than was asked for
}

// A Chooser picks the targets of a curve.
type Chooser func(Subject, Plan) ([]Target, error)

// AtSize is the target of a size.
func (s Subject) AtSize(size float64) Target {
	gap := s.Species.Gap(size)
	return Target{size: size, gap: gap, coverage: freq.Coverage(gap)}
}

// AtGap is the target of a coverage, given as ln(1 - coverage).
func (s Subject) AtGap(gap float64) (Target, error) {
	size, ok := s.Species.SizeFor(gap, float64(s.Species.Size)/2)
	if !ok {
		return Target{}, check.ErrIncomplete
	}
	t := Target{size: size, gap: gap, coverage: freq.Coverage(gap), byCoverage: true}
	if size == 1 {
		if reached := freq.Coverage(s.Species.Gap(1)); reached > t.coverage*(1+1e-12) {
			t.coverage, t.exceeded = reached, true
		}
	}
	return t, nil
}

// AtCoverage is the target of a coverage that the user gave.
func (s Subject) AtCoverage(coverage float64) (Target, error) {
	t, err := s.AtGap(s.Species.GapOf(coverage))
	if !t.exceeded {
		t.coverage = coverage
	}
	return t, err
}

// BySize is the targets of a curve by size.
func BySize(s Subject, p Plan) ([]Target, error) {
	var targets []Target
	for _, size := range p.sizes(s.Species.Size) {
		targets = append(targets, s.AtSize(float64(size)))
	}
	return targets, nil
}

// ByCoverage is the targets of a curve by coverage.
func ByCoverage(s Subject, p Plan) ([]Target, error) {
	if len(p.Coverages) == 0 {
		return atCoveragesOfSizes(s, p), nil
	}
	targets := make([]Target, len(p.Coverages))
	for i, coverage := range p.Coverages {
		t, err := s.AtCoverage(coverage)
		if err != nil {
			return nil, err
		}
		targets[i] = t
	}
	return targets, nil
}

// atCoveragesOfSizes keeps the plan's sizes exactly. Where coverage is flat,
// only the smallest size that has it is kept, and the sample's own.
func atCoveragesOfSizes(s Subject, p Plan) []Target {
	var targets []Target
	for _, size := range p.sizes(s.Species.Size) {
		t := s.AtSize(float64(max(size, 1)))
		flat := math.IsInf(t.gap, -1) || size < s.Species.Size && freq.Reaches(s.Species.Gap(t.size-1), t.gap)
		if flat && size != s.Species.Size {
			t.size, _ = s.Species.SizeFor(t.gap, t.size)
		}
		if t.byCoverage = true; len(targets) == 0 || t.size > targets[len(targets)-1].size {
			targets = append(targets, t)
		}
	}
	return targets
}
