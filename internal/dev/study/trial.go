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
)

// What a trial records of each estimate.
const (
	truth = iota
	deviation
	reportedSE
	covered
	warned
	measures
)

// A trial is one simulated data set, and the record of its estimates.
type trial struct {
	ctx    context.Context
	rng    *rand.Rand
	rows   []row
	values []float64
	err    error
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
		t.rows = append(t.rows, row{estimator: estimator, paper: paper})
		if err != nil || e.Level == 0 {
			if t.values = append(t.values, slices.Repeat([]float64{math.NaN()}, measures)...); !errors.Is(err, unseen.ErrUndefined) {
				t.check(err)
			}
			return
		}
		// The truth is computed too, and must not miss by a rounding.
		slack := 1e-9 * want
		t.values = append(t.values, want, e.Value-want, e.SE, flagged(e.Lower-slack <= want && want <= e.Upper+slack), flagged(len(e.Warnings) > 0))
	}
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
