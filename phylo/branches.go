package phylo

import "github.com/unseen/unseen/internal/freq"

// A counter turns the counts of a span's branches into a list of lengths. It is
// one goroutine's scratch space.
type counter struct {
	span
	counts    []int64 // by branch
	below     []int32 // by branch, how many of its children have a count
	collector freq.Collector
	list      freq.List
	q1, q2    float64 // the numbers of branches with counts 1 and 2
	corrected bool
}

func newCounter(s span) *counter {
	return &counter{span: s, counts: make([]int64, len(s.length)), below: make([]int32, len(s.length))}
}

func (c *counter) reset() {
	clear(c.counts)
	clear(c.below)
	c.q1, c.q2 = 0, 0
}

// carry gives each inner branch the join of its children's counts.
func (c *counter) carry(join func(a, b int64) int64) {
	for branch, parent := range c.parent {
		if parent != noNode {
			c.counts[parent] = join(c.counts[parent], c.counts[branch])
		}
	}
}

func sum(a, b int64) int64 { return a + b }

// countUnits gives each branch the number of units with a species below it.
func (c *counter) countUnits(records [][]int32) {
	last := make([]int, len(c.counts))
	for i, unit := range records {
		for _, branch := range unit {
			for ; branch != noNode && last[branch] != i+1; branch = c.parent[branch] {
				last[branch] = i + 1
				c.counts[branch]++
			}
		}
	}
}

// add records so many branches with a count and a total length.
func (c *counter) add(count int64, branches, length float64) {
	c.collector.Add(count, length)
	switch count {
	case 1:
		c.q1 += branches
	case 2:
		c.q2 += branches
	}
}

// fill makes the list. A replicate can lose all but one child of a fork; the
// branch above then only lengthens the one below.
func (c *counter) fill(size int64) *freq.List {
	for branch, count := range c.counts {
		if count == 0 {
			continue
		}
		if parent := c.parent[branch]; parent != noNode {
			c.below[parent]++
		}
		if c.below[branch] == 1 {
			c.add(count, 0, c.length[branch])
		} else {
			c.add(count, 1, c.length[branch])
		}
	}
	c.collector.Fill(&c.list, size, nil)
	c.corrected = c.list.Estimate(c.q1, c.q2)
	return &c.list
}
