package phylo

import (
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

const (
	noNode    = -1
	ambiguous = -2
)

// A Tree is a rooted tree with named tips and branch lengths. It is immutable,
// and goroutines can share it. Make one with [ReadNewick].
type Tree struct {
	// Nodes are numbered in preorder, so the top is 0, and a node is a tip
	// unless the next one is its child.
	parent []int32
	length []float64
	label  []string
	notes  []string
	depths []float64 // from the top
	depth  float64   // the largest of those

	exact map[string]int32 // tips by name
	loose map[string]int32 // tips by looseName, where that is not their name

	spanners sync.Pool
}

func (t *Tree) isTip(node int) bool {
	return node+1 == len(t.parent) || t.parent[node+1] != int32(node)
}

// Tips lists the names of the tips, in the order of the file.
func (t *Tree) Tips() []string {
	if t == nil {
		return nil
	}
	tips := make([]string, 0, len(t.exact))
	for node, label := range t.label {
		if t.isTip(node) {
			tips = append(tips, label)
		}
	}
	return tips
}

// Notes says what the reader passed over or interpreted, such as the other trees
// of a file. Show them to the user.
func (t *Tree) Notes() []string {
	if t == nil {
		return nil
	}
	return slices.Clone(t.notes)
}

// Depth is the distance from the top node to the farthest tip: for a dated
// tree, the age of its root.
func (t *Tree) Depth() float64 {
	if t == nil {
		return 0
	}
	return t.depth
}

func looseName(name string) string {
	return norm.NFC.String(strings.ReplaceAll(name, " ", "_"))
}

// index makes the tree ready for use. It returns a tip whose name an earlier
// one has, or noNode.
func (t *Tree) index(tips int) (duplicate int) {
	t.exact, t.loose = make(map[string]int32, tips), make(map[string]int32)
	t.depths = make([]float64, len(t.parent))
	for node, name := range t.label {
		if node > 0 {
			t.depths[node] = t.depths[t.parent[node]] + t.length[node]
			t.depth = max(t.depth, t.depths[node])
		}
		if !t.isTip(node) {
			continue
		}
		before := len(t.exact)
		if t.exact[name] = int32(node); len(t.exact) == before {
			return node
		}
		if key := looseName(name); key != name {
			if _, taken := t.loose[key]; taken {
				t.loose[key] = ambiguous
			} else {
				t.loose[key] = int32(node)
			}
		}
	}
	return noNode
}

// find returns the tip of a species, noNode, or ambiguous.
func (t *Tree) find(name string) int32 {
	if tip, ok := t.exact[name]; ok {
		return tip
	}
	key := looseName(name)
	plain, isPlain := t.exact[key]
	other, isOther := t.loose[key]
	switch {
	case isPlain && isOther:
		return ambiguous
	case isPlain:
		return plain
	case isOther:
		return other
	}
	return noNode
}

// A referencePoint is where PD is measured from: at a node, or for the top node
// perhaps above it.
type referencePoint struct {
	node  int32
	depth float64 // the distance to the farthest tip that matters
}

// above is the most recent common ancestor of some tips. In preorder it is that of
// the first and the last: the first node above the last that does not come after
// the first.
func (t *Tree) above(tips []int32) *referencePoint {
	first, top := slices.Min(tips), &referencePoint{node: slices.Max(tips)}
	for top.node > first {
		top.node = t.parent[top.node]
	}
	for _, tip := range tips {
		top.depth = max(top.depth, t.depths[tip]-t.depths[top.node])
	}
	return top
}
