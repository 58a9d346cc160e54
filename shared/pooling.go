package shared

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/curve"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/hill"
	"github.com/unseen/unseen/internal/tally"
)

// This file makes the two samples of a partition, from the surveys and from each
// replicate of them.

// The two samples.
const (
	pooled = iota
	joint
)

var sampleNames = [2]string{"pooled", "joint"}

// A partition is checked surveys and options.
type partition struct {
	lineup
	plan              curve.Plan
	sites             float64
	smallest, largest int64 // of the surveys' sizes
	samples           [2]unseen.Sample
	analyses          [2]*curve.Analysis
	places            []place
	done              <-chan struct{}
}

// A place is a coverage, with ln(1 - coverage) as each sample knows it.
type place struct {
	coverage    float64
	logDeficits [2]float64
	asSampled   bool // both samples seem complete, and keep their own sizes
}

func newPartition(ctx context.Context, surveys []unseen.Survey, o PartitionOptions) (p *partition, err error) {
	if err := check.Context(ctx); err != nil {
		return nil, err
	}
	if len(o.Orders) == 0 {
		o.Orders = []float64{0, 1, 2}
	}
	p = &partition{sites: float64(len(surveys)), smallest: math.MaxInt64, done: ctx.Done()}
	if p.plan, err = (curve.Plan{Orders: o.Orders, Coverages: o.Coverages, Level: o.Level, Bootstrap: o.Bootstrap}).Checked(); err != nil {
		return nil, err
	}
	if p.lineup, err = lineUpSound(surveys, maxSurveys); err != nil {
		return nil, err
	}
	if surveys[0].Sample().Kind() == unseen.Abundance {
		p.samples[pooled], err = p.pooled()
	} else {
		p.samples[pooled], err = p.pooledUnits(surveys)
	}
	if err != nil {
		return nil, err
	}
	var cells []int64
	for _, s := range p.surveys {
		cells, p.smallest, p.largest = append(cells, s.counts...), min(p.smallest, s.list.Size), max(p.largest, s.list.Size)
	}
	p.lineup, p.samples[joint] = p.sorted(), unseen.Sample(tally.Count(cells, tally.Sample(p.samples[pooled]).Units()))
	for j, s := range p.samples {
		reference, err := curve.OfSample(s)
		if err != nil {
			return nil, err
		}
		p.analyses[j] = p.plan.Analyse(reference)
	}
	p.choosePlaces()
	return p, nil
}

func (p *partition) choosePlaces() {
	a, b := p.analyses[pooled].Species, p.analyses[joint].Species
	for _, coverage := range p.plan.Coverages {
		p.places = append(p.places, place{coverage: coverage, logDeficits: [2]float64{a.LogDeficitOf(coverage), b.LogDeficitOf(coverage)}})
	}
	if own := max(a.OwnLogDeficit(), b.OwnLogDeficit()); p.places == nil {
		p.places = []place{{freq.Coverage(own), [2]float64{own, own}, math.IsInf(own, -1)}}
	}
}

// pooledUnits counts, for each species, the numbers i for which some survey has it
// in its unit i.
func (l lineup) pooledUnits(surveys []unseen.Survey) (unseen.Sample, error) {
	units := surveys[0].Sample().Size()
	for j, s := range surveys {
		if tally.Survey(s).Records() == nil {
			return unseen.Sample{}, fmt.Errorf("%w: surveys[%d] has no per-unit records, which are needed to pool incidence data; "+
				"make it with unseen.NewUnitSurvey, or from a table", unseen.ErrInvalid, j)
		}
		if size := s.Sample().Size(); size != units {
			return unseen.Sample{}, fmt.Errorf("%w: surveys[%d] has %d sampling units, but surveys[0] has %d; "+
				"units are pooled by their position, so every survey needs equally many", unseen.ErrInvalid, j, size, units)
		}
	}
	counts, lastUnit := make([]int64, l.species), make([]int64, l.species)
	for unit := range units {
		for j, s := range surveys {
			for _, i := range tally.Survey(s).Records()[unit] {
				if species := l.surveys[j].species[i]; lastUnit[species] <= unit {
					counts[species], lastUnit[species] = counts[species]+1, unit+1
				}
			}
		}
	}
	return unseen.Sample(tally.Count(counts, units)), nil
}

// A replicateSample is the pooled or the joint sample of a replicate.
type replicateSample struct {
	collector  freq.Collector
	list       freq.List
	curve      freq.Curve
	estimators []hill.Estimator
}

// newReplicate makes a worker, which writes the parts of each row in turn.
func (p *partition) newReplicate(source *redrawer) bootstrap.Replicate {
	var samples [2]replicateSample
	for j := range samples {
		samples[j].estimators = p.plan.NewEstimators()
	}
	var counts []int64
	size, incidence := p.samples[pooled].Size(), p.samples[pooled].Kind() == unseen.Incidence
	return func(rng *rand.Rand, out []float64) error {
		counts = counts[:0]
		source.draw(rng, func(_, species int, count int64) {
			samples[joint].collector.Add(count, 1)
			if counts = grown(counts, species); incidence && counts[species] > 0 {
				counts[species] = source.sampler.Union(rng, size, counts[species], count)
			} else {
				counts[species] += count
			}
		})
		for _, count := range counts {
			samples[pooled].collector.Add(count, 1)
		}
		for j := range samples {
			samples[j].collector.Fill(&samples[j].list, size, p.done)
		}
		if samples[pooled].list.Observed > 0 && !freq.Stopped(p.done) {
			p.evaluate(&samples, out)
		}
		return nil
	}
}

func (p *partition) evaluate(samples *[2]replicateSample, out []float64) {
	for j := range samples {
		s := &samples[j]
		s.curve.Reset(&s.list)
		for _, estimator := range s.estimators {
			estimator.Reset(&s.curve)
		}
	}
	for k, at := range p.places {
		sizes, reached := [2]float64{}, true
		for j := range samples {
			if sizes[j] = float64(samples[j].list.Size); !at.asSampled && reached {
				sizes[j], reached = samples[j].curve.SizeFor(at.logDeficits[j], sizes[j]/2)
			}
		}
		for i := 0; i < len(p.plan.Orders) && reached && !freq.Stopped(p.done); i++ {
			s := split{samples[pooled].estimators[i].At(sizes[pooled]), samples[joint].estimators[i].At(sizes[joint]), p.sites, p.plan.Orders[i]}
			for j, part := range parts {
				out[(i*len(p.places)+k)*len(parts)+j] = part.value(s)
			}
		}
	}
}
