package phylo

import (
	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

// A subtree is the part of a tree between a survey's species and the reference
// point.
type subtree struct {
	match
	pd   float64
	span span // only if asked for
}

func (o settings) prune(s unseen.Survey, withSpan bool) (sub subtree, err error) {
	if s.Sample().Observed() == 0 {
		_, err := check.Sample(s.Sample())
		return subtree{}, err
	}
	if sub.match, err = o.tree.match(s, o.DropMissing); err != nil {
		return subtree{}, err
	}
	top := int32(0)
	if o.FromAncestor {
		if top = o.ancestor; top == noNode {
			top = o.tree.ancestor(sub.tips)
		}
	}
	w := o.tree.spanner()
	defer w.release()
	crown, stem, err := w.mark(sub.match, top)
	if err != nil {
		return subtree{}, err
	}
	stem += max(0, o.Depth-o.tree.depth)
	if sub.pd = crown + stem; withSpan {
		sub.span = w.span(sub.tips, stem)
	}
	return sub, nil
}
