package shared

import (
	"context"
	"fmt"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/infer"
)

// PartitionOptions adjust [Partition].
type PartitionOptions struct {
	// Orders are the Hill orders, from 0 to 10. The default is 0, 1 and 2.
	Orders []float64
	// Coverages are those at which the diversities are taken. The default is the
	// highest that needs no extrapolation.
	Coverages []float64
	// Level is the confidence level of the intervals. The default is 0.95.
	Level float64
	// Bootstrap controls resampling.
	Bootstrap bootstrap.Options
}

// Components are the parts of the diversity of N sites, for one order at one
// coverage. The Observed field of each estimate is its value without any correction.
type Components struct {
	Order    float64 `json:"order"`
	Coverage float64 `json:"coverage"`

	Gamma unseen.Estimate `json:"gamma,omitzero"` // the diversity of the sites together
	Alpha unseen.Estimate `json:"alpha,omitzero"` // that of one site, on average
	Beta  unseen.Estimate `json:"beta,omitzero"`  // the effective number of distinct sites, from 1 to N

	// The four dissimilarities rescale Beta to run from 0, for identical sites, to 1,
	// for sites with nothing in common.

	// SorensenNonOverlap is the share of one site's species that are not shared.
	SorensenNonOverlap unseen.Estimate `json:"sorensenNonOverlap,omitzero"`
	// JaccardNonOverlap is the share of all the species that are not shared.
	JaccardNonOverlap unseen.Estimate `json:"jaccardNonOverlap,omitzero"`
	// SorensenTurnover is the turnover of species relative to alpha.
	SorensenTurnover unseen.Estimate `json:"sorensenTurnover,omitzero"`
	// JaccardTurnover is the turnover of species relative to gamma.
	JaccardTurnover unseen.Estimate `json:"jaccardTurnover,omitzero"`

	// Failure is set, and the estimates are zero, if this order has no value at this
	// coverage.
	Failure *unseen.Failure `json:"failure,omitempty"`
}

// Partition splits the diversity of N sites into alpha and beta, at equal coverage.
// Beta diversity as observed is too high, because a species that was merely missed
// at a site looks like one that is absent; bringing alpha and gamma to one coverage
// removes most of that bias. The results are sorted by order, and then by coverage.
//
// The surveys make a pooled sample, and a joint one in which each species of each
// survey counts as a species of its own. Each is rarefied or extrapolated to the
// coverage by its own curve. With q the order,
//
//	γ = the pooled diversity,  α = the joint diversity/N,  β = γ/α, within 1 and N
//	Sørensen non-overlap = (β^(1-q) - 1)/(N^(1-q) - 1)
//	Jaccard non-overlap  = (β^(q-1) - 1)/(N^(q-1) - 1)
//	Sørensen turnover    = (β - 1)/(N - 1)
//	Jaccard turnover     = (1 - 1/β)/(1 - 1/N)
//
// At order 1, both non-overlaps are ln β/ln N. The default coverage is the smaller
// of the two samples' own. Where that is 1, they are taken as they stand.
//
// The partition compares absolute counts, so equal communities that were sampled
// with unequal effort have β above 1, and γ leans towards the larger surveys. It warns
// where one survey is more than one and a half times the size of another; use
// [Morisita] there. It also warns where a survey's coverage is under one half.
//
// It takes 2 to 10,000 surveys of one kind. Incidence surveys need per-unit records
// of equally many units, because unit i of one is pooled with unit i of the others,
// as when plots are revisited. Pooling counts a species once in a unit, so it flattens the
// widespread species: independent surveys of one community then have a β above 1, and
// more so at higher orders. If your units are not paired, use [Jaccard] or [Sorensen].
//
// Each interval is Value ± z·SE, within the range of its quantity. A replicate
// redraws each survey from its own assemblage. Its unseen species are picked at
// random among those that the survey lacks, whether they were seen in another
// survey or estimated for the pooled sample. docs/accuracy.md says where these
// intervals fall short.
//
// The method is that of Chao and others (2023), Ecological Monographs 93, e1588,
// and of their package iNEXT.beta3D.
func Partition(ctx context.Context, surveys []unseen.Survey, opt *PartitionOptions) ([]Components, error) {
	p, err := newPartition(ctx, surveys, check.Options(opt))
	if err != nil {
		return nil, err
	}
	rows := make([]Components, 0, len(p.plan.Orders)*len(p.places))
	for i := range p.plan.Orders {
		for _, at := range p.places {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			rows = append(rows, p.components(i, at))
		}
	}
	r, err := p.resample(ctx, func() (unseen.Sample, error) { return p.samples[pooled], nil }, len(rows)*len(parts), p.plan.Bootstrap, p.newReplicate)
	if err != nil {
		return nil, err
	}
	for i := range rows {
		for j, part := range parts {
			if rows[i].Failure == nil {
				p.plan.Confidence().Bootstrap(part.of(&rows[i]), r.Values[i*len(parts)+j], r.Replicates, infer.Normal, part.within(p.sites))
			}
		}
	}
	return rows, nil
}

