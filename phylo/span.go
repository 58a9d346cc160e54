package phylo

import (
	"fmt"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/quote"
)

// A spanner marks the nodes between a survey's species and the top. It has an
// entry for each node of the tree, but entries of earlier uses lapse by
// themselves, so a use costs only the nodes that it touches.
type spanner struct {
	tree  *Tree
	nodes []visit
	use   uint32
}

type visit struct {
	use      uint32
	children int32 // those touched
	arrived  int32 // how many of them have their branch
	branch   int32 // at a fork where all have, the branch above it
}

func (t *Tree) spanner() *spanner {
	w, ok := t.spanners.Get().(*spanner)
	if !ok || w.use+1 == 0 {
		w = &spanner{tree: t, nodes: make([]visit, len(t.parent))}
	}
	w.use++
	return w
}

func (w *spanner) release() { w.tree.spanners.Put(w) }

// mark returns the length of the branches below the species' common ancestor,
// and the distance from there up to the node top.
func (w *spanner) mark(m match, top int32) (crown, stem float64, err error) {
	t, first := w.tree, m.tips[0]
	for node := first; node != noNode; node = t.parent[node] {
		w.nodes[node] = visit{use: w.use, children: 1}
	}
	ancestor := first
	for i, node := range m.tips[1:] {
		if w.nodes[node].use == w.use {
			return 0, 0, t.sameTip(m, i+1)
		}
		for ; w.nodes[node].use != w.use; node = t.parent[node] {
			w.nodes[node] = visit{use: w.use, children: 1}
			crown += t.length[node]
		}
		w.nodes[node].children++
		ancestor = min(ancestor, node) // an ancestor precedes its descendants
	}
	for node := first; node != top; node = t.parent[node] {
		if node > ancestor {
			crown += t.length[node]
		} else {
			stem += t.length[node]
		}
	}
	return crown, stem, nil
}

func (t *Tree) sameTip(m match, second int) error {
	first, names := 0, m.survey.Names()
	for m.tips[first] != m.tips[second] {
		first++
	}
	return fmt.Errorf("%w: the species %s and %s both match the tip %s; merge or rename them",
		unseen.ErrInvalid, quote.Text(names[first]), quote.Text(names[second]), quote.Text(t.label[m.tips[first]]))
}

// A span is the marked part of a tree, with each chain made one branch.
//
// Branch i < species is the tip of species i, and every branch comes before its
// parent. The order follows the species' names, not the tree's, so that seeded
// results do not depend on how the tree was written.
type span struct {
	parent  []int32 // noNode for a branch that ends at the reference point
	length  []float64
	species int
}

// span carries each marked tip up to the first fork that still waits for a
// child. The last branch, above the common ancestor, gets the length stem.
func (w *spanner) span(tips []int32, stem float64) span {
	t, n := w.tree, len(tips)
	s := span{parent: make([]int32, n, 2*n), length: make([]float64, n, 2*n), species: n}
	for branch, node := range tips {
		for node != 0 {
			s.length[branch] += t.length[node]
			node = t.parent[node]
			v := &w.nodes[node]
			if v.children == 1 {
				continue
			}
			s.parent[branch] = node // for now the fork, whose branch is not yet known
			if v.arrived++; v.arrived < v.children {
				break
			}
			branch, v.branch = len(s.length), int32(len(s.length))
			s.parent, s.length = append(s.parent, 0), append(s.length, 0)
		}
	}
	top := len(s.length) - 1
	s.parent[top], s.length[top] = noNode, stem
	if stem == 0 && top >= n { // a fork at the reference point has no branch above it
		s.parent, s.length = s.parent[:top], s.length[:top]
	}
	for branch, fork := range s.parent[:top] {
		if s.parent[branch] = w.nodes[fork].branch; int(s.parent[branch]) == len(s.parent) {
			s.parent[branch] = noNode
		}
	}
	return s
}
