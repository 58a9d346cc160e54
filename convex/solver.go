package convex

import (
	"fmt"
	"math"
	"slices"

	"github.com/unseen/unseen"
)

// An observation is a value at a count. At all other counts the value is 0.
type observation struct {
	count int64
	value float64
}

// A node is a corner of a piecewise linear sequence.
type node struct {
	count int64
	free  bool    // it may bend either way, and is never removed
	value float64 // of the least-squares fit on the present nodes
	kink  float64 // the rise in slope here, of the last fit that was convex

	side float64 // scratch space
}

// A solver finds the least-squares sequence that is convex between some free
// nodes, the first and last among them, by support reduction: add corners where
// the fit could gain by one, refit, and step back to remove any that bend the
// wrong way. Its work follows the observations and the corners, not the length
// of the sequence. It is one goroutine's scratch space.
type solver struct {
	data        []observation // by rising count, within the free nodes
	nodes, next []node
}

var errUncertified = fmt.Errorf("%w: the convex fit could not be certified as optimal in floating point; use Empirical", unseen.ErrUndefined)

// project fits the data. On success the nodes hold the optimum.
func (s *solver) project(free []int64) error {
	s.start(free)
	// Rounds add corners in every segment at once, and move each a good part of
	// the way to its place, so their number grows with the log of the length.
	const maxRounds = 2000
	for range maxRounds {
		s.solve()
		for s.stepBack() {
			s.solve()
		}
		if !s.addCorners() {
			return nil
		}
	}
	return errUncertified
}

// start guesses a corner just past each observation, which finds the scale of
// the answer at once however large the counts are.
func (s *solver) start(free []int64) {
	s.nodes = s.nodes[:0]
	data := s.data
	for _, count := range free {
		for ; len(data) > 0 && data[0].count < count; data = data[1:] {
			if guess := data[0].count + 1; guess < count {
				s.nodes = append(s.nodes, node{count: guess})
			}
		}
		s.nodes = append(s.nodes, node{count: count, free: true})
	}
}

// solve sets the nodes' values to the least-squares fit. In the basis of hat
// functions on the nodes the normal equations are tridiagonal, diagonally
// dominant, and have closed-form entries.
func (s *solver) solve() {
	nodes, data := s.nodes, s.data
	diagonal, right := 1.0, 0.0
	for i := range len(nodes) - 1 {
		a, b := nodes[i].count, nodes[i+1].count
		var toLeft, toRight float64
		for ; len(data) > 0 && data[0].count <= b; data = data[1:] {
			toLeft += data[0].value * float64(b-data[0].count)
			toRight += data[0].value * float64(data[0].count-a)
		}
		length := float64(b - a)
		each := 1 / length
		inner, cross := (length-1)*(2*length-1)*each/6, (length-each)/6
		pivot := 1 / (diagonal + inner)
		nodes[i].side, nodes[i].value = cross*pivot, (right+toLeft*each)*pivot
		diagonal, right = 1+inner-cross*nodes[i].side, toRight*each-cross*nodes[i].value
	}
	nodes[len(nodes)-1].value = right / diagonal
	for i := len(nodes) - 2; i >= 0; i-- {
		nodes[i].value -= nodes[i].side * nodes[i+1].value
	}
}

func slope(a, b node) float64 { return (b.value - a.value) / float64(b.count-a.count) }

// stepBack moves from the last convex fit towards the new one as far as it
// stays convex, and removes the corners that flatten there. It is false if the
// new fit is convex itself.
func (s *solver) stepBack() bool {
	nodes, step := s.nodes, 2.0
	reach := func(n *node) float64 { return n.kink / (n.kink - n.side) }
	before := slope(nodes[0], nodes[1])
	for i := 1; i < len(nodes)-1; i++ {
		n, after := &nodes[i], slope(nodes[i], nodes[i+1])
		if n.side, before = after-before, after; !n.free && n.side < 0 {
			step = min(step, reach(n))
		}
	}
	kept := nodes[:0]
	for i := range nodes {
		n := &nodes[i]
		if !n.free && n.side < 0 && reach(n) == step {
			continue
		}
		n.kink = max(0, n.kink+min(step, 1)*(n.side-n.kink))
		kept = append(kept, *n)
	}
	s.nodes = kept
	return step <= 1
}

