package phylo

import "github.com/unseen/unseen/rarefaction"

// Options adjust the estimators.
//
// By default PD runs up to the tree's top node, whatever its number of
// children, and leaves out that node's own length. That point is the same for
// every survey on the tree, as comparisons need.
type Options struct {
	// Options give the level, the bootstrap, and a curve's sizes or coverages.
	// Orders may hold only 0.
	rarefaction.Options
	// FromAncestor runs PD up to the common ancestor of the species seen
	// instead. Subsamples and replicates keep that point.
	FromAncestor bool
	// Depth, if not 0, runs PD up to a point so far from the farthest tip. It
	// must be at least Tree.Depth.
	Depth float64
	// DropMissing leaves species that are not in the tree out of the sample,
	// with a warning, instead of refusing them.
	DropMissing bool
}
