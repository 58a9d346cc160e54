package rarefaction

import (
	"context"
	"fmt"
	"math"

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
// The size is the smallest of the doubled sizes, and the coverage the smallest
// of the coverages at those, so no sample is extrapolated past twice its size.
// For another size or coverage, call [BySize] or [ByCoverage] on each sample:
// Compare reads only Orders, Level and Bootstrap from its options.
//
// A sample with no curve, such as an empty one, has a Failure in its row and no
// say in the size or the coverage. If none has a curve, both are 0.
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
	both := func(s curve.Subject, _ curve.Plan) ([]curve.Target, error) {
		t, err := s.AtGap(gap)
		return []curve.Target{s.AtSize(float64(result.Size)), t}, err
	}
	progress := p.Bootstrap.Progress
	for turn, i := range usable {
		if progress != nil {
			p.Bootstrap.Progress = func(done, total int) { progress(turn*total+done, len(usable)*total) }
		}
		points, err := curve.Points[Point](ctx, subjects[i], p, both)
		if err != nil {
			return Comparison{}, err
		}
		for row := &result.Rows[i]; len(points) > 0; points = points[2:] {
			row.AtSize, row.AtCoverage = append(row.AtSize, points[0]), append(row.AtCoverage, points[1])
		}
	}
	return result, nil
}
