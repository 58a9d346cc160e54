package main

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/dev/design"
	"github.com/unseen/unseen/shared"
)

// A landscape is sites whose first species are in common, and the sizes at which they
// are sampled.
type landscape struct {
	name   string
	sites  []design.Community
	common int
	sizes  []int
}

// reshuffled gives so many sites the community's abundances, each in an order of its own.
func reshuffled(c design.Community, sites int) (all []design.Community) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range sites {
		site := design.Community{P: slices.Clone(c.P), Incidence: c.Incidence}
		rng.Shuffle(len(site.P), reflect.Swapper(site.P))
		all = append(all, site)
	}
	return all
}

func landscapes() (all []landscape) {
	add := func(name string, sites []design.Community, common int, coverage float64) {
		all = append(all, landscape{fmt.Sprint(name, ", ", coverage), sites, common, slices.Repeat([]int{sites[0].SizeFor(coverage)}, len(sites))})
	}
	usual, rich := design.LogNormal(200), design.LogNormalWith(1000, 2)
	for _, coverage := range []float64{0.8, 0.95} {
		add("2 identical sites", []design.Community{usual, usual}, 200, coverage)
		add("2 sites, half shared", reshuffled(usual, 2), 100, coverage)
	}
	add("5 sites, half shared", reshuffled(usual, 5), 100, 0.8)
	add("2 incidence sites, half shared", reshuffled(detection(nil, 4), 2), 100, 0.8)
	for _, coverage := range []float64{0.5, 0.7} {
		add("2 thin samples of one rich, uneven site", []design.Community{rich, rich}, 1000, coverage)
	}
	add("2 rich, uneven sites, half shared", reshuffled(rich, 2), 500, 0.7)
	add("2 sites, half shared, effort 1 to 5", reshuffled(usual, 2), 100, 0.8)
	all[len(all)-1].sizes[1] *= 5
	return all
}

// pooledAndJoint are the communities behind the two samples of a partition, at equal effort.
func (l landscape) pooledAndJoint() (pooled, joint design.Community) {
	incidence := l.sites[0].Incidence
	pooled, joint = design.Community{P: make([]float64, l.common), Incidence: incidence}, design.Community{Incidence: incidence}
	for _, site := range l.sites {
		for i, p := range site.P {
			if !incidence {
				p /= float64(len(l.sites))
			}
			switch joint.P = append(joint.P, p); {
			case i >= l.common:
				pooled.P = append(pooled.P, p)
			case incidence:
				pooled.P[i] += p * (1 - pooled.P[i])
			default:
				pooled.P[i] += p
			}
		}
	}
	return pooled, joint
}

// atCoverage interpolates the diversity between the sizes around a coverage.
func atCoverage(c design.Community, order, coverage float64) float64 {
	size := c.SizeFor(coverage)
	share := (c.Coverage(size) - coverage) / (c.Coverage(size) - c.Coverage(size-2))
	return share*c.Diversity(order, size-2) + (1-share)*c.Diversity(order, size)
}

func (l landscape) morisita() float64 {
	var between, within float64
	for i, a := range l.sites {
		within += floats.Dot(a.P, a.P)
		for _, b := range l.sites[:i] {
			between += 2 * floats.Dot(a.P[:l.common], b.P[:l.common])
		}
	}
	return between / (float64(len(l.sites)-1) * within)
}

// turnover takes each partition at the coverage that the first site's sample is
// expected to have.
func turnover() (all []scenario) {
	for _, l := range landscapes() {
		coverage, sites := l.sites[0].Coverage(l.sizes[0]), float64(len(l.sites))
		truths := sync.OnceValue(func() (truths [3][2]float64) {
			pooled, joint := l.pooledAndJoint()
			for order := range truths {
				truths[order] = [2]float64{atCoverage(pooled, float64(order), coverage), atCoverage(joint, float64(order), coverage) / sites}
			}
			return truths
		})
		all = append(all, scenario{l.name, func(t *trial) {
			var surveys []unseen.Survey
			for i, site := range l.sites {
				s, err := site.Draw(t.rng, l.sizes[i], l.common, string(rune('a'+i)))
				t.check(err)
				surveys = append(surveys, s)
			}
			rows, err := shared.Partition(t.ctx, surveys, &shared.PartitionOptions{Coverages: []float64{coverage}, Bootstrap: t.resampling()})
			t.check(err)
			for order, c := range rows {
				gamma, alpha := truths()[order][0], truths()[order][1]
				t.record(fmt.Sprint("gamma ", order), gamma, printed{})(c.Gamma, failed(c.Failure))
				t.record(fmt.Sprint("alpha ", order), alpha, printed{})(c.Alpha, failed(c.Failure))
				t.recordBoth(fmt.Sprint("beta ", order), max(1, gamma/alpha))(c.Beta, failed(c.Failure))
			}
			if !l.sites[0].Incidence {
				t.recordBoth("Morisita", l.morisita())(shared.Morisita(t.ctx, surveys, &shared.Options{Bootstrap: t.resampling()}))
			}
			if len(surveys) == 2 {
				t.similarities(l.sites, surveys, l.common)
			}
		}})
	}
	return all
}
