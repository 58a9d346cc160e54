package curve

import (
	"context"
	"math"
	"math/bits"
)

// double is 2n, or as near as an int64 gets.
func double(n int64) int64 {
	return n + min(n, math.MaxInt64-n)
}

// sizes is where to evaluate the curve of a sample of size n. Half the knots
// lie up to n, unless one side has too few whole sizes for its half.
func (p Plan) sizes(n int64) []int64 {
	if len(p.Sizes) > 0 {
		return p.Sizes
	}
	end, knots := p.Endpoint, int64(p.Knots)
	if end == 0 {
		end = double(n)
	}
	if end <= n {
		return evenly([]int64{1}, end, knots-1)
	}
	below := min(n, max(2, knots/2, knots-(end-n)))
	return evenly(evenly([]int64{1}, n, below-1), end, max(1, knots-below))
}

// evenly appends up to so many evenly spaced whole sizes, the last being end.
func evenly(sizes []int64, end, steps int64) []int64 {
	start := sizes[len(sizes)-1]
	steps = min(steps, end-start)
	for i := int64(1); i <= steps; i++ {
		hi, lo := bits.Mul64(uint64(end-start), uint64(i))
		offset, _ := bits.Div64(hi, lo, uint64(steps))
		sizes = append(sizes, start+int64(offset))
	}
	return sizes
}

func (a *Analysis) sizes(context.Context, bool) []int64 { return a.plan.sizes(a.Species.Size) }
