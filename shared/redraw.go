package shared

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/draw"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/tally"
)

// A cellVisitor is given the count of a species in a survey. The cells of one
// survey come together.
type cellVisitor func(survey, species int, count int64)

// eachCell visits the counts that were seen.
func (l lineup) eachCell(visit cellVisitor) {
	for j, s := range l.surveys {
		for i, species := range s.species {
			visit(j, int(species), s.counts[i])
		}
	}
}

// sorted puts the surveys in an order that depends only on their counts, so that
// the order in which they were given changes neither a sum nor a replicate.
func (l lineup) sorted() lineup {
	l.surveys = slices.SortedFunc(slices.Values(l.surveys), func(a, b linedUp) int {
		return cmp.Or(slices.Compare(a.species, b.species), slices.Compare(a.counts, b.counts))
	})
	return l
}

// pooled adds up the surveys' counts, which must be abundances.
func (l lineup) pooled() (unseen.Sample, error) {
	counts, total := make([]int64, l.species), int64(0)
	for _, s := range l.surveys {
		if total += s.list.Size; total < 0 {
			return unseen.Sample{}, fmt.Errorf("%w: the surveys together have more individuals than an int64 holds", unseen.ErrLimit)
		}
	}
	l.eachCell(func(_, species int, count int64) { counts[species] += count })
	return unseen.Sample(tally.Count(counts, tally.Abundance)), nil
}

// A region is the communities that the replicates of several surveys are drawn
// from. It lists the species seen anywhere, and those that the pooled sample
// missed. Each survey's own unseen species are some of the listed ones that it lacks.
type region struct {
	lineup
	listed      int64
	communities []*draw.Community
}

func newRegion(l lineup, pooled unseen.Sample) (r region, err error) {
	r = region{l, int64(l.species) + int64(min(draw.WholeUnseen(tally.Sample(pooled).List()), 1<<53)), make([]*draw.Community, len(l.surveys))}
	for _, s := range l.surveys {
		if int64(len(s.species)) == r.listed { // it lacks none, so the list needs more
			r.listed += int64(min(draw.WholeUnseen(s.list), 1<<53))
		}
	}
	for j, s := range l.surveys {
		if r.communities[j], err = draw.NewCommunity(s.list, pooled.Kind(), draw.Named(s.counts)); err != nil {
			return region{}, err
		}
		classes := r.communities[j].Classes
		if missed, lacks := &classes[len(classes)-1], float64(r.listed-int64(len(s.species))); missed.Weight > lacks {
			missed.Weight, missed.P = lacks, min(1, missed.P*missed.Weight/lacks)
		}
	}
	return r, nil
}

// A redrawer is one worker's source of replicates.
type redrawer struct {
	region
	sampler draw.Sampler
	swapped map[int64]int64 // what a shuffle of one survey's lacking species has moved
	numbers map[int64]int   // of the species that only this replicate has seen
}

func (r region) newRedrawer(done <-chan struct{}) *redrawer {
	return &redrawer{r, draw.Sampler{Done: done}, make(map[int64]int64), make(map[int64]int)}
}

// draw visits the cells of one replicate. Species that no real survey saw are
// numbered on from the lineup's, without gaps.
func (r *redrawer) draw(rng *rand.Rand, visit cellVisitor) {
	clear(r.numbers)
	for j, s := range r.surveys {
		if freq.Stopped(r.sampler.Done) {
			return
		}
		clear(r.swapped)
		lacks := r.listed - int64(len(s.species))
		for _, g := range r.sampler.Draw(rng, r.communities[j]) {
			switch count := freq.Whole(g.Count, s.list.Size); {
			case count == 0:
			case g.Class < len(s.species):
				visit(j, int(s.species[g.Class]), count)
			default:
				for range int(g.Species) {
					visit(j, r.number(s.lacking(r.pick(rng, lacks))), count)
					lacks--
				}
			}
		}
	}
}

// pick takes one of the ranks that are left, by a step of a Fisher–Yates shuffle.
func (r *redrawer) pick(rng *rand.Rand, left int64) int64 {
	at := func(i int64) int64 {
		if moved, ok := r.swapped[i]; ok {
			return moved
		}
		return i
	}
	i := rng.Int64N(left)
	rank := at(i)
	r.swapped[i] = at(left - 1)
	return rank
}

// lacking is the place in the list of the species with a rank among those that the
// survey lacks.
func (s linedUp) lacking(rank int64) int64 {
	return rank + int64(sort.Search(len(s.species), func(i int) bool { return int64(s.species[i])-int64(i) > rank }))
}

func (r *redrawer) number(place int64) int {
	if place < int64(r.species) {
		return int(place)
	}
	number, ok := r.numbers[place]
	if !ok {
		number = r.species + len(r.numbers)
		r.numbers[place] = number
	}
	return number
}

// grown lengthens a slice with zeros, if need be, to hold an index.
func grown[T any](s []T, index int) []T {
	if index < len(s) {
		return s
	}
	return append(s, make([]T, index+1-len(s))...)
}

// resample runs the bootstrap of the surveys together. pool gives their pooled sample.
func (l lineup) resample(ctx context.Context, pool func() (unseen.Sample, error), statistics int, opt bootstrap.Options,
	newWorker func(*redrawer) bootstrap.Replicate,
) (bootstrap.Result, error) {
	var r region
	if opt.Replicates != bootstrap.None {
		pooled, err := pool()
		if err == nil {
			r, err = newRegion(l, pooled)
		}
		if err != nil {
			return bootstrap.Result{}, err
		}
	}
	return bootstrap.Run(ctx, statistics, func() bootstrap.Replicate { return newWorker(r.newRedrawer(ctx.Done())) }, &opt)
}
