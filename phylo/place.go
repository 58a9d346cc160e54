package phylo

import (
	"fmt"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/curve"
	"github.com/unseen/unseen/internal/freq"
)

// A placement is a survey laid on a tree.
type placement struct {
	match
	plan curve.Plan
	pd   float64
	span span // only if asked for
}

func place(t *Tree, s unseen.Survey, opt *Options, withSpan bool) (p placement, err error) {
	o := check.Options(opt)
	if err := t.check(); err != nil {
		return placement{}, err
	}
	if p.plan, err = curve.NewPlan(curve.Options(o.Options)); err != nil {
		return placement{}, err
	}
	switch order := p.plan.Orders[len(p.plan.Orders)-1]; {
	case order != 0:
		return placement{}, fmt.Errorf("%w: PD has only order 0, not %v", unseen.ErrInvalid, order)
	case o.Depth != 0 && o.FromAncestor:
		return placement{}, fmt.Errorf("%w: set only one of Depth and FromAncestor", unseen.ErrInvalid)
	// Summed lengths carry rounding, so the tree's depth as printed must pass.
	case o.Depth != 0 && !(o.Depth >= t.depth*(1-1e-9) && o.Depth <= maxLength):
		return placement{}, fmt.Errorf("%w: Depth %v must be finite, and at least the tree's own, %v", unseen.ErrInvalid, o.Depth, t.depth)
	case s.Sample().Observed() == 0:
		_, err := check.Sample(s.Sample())
		return placement{}, err
	}
	if p.match, err = t.match(s, o.DropMissing); err != nil {
		return placement{}, err
	}
	w := t.spanner()
	defer w.release()
	crown, stem, err := w.mark(p.match)
	if err != nil {
		return placement{}, err
	}
	if stem += max(0, o.Depth-t.depth); o.FromAncestor {
		stem = 0
	}
	if p.pd = crown + stem; withSpan {
		p.span = w.span(p.tips, stem)
	}
	return p, nil
}

// counted is a placement with its branches counted.
type counted struct {
	placement
	branches *counter
	subject  curve.Subject
}

func count(t *Tree, s unseen.Survey, opt *Options) (counted, error) {
	p, err := place(t, s, opt, true)
	if err != nil {
		return counted{}, err
	}
	sample, c := unseen.Sample(p.survey.Sample()), newCounter(p.span)
	switch {
	case sample.Kind() == unseen.Abundance:
		copy(c.counts, p.survey.Counts())
		c.carry(sum)
	case p.survey.Records() != nil:
		c.countUnits(p.survey.Records())
	default:
		return counted{}, fmt.Errorf("%w: counting branches needs to know which species were in each unit, and this survey has only their totals; "+
			"make it with unseen.NewUnitSurvey or table.Table.Incidence", unseen.ErrKind)
	}
	species, err := check.Sample(sample)
	if err != nil {
		return counted{}, err
	}
	lengths := c.fill(species.Size)
	lengths.Observed = p.pd // the same sum, but to the last bit that of Faith
	return counted{p, c, curve.Subject{
		Kind: sample.Kind(), Species: freq.NewCurve(species), Measured: freq.NewCurve(lengths),
		NewDraw: func() curve.Draw { return bootstrapTree(p.match, p.span, lengths.Unseen) },
	}}, nil
}