// addCorners adds the best corner of each segment that can gain by one. If it is
// false, the optimality conditions hold at every count.
func (s *solver) addCorners() bool {
	data := s.data
	s.next = append(s.next[:0], s.nodes[0])
	for i, b := range s.nodes[1:] {
		a := s.nodes[i]
		for len(data) > 0 && data[0].count <= a.count {
			data = data[1:]
		}
		inside := 0
		for inside < len(data) && data[inside].count < b.count {
			inside++
		}
		if count, ok := bestCorner(a, b, data[:inside]); ok {
			s.next = append(s.next, node{count: count})
		}
		s.next = append(s.next, b)
	}
	s.nodes, s.next = s.next, s.nodes
	return len(s.nodes) > len(s.next)
}

// slack is the mass by which a segment may miss the optimality conditions:
// some hundreds of roundings of its own mass, and a few of the whole.
func slack(mass float64) float64 { return 1e-13*mass + 1e-15 }

// bestCorner looks for a gain between the nodes a and b.
//
// A corner at a + x would subtract a hat function with its peak there. That
// gains if the hat's inner product with the fit, α + βx, is above that with the
// data, A/x + B/(L-x), where A sums value·(count - a) up to the peak and B sums
// value·(b - count) beyond it. Times x(L-x), the gain is a cubic between one
// observation and the next, so only the cubic's peak and the ends need a look.
func bestCorner(a, b node, data []observation) (count int64, ok bool) {
	span := b.count - a.count
	if span < 2 {
		return 0, false
	}
	length := float64(span)
	var left, right, mass float64
	for _, o := range data {
		right += o.value * float64(b.count-o.count)
		mass += math.Abs(o.value)
	}
	alpha, beta := length*(2*a.value+b.value)/6-slack(mass), (b.value-a.value)/6
	best := 0.0
	try := func(x int64) {
		near, far := float64(x), float64(span-x)
		if gain := near*far*(alpha+beta*near) - left*far - right*near; gain > best {
			best, count = gain, a.count+x
		}
	}
	for i, lo := 0, int64(1); i <= len(data); i++ {
		hi := span - 1
		if i < len(data) {
			hi = data[i].count - a.count - 1
		} else {
			right = 0 // exactly, whatever the subtractions left
		}
		if hi >= lo {
			try(lo)
		}
		if hi > lo {
			try(hi)
		}
		if hi > lo+1 {
			if x := peak(-3*beta, beta*length-alpha, alpha*length+left-right); x > float64(lo) && x < float64(hi) {
				try(min(max(int64(x), lo), hi))
				try(min(max(int64(x)+1, lo), hi))
			}
		}
		if i < len(data) {
			lo = hi + 1
			left += data[i].value * float64(lo)
			right -= data[i].value * float64(span-lo)
		}
	}
	return count, best > 0
}

// peak is the root at which a x² + 2b x + c falls through 0, or NaN or Inf if
// there is none.
func peak(a, b, c float64) float64 {
	root := math.Sqrt(b*b - a*c)
	if b < 0 {
		return c / (root - b)
	}
	return -(b + root) / a
}

// prune removes the corners that only rounding made: those whose removal moves
// no more mass than the solver's slack.
func (s *solver) prune() {
	for i := len(s.nodes) - 2; i > 0; i-- {
		a, n, b := s.nodes[i-1], s.nodes[i], s.nodes[i+1]
		kink := slope(n, b) - slope(a, n)
		mass := math.Abs(a.value+b.value) * float64(b.count-a.count) / 2
		if kink*float64(n.count-a.count)*float64(b.count-n.count)/2 <= slack(mass) {
			s.nodes = slices.Delete(s.nodes, i, i+1)
		}
	}
}
