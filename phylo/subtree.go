package phylo

import (
	"fmt"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

// A subtree is the part of a tree between a survey's species and the reference
// point.
type subtree struct {
	match
	pd   float64
	unit string // ends the name of a method, if the lengths are not the tree's own
	span span   // only if asked for
}

func (o settings) prune(s unseen.Survey, withSpan bool) (sub subtree, err error) {
	if s.Sample().Observed() == 0 {
		_, err := check.Sample(s.Sample())
		return subtree{}, err
	}
	if sub.match, err = o.tree.match(s, o.DropMissing); err != nil {
		return subtree{}, err
	}
	top := o.top
	if top == nil {
		top = o.tree.above(sub.tips)
	}
	w := o.tree.spanner()
	defer w.release()
	crown, stem, err := w.mark(sub.match, top.node)
	if err != nil {
		return subtree{}, err
	}
	stem += max(0, o.Depth-o.tree.depth)
	if sub.pd = crown + stem; withSpan {
		sub.span = w.span(sub.tips, stem)
	}
	if o.Lineages {
		if top.depth < 1/maxLength {
			return subtree{}, fmt.Errorf("%w: the reference point has the depth 0, so there are no lineages to count; set Options.Depth", unseen.ErrUndefined)
		}
		sub.pd, sub.unit = sub.pd/top.depth, " in lineages"
		for i := range sub.span.length {
			sub.span.length[i] /= top.depth
		}
	}
	return sub, nil
}
