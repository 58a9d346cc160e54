package rarefaction

import (
	"context"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

// A ProfilePoint is one order of a diversity profile.
type ProfilePoint struct {
	Order float64 `json:"order"`
	// Diversity is the [Asymptote]. Its Observed is the sample's own diversity.
	Diversity unseen.Estimate `json:"diversity,omitzero"`
	// Completeness is that of coverage.Completeness, with an interval.
	Completeness unseen.Estimate `json:"completeness,omitzero"`
	Failure      *unseen.Failure `json:"failure,omitempty"`
}

// Profile is the community's diversity against the order, with the sample's
// completeness at each. A profile that falls steeply shows an uneven community,
// and one that lies above another at every order shows the more diverse one.
//
// The orders are those of Options.Orders, or else 0 to 2 in steps of 0.25. An
// order with no [Asymptote] has a Failure, which costs the others nothing. Below
// order 1 the estimates are lower bounds unless the sample is nearly complete, and the
// completeness is an upper bound. They warn where richness.Diagnose calls the bound loose,
// except that the diversity of order 0 is the Chao estimate just as it is.
//
// The values are those of iNEXT.3D's ObsAsy3D and iNEXT.4steps' Completeness, but
// their cost follows the number of distinct counts, not of individuals.
//
// The diversities are due to Chao and Jost (2015), and the completeness to Chao and
// others (2020).
func Profile(ctx context.Context, s unseen.Sample, opt *Options) ([]ProfilePoint, error) {
	o := check.Options(opt)
	if len(o.Orders) == 0 {
		o.Orders = []float64{0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2}
	}
	a, err := analyse(s, &o)
	if err != nil {
		return nil, err
	}
	plain, err := a.Profile(ctx)
	var points []ProfilePoint
	for _, p := range plain {
		points = append(points, ProfilePoint{p.Order, p.Diversity, p.Completeness, check.Failure(p.Err)})
	}
	return points, err
}

// Evenness says how equally common the species are, from 0 to 1. With D_q the
// [Diversity] of order q at the given coverage, it is
//
//	(D_q - 1)/(D_0 - 1)
//
// Richness depends on effort, so sites must be compared at one coverage. Order 0
// always gives 1. Where there is no more than one species at that coverage, it is
// unseen.ErrUndefined. Each replicate solves for its own size, as in [ByCoverage].
//
// It is the class E3 of iNEXT.4steps, and is due to Chao and Ricotta (2019).
func Evenness(ctx context.Context, s unseen.Sample, order, coverage float64, opt *Options) (unseen.Estimate, error) {
	if err := check.Fraction("coverage", coverage); err != nil {
		return unseen.Estimate{}, err
	}
	a, err := analyse(s, opt, 0, order)
	if err != nil {
		return unseen.Estimate{}, err
	}
	return a.Evenness(ctx, coverage)
}
