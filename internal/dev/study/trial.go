package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/dev/design"
	"github.com/unseen/unseen/richness"
)

// What a trial records of each estimate.
const (
	truth = iota
	deviation
	reportedSE
	covered
	warned
	width
	lowerHolds // the lower limit is not above the truth
	silentMiss // the upper limit is below the truth, and Diagnose calls no sample loose
	rejects    // Difference has P under 0.05
	measures
)

// A trial is one simulated data set, and the record of its estimates.
type trial struct {
	ctx    context.Context
	rng    *rand.Rand
	rows   []row
	values []float64
	err    error

	interval string // the kind that the rows being recorded have, if there is a choice
	loose    *bool  // what Diagnose said, if the rows being recorded are lower bounds
}

// printed is what a paper gives for a row. A figure that it lacks is 0.
type printed struct {
	mean, se, reportedSE, covers float64
	trials                       float64
	step                         float64 // of the last digit of mean
}

// record returns the function that takes an estimator's results.
func (t *trial) record(estimator string, want float64, paper printed) func(unseen.Estimate, error) {
	return func(e unseen.Estimate, err error) {
		t.rows = append(t.rows, row{estimator: estimator, interval: t.interval, paper: paper})
		if err != nil || e.Level == 0 {
			if t.values = append(t.values, slices.Repeat([]float64{math.NaN()}, measures)...); !errors.Is(err, unseen.ErrUndefined) {
				t.check(err)
			}
			return
		}
		// The truth is computed too, and must not miss by a rounding.
		slack := 1e-9 * want
		t.values = append(t.values, want, e.Value-want, e.SE, flagged(e.Lower-slack <= want && want <= e.Upper+slack), flagged(len(e.Warnings) > 0),
			e.Upper-e.Lower, flagged(e.Lower-slack <= want), math.NaN(), math.NaN())
		if t.loose != nil {
			t.set(silentMiss, flagged(e.Upper+slack < want && !*t.loose))
		}
	}
}

// recordBoth is record, with a second row for the value without its correction.
func (t *trial) recordBoth(estimator string, want float64) func(unseen.Estimate, error) {
	return func(e unseen.Estimate, err error) {
		t.record(estimator, want, printed{})(e, err)
		e.Value = e.Observed
		t.record(estimator+", uncorrected", want, printed{})(e, err)
		for measure := reportedSE; measure < measures; measure++ {
			t.set(measure, math.NaN())
		}
	}
}

// set changes a measure of the row last recorded.
func (t *trial) set(measure int, value float64) { t.values[len(t.values)-measures+measure] = value }

// diagnose makes the rows that follow count the misses that Diagnose does not flag.
func (t *trial) diagnose(samples ...unseen.Sample) {
	t.loose = new(false)
	for _, s := range samples {
		d, err := richness.Diagnose(s, nil)
		*t.loose = *t.loose || d.Loose || err != nil
	}
}

// failed converts the failure of a row in a batch, which may be nil.
func failed(f *unseen.Failure) error {
	if f == nil {
		return nil
	}
	return f
}

func flagged(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func (t *trial) check(err error) { t.err = cmp.Or(t.err, err) }

// resampling has the default number of replicates. The trials are parallel
// already.
func (t *trial) resampling() bootstrap.Options {
	return bootstrap.Options{Seed: t.rng.Uint64(), Workers: 1}
}

func (t *trial) draw(c design.Community, size int) unseen.Survey {
	return t.drawSharing([]design.Community{c}, size, len(c.P))[0]
}

// drawSharing surveys communities that have their first species in common.
func (t *trial) drawSharing(communities []design.Community, size, shared int) (surveys []unseen.Survey) {
	for i, c := range communities {
		s, err := c.Draw(t.rng, size, shared, string(rune('a'+i)))
		t.check(err)
		surveys = append(surveys, s)
	}
	return surveys
}