// A split is the pooled and the joint diversity of so many sites, for an order.
type split struct{ pooled, joint, sites, order float64 }

func (s split) beta() float64 { return min(max(s.sites*(s.pooled/s.joint), 1), s.sites) }

// rescaled is (β^power - 1)/(N^power - 1).
func (s split) rescaled(power float64) float64 {
	logBeta, logSites := math.Log(s.beta()), math.Log(s.sites)
	if power == 0 {
		return logBeta / logSites
	}
	return math.Abs(math.Expm1(power*logBeta) / math.Expm1(power*logSites))
}

func positive(float64) infer.Range   { return infer.From(0) }
func proportion(float64) infer.Range { return infer.Proportion() }

// parts lists the estimates of Components.
var parts = [...]struct {
	name   string
	of     func(*Components) *unseen.Estimate
	value  func(split) float64
	within func(sites float64) infer.Range
}{
	{"Gamma", func(c *Components) *unseen.Estimate { return &c.Gamma }, func(s split) float64 { return s.pooled }, positive},
	{"Alpha", func(c *Components) *unseen.Estimate { return &c.Alpha }, func(s split) float64 { return s.joint / s.sites }, positive},
	{"Beta", func(c *Components) *unseen.Estimate { return &c.Beta }, split.beta, func(sites float64) infer.Range { return infer.Range{Lo: 1, Hi: sites} }},
	{"Sorensen non-overlap", func(c *Components) *unseen.Estimate { return &c.SorensenNonOverlap }, func(s split) float64 { return s.rescaled(1 - s.order) }, proportion},
	{"Jaccard non-overlap", func(c *Components) *unseen.Estimate { return &c.JaccardNonOverlap }, func(s split) float64 { return s.rescaled(s.order - 1) }, proportion},
	{"Sorensen turnover", func(c *Components) *unseen.Estimate { return &c.SorensenTurnover }, func(s split) float64 { return s.rescaled(1) }, proportion},
	{"Jaccard turnover", func(c *Components) *unseen.Estimate { return &c.JaccardTurnover }, func(s split) float64 { return s.rescaled(-1) }, proportion},
}

// components gives the point estimates of order number i at a place.
func (p *partition) components(i int, at place) Components {
	c := Components{Order: p.plan.Orders[i], Coverage: at.coverage}
	var e [2]unseen.Estimate
	for j, a := range p.analyses {
		var err error
		if at.asSampled {
			e[j], err = a.Diversity(i, float64(a.Species.Size))
			infer.WarnSingletons(&e[j], a.Species)
		} else {
			e[j], err = a.AtLogDeficit(i, at.logDeficits[j])
		}
		if err != nil {
			c.Failure = check.Failure(fmt.Errorf("the %s sample: %w", sampleNames[j], err))
			return c
		}
	}
	seen, estimated := split{e[pooled].Observed, e[joint].Observed, p.sites, c.Order}, split{e[pooled].Value, e[joint].Value, p.sites, c.Order}
	for k, part := range parts {
		estimate := part.of(&c)
		*estimate = infer.Point(fmt.Sprintf("%s of order %v", part.name, c.Order), part.value(seen), part.value(estimated))
		for j := range e {
			// Gamma and alpha each rest on one sample, and the others on both.
			if k != j && k < len(e) {
				continue
			}
			for _, w := range e[j].Warnings {
				if w.Code == unseen.WarnNoSingletons && p.samples[joint].F(1) > 0 {
					w.Message = "no species was seen just once, so the region's species seem all to have been found; if that is not plausible, gamma and beta are too low"
				}
				infer.Warn(estimate, w.Code, fmt.Sprintf("in the %s sample, %s", sampleNames[j], w.Message))
			}
		}
		p.warnEffort(estimate)
		if k != pooled {
			warnSparse(estimate, p.lists())
		}
	}
	return c
}

func (p *partition) warnEffort(e *unseen.Estimate) {
	if float64(p.largest) > 1.5*float64(p.smallest) {
		infer.Warn(e, unseen.WarnUnequalEffort, fmt.Sprintf("the surveys have from %d to %d individuals, so the partition gives the larger ones more weight, and counts that as a difference between the sites; "+
			"if it comes from unequal effort, such as sequencing depth, use Morisita instead", p.smallest, p.largest))
	}
}
