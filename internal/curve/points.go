package curve

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// A Point is the diversity of one order at one size.
type Point struct {
	Order, Size         float64
	Region              string
	Diversity, Coverage unseen.Estimate

	limits    infer.Limits     // of the diversity
	asymptote *unseen.Estimate // if not nil, the diversity takes its interval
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
				estimate: &coverages[j], scale: infer.AngleScale(), within: infer.Proportion(),
				of: func(v *view) float64 { return freq.Coverage(v.coverage.LogDeficit(t.size)) },
			})
		}
		for i, m := range a.measures {
			p := &points[i*len(targets)+j]
			*p = Point{Order: m.Q, Size: t.size, Region: a.region(t.size), Diversity: a.diversityAt(i, t)}
			statistics = append(statistics, a.statistics(i, t, p)...)
		}
	}
	if err := a.resample(ctx, statistics); err != nil {
		return nil, err
	}
	for i := range points {
		points[i].borrowInterval(a.plan.confidence)
		points[i].Coverage = coverages[i%len(targets)]
		points[i].Coverage.Warnings = slices.Clone(points[i].Coverage.Warnings)
	}
	return points, nil
}

// statistics is what must be resampled for the point of measure i at a target.
func (a *Analysis) statistics(i int, t *Target, p *Point) []statistic {
	// No size gives the calibrated community a coverage of 1.
	if a.plan.Calibrated && a.plan.Bootstrap.Replicates != bootstrap.None && t.byCoverage && math.IsInf(t.logDeficit, -1) {
		p.asymptote = new(unseen.Estimate)
		statistics, err := a.asymptote(i, p.asymptote, &p.limits)
		if err != nil {
			infer.Warn(&p.Diversity, unseen.WarnNoInterval, "at a coverage of 1 the interval is the asymptote's, and there is none: "+err.Error())
		}
		return statistics
	}
	return []statistic{{
		estimate: &p.Diversity, scale: infer.LogScale(), within: a.measures[i].Range(t.sizes()), limits: &p.limits,
		of: func(v *view) float64 { return v.at(i, t) },
	}}
}

// borrowInterval gives a point at a coverage of 1 the interval of the asymptote.
func (p *Point) borrowInterval(c infer.Confidence) {
	if p.asymptote == nil {
		return
	}
	for _, w := range p.asymptote.Warnings {
		infer.Warn(&p.Diversity, w.Code, w.Message)
	}
	if limits := p.limits; limits != nil {
		p.limits = c.Interval(&p.Diversity, p.asymptote.SE, func(unseen.Estimate, []float64) infer.Limits { return limits }, infer.From(0))
		if strings.HasSuffix(p.asymptote.Method, calibrated) {
			p.Diversity.Method += calibrated
		} else {
			p.Diversity.Method += ", with the interval of " + p.asymptote.Method
		}
	}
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
