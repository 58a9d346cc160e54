package shared

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/draw"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// Jaccard is the similarity of two communities, from 0 to 1, adjusted for the
// shared species that the samples missed. It weighs species by their counts, so
// it is not the classic ratio of numbers of species:
//
//	uv/(u + v - uv)
//	u = min(1, (Σ X + K_b f+1/(2 max(f+2, 1)) Σ X·[Y=1])/U_a)
//
// Here u estimates the share of community a that belongs to shared species, and
// v is its mirror image. The sums run over the shared species, with the counts X
// in a and Y in b; f+1 and f+2 of them have Y = 1 and Y = 2. Observed is the
// index without the adjustment. For abundance data, vegan's
// vegdist(method = "chao") is one minus this.
//
// The interval is Value ± z·SE, within 0 and 1. A replicate redraws each survey
// from its own bootstrap.Assemblage, the species seen keeping their names.
// Where either survey's coverage is under 0.9, the index is biased low and its
// interval often misses, so the estimate warns.
//
// The index is due to Chao, Chazdon, Colwell and Shen (2005), Ecology Letters 8,
// 148–159.
func Jaccard(ctx context.Context, a, b unseen.Survey, opt *Options) (unseen.Estimate, error) {
	return similarity(ctx, "Jaccard", a, b, opt, jaccard)
}

func jaccard(u, v float64) float64 { return u * v / (u + v - u*v) }

// Sorensen is 2uv/(u + v), with the u and v of [Jaccard], and otherwise the same.
func Sorensen(ctx context.Context, a, b unseen.Survey, opt *Options) (unseen.Estimate, error) {
	return similarity(ctx, "Sorensen", a, b, opt, sorensen)
}

func sorensen(u, v float64) float64 { return 2 * u * v / (u + v) }

// A side is one survey as the similarities see it.
type side struct {
	counts   []float64 // of the species that the two surveys share
	total, k float64
}

// sharedSums are sums over the species that a survey x shares with a survey y.
type sharedSums struct {
	seen           float64 // x's counts
	f1, f2         float64 // how many of the species y saw once, and twice
	withSingletons float64 // x's counts of those that y saw once
}

// adjusted is u, the share of x's community that belongs to shared species, given
// x's total and y's factor K.
func (s sharedSums) adjusted(total, k float64) float64 {
	return min(1, (s.seen+k*s.f1/(2*max(s.f2, 1))*s.withSingletons)/total)
}

// shares is the part of x that belongs to species also in y, as seen and as
// adjusted.
func shares(x, y side) (seen, adjusted float64) {
	var s sharedSums
	for i, count := range x.counts {
		if count == 0 || y.counts[i] == 0 {
			continue
		}
		s.seen += count
		switch y.counts[i] {
		case 1:
			s.f1, s.withSingletons = s.f1+1, s.withSingletons+count
		case 2:
			s.f2++
		}
	}
	return min(1, s.seen/x.total), s.adjusted(x.total, y.k)
}

// A shareIndex makes a similarity of the shares of two communities.
type shareIndex func(u, v float64) float64

// of is 0 where nothing is shared, and NaN for the share of an empty side.
func (index shareIndex) of(u, v float64) float64 {
	if u+v == 0 {
		return 0
	}
	return min(1, index(u, v))
}

// indexes applies an index to the shares, as seen and as adjusted.
func indexes(x, y side, index shareIndex) (seen, adjusted float64) {
	u0, u := shares(x, y)
	v0, v := shares(y, x)
	return index.of(u0, v0), index.of(u, v)
}

func (o overlap) sides() (sides [2]side) {
	for j, l := range o.lists {
		sides[j] = side{make([]float64, len(o.counts[j])), l.Total, l.K()}
		for i, k := range o.counts[j] {
			sides[j].counts[i] = float64(k)
		}
	}
	return sides
}

func similarity(ctx context.Context, method string, a, b unseen.Survey, opt *Options, index shareIndex) (unseen.Estimate, error) {
	o, err := newOverlap([]unseen.Survey{a, b}, opt)
	if err != nil {
		return unseen.Estimate{}, err
	}
	// A fixed order of drawing makes even the interval symmetric in a and b.
	if x, y := o.lists[0], o.lists[1]; cmp.Or(cmp.Compare(x.Size, y.Size), slices.Compare(o.counts[0], o.counts[1]),
		slices.Compare(x.Counts, y.Counts), slices.Compare(x.Weights, y.Weights)) > 0 {
		slices.Reverse(o.lists)
		slices.Reverse(o.counts)
	}
	var communities [2]*draw.Community
	for j := range communities {
		if communities[j], err = draw.NewCommunity(o.lists[j], a.Sample().Kind(), draw.Named(o.counts[j])); err != nil {
			return unseen.Estimate{}, err
		}
	}
	r, err := bootstrap.Run(ctx, 1, func() bootstrap.Replicate {
		sampler := draw.Sampler{Done: ctx.Done()}
		sides := o.sides()
		return func(rng *rand.Rand, out []float64) error {
			for j := range sides {
				sides[j].fill(sampler.Draw(rng, communities[j]))
			}
			_, out[0] = indexes(sides[0], sides[1], index)
			return nil
		}
	}, &o.Bootstrap)
	if err != nil {
		return unseen.Estimate{}, err
	}
	sides := o.sides()
	seen, adjusted := indexes(sides[0], sides[1], index)
	e := infer.Point(method, seen, adjusted)
	o.confidence.Bootstrap(&e, r.Values[0], r.Replicates, infer.Normal, infer.Proportion())
	if o.observed() == 0 {
		warnNoneShared(&e)
	}
	warnSingletons(&e, o.lists)
	warnThin(&e, o.lists)
	return e, nil
}

// warnThin warns where the surveys are too incomplete for Jaccard and Sorensen.
func warnThin(e *unseen.Estimate, lists []*freq.List) {
	warnCoverage(e, lists, 0.9, "this similarity is too low, and its interval often misses the truth, so read it as a lower bound or sample more")
}

// warnSparse warns where the surveys are too incomplete for Morisita and Partition.
func warnSparse(e *unseen.Estimate, lists []*freq.List) {
	warnCoverage(e, lists, 0.5, "the estimate rests on very few species that were seen twice, and can be anywhere in its range, so sample more")
}

func warnCoverage(e *unseen.Estimate, lists []*freq.List, enough float64, consequence string) {
	lowest := 1.0
	for _, l := range lists {
		lowest = min(lowest, freq.Coverage(l.OwnLogDeficit()))
	}
	if lowest < enough {
		infer.Warn(e, unseen.WarnLowCoverage, fmt.Sprintf("a survey has a coverage of only %.1f%%; below %.0f%% %s", math.Floor(1000*lowest)/10, 100*enough, consequence))
	}
}

func (s *side) fill(groups []draw.Group) {
	s.total = 0
	for _, g := range groups {
		if s.total += g.Count * g.Species; g.Class < len(s.counts) {
			s.counts[g.Class] = g.Count
		}
	}
}
