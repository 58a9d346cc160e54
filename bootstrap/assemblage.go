package bootstrap

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/draw"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/tally"
)

// An Assemblage is the estimated community behind a sample, its unseen species
// included. Goroutines can share it.
type Assemblage struct {
	community *draw.Community
	scratch   sync.Pool
}

type scratch struct {
	sampler draw.Sampler
	list    freq.List
}

// NewAssemblage estimates the community that s came from.
//
// Resampling only the species seen would lose singletons in every replicate.
// So the assemblage has ⌈f0⌉ more species, which share equally the probability
// that the sample's coverage leaves over, and a species seen k times gets
// (k/n)(1 - τ(1 - k/n)^n), with τ such that the probabilities add up. iNEXT
// uses the same assemblage.
//
// A sample whose total is above 2^50 is unseen.ErrLimit.
//
// See Chao and Colwell (2017), section 3.3, equations (8a) and (8b).
func NewAssemblage(s unseen.Sample) (*Assemblage, error) {
	l, err := check.Sample(s)
	if err != nil {
		return nil, err
	}
	community, err := draw.NewCommunity(l, s.Kind(), draw.Assemblage)
	if err != nil {
		return nil, err
	}
	return &Assemblage{community: community}, nil
}

// Draw returns a new sample of the original's kind and size: multinomial for
// abundance data, binomial for each species for incidence data. An incidence
// sample can come out empty.
//
// With a nil rng, or an Assemblage that NewAssemblage did not make, it returns
// the zero Sample.
func (a *Assemblage) Draw(rng *rand.Rand) unseen.Sample {
	if a == nil || a.community == nil || rng == nil {
		return unseen.Sample{}
	}
	return a.draw(rng, nil)
}

// draw gives up, with a sample of no meaning, once done is closed.
func (a *Assemblage) draw(rng *rand.Rand, done <-chan struct{}) unseen.Sample {
	s, ok := a.scratch.Get().(*scratch)
	if !ok {
		s = new(scratch)
	}
	defer a.scratch.Put(s)
	s.sampler.Done = done
	s.sampler.Fill(rng, a.community, &s.list)
	species := make([]int64, len(s.list.Weights))
	for i, w := range s.list.Weights {
		species[i] = int64(w)
	}
	units := int64(tally.Abundance)
	if a.community.Incidence {
		units = a.community.Size
	}
	return unseen.Sample(tally.NewSample(slices.Clone(s.list.Counts), species, units))
}
