package curve

import (
	"context"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// A Point is the diversity of one order at one size.
type Point struct {
	Order, Size         float64
	Region              string
	Diversity, Coverage unseen.Estimate
}

// Curve is the points at the chooser's targets, sorted by order and then by size.
func (a *Analysis) Curve(ctx context.Context, where Chooser) ([]Point, error) {
	if err := check.Context(ctx); err != nil {
		return nil, err
	}
	targets, err := where(ctx, a)
	if err != nil {
		return nil, err
	}
	return a.points(ctx, targets)
}

// points evaluates each order at each target, in that order.
func (a *Analysis) points(ctx context.Context, targets []Target) ([]Point, error) {
	points, coverages := make([]Point, len(a.measures)*len(targets)), make([]unseen.Estimate, len(targets))
	var statistics []statistic
	for j := range targets {
		if err := check.Context(ctx); err != nil {
			return nil, err
		}
		t := &targets[j]
		if coverages[j] = a.coverageAt(t); !t.byCoverage {
			statistics = append(statistics, statistic{
				estimate: &coverages[j], rule: infer.Normal, within: infer.Proportion(),
				of: func(v *view) float64 { return freq.Coverage(v.coverage.LogDeficit(t.size)) },
			})
		}
		for i, m := range a.measures {
			p := &points[i*len(targets)+j]
			*p = Point{Order: m.Q, Size: t.size, Region: a.region(t.size), Diversity: a.diversityAt(i, t)}
			statistics = append(statistics, statistic{
				estimate: &p.Diversity, rule: infer.Normal, within: m.Range(t.sizes()),
				of: func(v *view) float64 { return v.at(i, t) },
			})
		}
	}
	if err := a.resample(ctx, statistics); err != nil {
		return nil, err
	}
	for i := range points {
		points[i].Coverage = coverages[i%len(targets)]
		points[i].Coverage.Warnings = slices.Clone(points[i].Coverage.Warnings)
	}
	return points, nil
}

func (a *Analysis) coverageAt(t *Target) unseen.Estimate {
	e := infer.Point("Coverage ("+a.region(t.size)+")", freq.Coverage(a.Species.OwnLogDeficit()), t.coverage)
	if t.warn(&e); t.byCoverage || t.size >= a.size() {
		infer.WarnSingletons(&e, a.Species)
	}
	return e
}

func (a *Analysis) diversityAt(i int, t *Target) unseen.Estimate {
	e := a.Diversity(i, t.size)
	if t.warn(&e); t.byCoverage { // the size rests on the coverage, which rests on the singletons
		infer.WarnSingletons(&e, a.Species)
	}
	return e
}
