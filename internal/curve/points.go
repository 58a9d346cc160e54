package curve

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// A point is rarefaction.Point, which this package cannot import.
type point[R ~string] interface {
	~struct {
		Order     float64         `json:"order"`
		Size      float64         `json:"size"`
		Region    R               `json:"region"`
		Diversity unseen.Estimate `json:"diversity"`
		Coverage  unseen.Estimate `json:"coverage"`
	}
}

// Points evaluates each of the plan's orders at each target, in that
// order, with bands from one run of the bootstrap.
func Points[P point[R], R ~string](ctx context.Context, s Subject, p Plan, targets []Target) ([]P, error) {
	// A target's statistics are its coverage, then its diversity of each order.
	width := 1 + len(p.Orders)
	r, err := bootstrap.Run(ctx, width*len(targets), func() bootstrap.Replicate {
		return newReplicate(s, p.Orders, targets)
	}, &p.Bootstrap)
	if err != nil {
		return nil, err
	}
	own := freq.Coverage(s.Species.OwnGap())
	points := make([]P, len(p.Orders)*len(targets))
	for i, t := range targets {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		region := s.Region(t.size)
		coverage := infer.Point("Coverage ("+region+")", own, t.coverage)
		if t.exceeded {
			infer.Warn(&coverage, unseen.WarnCoverageExceeded, fmt.Sprintf(
				"size 1 already has coverage %.4g, above the %.4g asked for, and is reported instead; compare at a higher coverage", t.coverage, freq.Coverage(t.gap)))
		}
		exceeded := slices.Clone(coverage.Warnings)
		if t.byCoverage || t.size >= float64(s.Species.Size) {
			infer.WarnSingletons(&coverage, s.Species.List)
		}
		if !t.byCoverage {
			if se, ok := infer.Spread(&coverage, r.Values[i*width], r.Replicates); ok {
				p.Confidence.Normal(&coverage, se, 0, 1)
			}
		}
		for j, order := range p.Orders {
			diversity := s.Diversity(order, t.size)
			diversity.Warnings = append(diversity.Warnings, exceeded...)
			if t.byCoverage { // the size rests on the coverage, which rests on the singletons
				infer.WarnSingletons(&diversity, s.Species.List)
			}
			if se, ok := infer.Spread(&diversity, r.Values[i*width+1+j], r.Replicates); ok {
				lo, hi := s.bounds(t.size, !t.byCoverage)
				p.Confidence.Normal(&diversity, se, lo, hi)
			}
			coverage.Warnings = slices.Clone(coverage.Warnings)
			points[j*len(targets)+i] = P{order, t.size, R(region), diversity, coverage}
		}
	}
	return points, nil
}

// newReplicate makes one worker. An empty resample has no answers.
func newReplicate(s Subject, orders []float64, targets []Target) bootstrap.Replicate {
	draw, species := s.NewDraw(), new(freq.Curve)
	measured := species
	if s.phylogenetic() {
		measured = new(freq.Curve)
	}
	if slices.Contains(orders, 1) {
		measured.Remember(s.Measured.List)
	}
	return func(rng *rand.Rand, out []float64) error {
		speciesList, measuredList := draw(rng)
		if speciesList.Observed == 0 {
			return nil
		}
		species.Reset(speciesList)
		measured.Reset(measuredList)
		for i, t := range targets {
			row, size, ok := out[i*(1+len(orders)):], t.size, true
			if t.byCoverage {
				size, ok = species.SizeFor(t.gap, t.size)
			} else {
				row[0] = freq.Coverage(species.Gap(size))
			}
			for j := 0; ok && j < len(orders); j++ {
				row[1+j] = measured.Diversity(orders[j], size)
			}
		}
		return nil
	}
}
