package rarefaction

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/curve"
	"github.com/unseen/unseen/internal/freq"
)

// A Comparison is several samples brought to one size and to one coverage.
type Comparison struct {
	Size     int64   `json:"size"`
	Coverage float64 `json:"coverage"`
	// Rows are in the order of the samples.
	Rows []Row `json:"rows"`
}

// A Row is one sample in a Comparison: a point for each order at the common
// size and at the common coverage, or a failure.
type Row struct {
	AtSize     []Point         `json:"atSize,omitempty"`
	AtCoverage []Point         `json:"atCoverage,omitempty"`
	Failure    *unseen.Failure `json:"failure,omitempty"`
}

// Compare estimates the diversity of samples of one kind at a common size and
// at a common coverage. Prefer the coverage: at equal size, the richer
// community is the less completely sampled, which shrinks the difference.
//
// By default the size is the smallest of the doubled sizes, and the coverage the
// smallest of the coverages at those, so no sample is extrapolated past twice its
// size. To choose them, put one size in Options.Sizes, or one coverage in
// Options.Coverages.
//
// A sample with no curve, such as an empty one, has a Failure in its row and no
// say in the size or the coverage. If none has a curve, both defaults are 0. A
// sample that cannot reach a chosen coverage has a Failure too.
//
// Intervals that do not overlap show a difference at their level; intervals
// that overlap do not rule one out.
//
// See Chao and Colwell (2017), sections 3.2 and 7.3.
func Compare(ctx context.Context, samples []unseen.Sample, opt *Options) (Comparison, error) {
	p, err := plan(opt)
	if err != nil {
		return Comparison{}, err
	}
	if len(samples) == 0 {
		return Comparison{}, fmt.Errorf("%w: there are no samples to compare", unseen.ErrInvalid)
	}
	if len(p.Sizes) > 1 || len(p.Coverages) > 1 {
		return Comparison{}, fmt.Errorf("%w: Compare takes one size and one coverage at most; for more, use BySize or ByCoverage", unseen.ErrInvalid)
	}
	if err := check.OneKind(samples, "samples"); err != nil {
		return Comparison{}, err
	}
	if err := check.Context(ctx); err != nil {
		return Comparison{}, err
	}
	result := Comparison{Rows: make([]Row, len(samples))}
	subjects := make([]curve.Subject, len(samples))
	var usable []int
	gap := math.Inf(-1)
	for i, s := range samples {
		if subjects[i], err = curve.OfSample(s); err != nil {
			result.Rows[i].Failure = check.Failure(err)
			continue
		}
		double := curve.Double(s.Size())
		if len(usable) == 0 || double < result.Size {
			result.Size = double
		}
		gap = max(gap, subjects[i].Species.Gap(float64(double)))
		result.Coverage, usable = freq.Coverage(gap), append(usable, i)
	}
	atCoverage := func(s curve.Subject) (curve.Target, error) { return s.AtGap(gap) }
	if len(p.Sizes) == 1 {
		result.Size = p.Sizes[0]
	}
	if len(p.Coverages) == 1 {
		result.Coverage = p.Coverages[0]
		atCoverage = func(s curve.Subject) (curve.Target, error) { return s.AtCoverage(result.Coverage) }
	}
	targets := make(map[int][]curve.Target)
	for _, i := range usable {
		if t, err := atCoverage(subjects[i]); err != nil {
			result.Rows[i].Failure = check.Failure(err)
		} else {
			targets[i] = []curve.Target{subjects[i].AtSize(float64(result.Size)), t}
		}
	}

	progress := p.Bootstrap.Progress
	for turn, i := range slices.Sorted(maps.Keys(targets)) {
		if progress != nil {
			p.Bootstrap.Progress = func(done, total int) { progress(turn*total+done, len(targets)*total) }
		}
		points, err := curve.Points[Point](ctx, subjects[i], p, targets[i])
		if err != nil {
			return Comparison{}, err
		}
		for row := &result.Rows[i]; len(points) > 0; points = points[2:] {
			row.AtSize, row.AtCoverage = append(row.AtSize, points[0]), append(row.AtCoverage, points[1])
		}
	}
	return result, nil
}
