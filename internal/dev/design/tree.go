package design

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A Tree is a simulated tree whose tips are Name(0), Name(1), ….
type Tree struct {
	Newick   string
	branches []branch
}

type branch struct {
	length float64
	tips   []int
}

// Yule simulates a pure-birth tree, backwards from its tips.
func Yule(rng *rand.Rand, tips int) Tree {
	type clade struct {
		text string
		age  float64
		tips []int
	}
	var t Tree
	var clades []clade
	for i := range tips {
		clades = append(clades, clade{Name(i), 0, []int{i}})
	}
	for now := 0.0; len(clades) > 1; {
		now += 10 * rng.ExpFloat64() / float64(len(clades))
		take := func() (string, []int) {
			i := rng.IntN(len(clades))
			c := clades[i]
			clades, t.branches = slices.Delete(clades, i, i+1), append(t.branches, branch{now - c.age, c.tips})
			return fmt.Sprint(c.text, ":", now-c.age), c.tips
		}
		left, leftTips := take()
		right, rightTips := take()
		clades = append(clades, clade{"(" + left + "," + right + ")", now, slices.Concat(leftTips, rightTips)})
	}
	t.Newick = clades[0].text + ";"
	return t
}

// Branches is the community of the tree's branches, each weighing its length.
func (t Tree) Branches(c Community) (branches Community) {
	for _, b := range t.branches {
		absent := 1.0
		for _, tip := range b.tips {
			if c.Incidence {
				absent *= 1 - c.P[tip]
			} else {
				absent -= c.P[tip]
			}
		}
		branches.P, branches.lengths = append(branches.P, 1-max(absent, 1e-15)), append(branches.lengths, b.length)
	}
	return branches
}
