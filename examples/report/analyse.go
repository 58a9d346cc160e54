package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/coverage"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/rarefaction"
	"github.com/unseen/unseen/richness"
	"github.com/unseen/unseen/shared"
)

type report struct {
	Title      string                  `json:"title"`
	Notes      []string                `json:"notes,omitempty"`
	Sites      []site                  `json:"sites"`
	Comparison *rarefaction.Comparison `json:"comparison,omitempty"`
	Shared     *shared.BoundResult     `json:"shared,omitempty"`

	tree *phylo.Tree
}

type site struct {
	Name     string            `json:"name"`
	Sample   unseen.Sample     `json:"sample"`
	Problem  string            `json:"problem,omitempty"` // why it has no estimates
	Coverage float64           `json:"coverage"`
	Richness []richness.Row    `json:"richness,omitempty"`
	Effort   []effort          `json:"effort,omitempty"`
	PD       *phylo.ChaoResult `json:"pd,omitempty"`

	survey unseen.Survey
}

// An effort is the further size that reaches a fraction of the Chao estimate.
type effort struct {
	Fraction float64 `json:"fraction"`
	More     float64 `json:"more"`
}

var orders = []float64{0, 1, 2}

func analyse(ctx context.Context, c config, p *progress) (r *report, err error) {
	r = new(report)
	if err := r.load(c, p); err != nil {
		return nil, err
	}
	if c.tree != "" {
		if c.layout == "frequencies" {
			return nil, errors.New("-tree needs the species' names, and frequencies have none")
		}
		if r.tree, err = loadTree(c); err != nil {
			return nil, err
		}
	}
	var samples []unseen.Sample
	for i := range r.Sites {
		s := &r.Sites[i]
		p.show("estimating", int64(i), int64(len(r.Sites)))
		// One empty site must not cost the others their results.
		if err := s.estimate(ctx, c, r.tree); errors.Is(err, unseen.ErrUndefined) {
			s.Problem = err.Error()
		} else if err != nil {
			return nil, fmt.Errorf("site %s: %w", s.Name, err)
		}
		samples = append(samples, s.Sample)
	}
	usable := r.usable()
	if len(usable) == 0 {
		return nil, fmt.Errorf("site %s: %s", r.Sites[0].Name, r.Sites[0].Problem)
	}
	if len(usable) == 1 {
		return r, nil
	}
	opt := &rarefaction.Options{Orders: orders, Bootstrap: c.bootstrap}
	opt.Bootstrap.Progress = func(done, total int) { p.show("comparing", int64(done), int64(total)) }
	comparison, err := rarefaction.Compare(ctx, samples, opt)
	if r.Comparison = &comparison; err != nil || c.layout == "frequencies" {
		return r, err
	}
	return r, r.share(usable)
}

func (r *report) usable() []site {
	return slices.DeleteFunc(slices.Clone(r.Sites), func(s site) bool { return s.Problem != "" })
}

func (s *site) estimate(ctx context.Context, c config, tree *phylo.Tree) (err error) {
	if s.Coverage, err = coverage.Of(s.Sample); err != nil {
		return err
	}
	if s.Richness, err = richness.All(s.Sample, nil); err != nil {
		return err
	}
	for _, fraction := range []float64{0.9, 0.95, 1} {
		more, err := coverage.Effort(s.Sample, fraction)
		if err != nil {
			return err
		}
		s.Effort = append(s.Effort, effort{fraction, more})
	}
	if tree == nil {
		return nil
	}
	pd, err := phylo.ChaoPD(ctx, tree, s.survey, &phylo.Options{Options: rarefaction.Options{Bootstrap: c.bootstrap}, DropMissing: c.dropMissing})
	if err == nil {
		s.PD = &pd
	}
	return err
}

func (r *report) share(sites []site) error {
	var surveys []unseen.Survey
	for _, s := range sites {
		surveys = append(surveys, s.survey)
	}
	bound, err := shared.SharedLowerBound(surveys, nil)
	if errors.Is(err, unseen.ErrLimit) {
		r.Notes = append(r.Notes, "shared species were not estimated: "+err.Error())
		return nil
	}
	r.Shared = &bound
	return err
}
