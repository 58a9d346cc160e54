package curve

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/infer"
)

const (
	defaultKnots = 40
	maxKnots     = 10_000
)

// Options has the fields of rarefaction.Options, which converts to it.
type Options struct {
	Orders    []float64
	Sizes     []int64
	Coverages []float64
	Knots     int
	Endpoint  int64
	Level     float64
	Bootstrap bootstrap.Options
}

// A Plan is checked options, with their lists sorted and free of repeats.
type Plan struct {
	Options
	Confidence infer.Confidence
}

// NewPlan checks the options.
func NewPlan(o Options) (p Plan, err error) {
	if p.Confidence, err = infer.NewConfidence(o.Level); err != nil {
		return Plan{}, err
	}
	if err := check.Resampling(o.Bootstrap.Replicates, o.Bootstrap.Workers); err != nil {
		return Plan{}, err
	}
	switch n := max(o.Knots, len(o.Sizes), len(o.Coverages)); {
	case n > maxKnots:
		return Plan{}, fmt.Errorf("%w: %d knots, sizes or coverages is more than %d", unseen.ErrLimit, n, maxKnots)
	case o.Knots < 0 || o.Knots == 1:
		return Plan{}, fmt.Errorf("%w: a curve needs at least 2 knots, not %d", unseen.ErrInvalid, o.Knots)
	case o.Endpoint < 0:
		return Plan{}, fmt.Errorf("%w: the endpoint %d is negative", unseen.ErrInvalid, o.Endpoint)
	case o.Knots == 0:
		o.Knots = defaultKnots
	}
	if len(o.Orders) == 0 {
		o.Orders = []float64{0}
	}
	if o.Orders, err = tidy(o.Orders, CheckOrder); err != nil {
		return Plan{}, err
	}
	if o.Sizes, err = tidy(o.Sizes, func(m int64) error { return check.Size(float64(m)) }); err != nil {
		return Plan{}, err
	}
	if o.Coverages, err = tidy(o.Coverages, func(c float64) error { return check.Fraction("coverage", c) }); err != nil {
		return Plan{}, err
	}
	p.Options = o
	return p, nil
}

func tidy[T int64 | float64](values []T, valid func(T) error) ([]T, error) {
	for _, v := range values {
		if err := valid(v); err != nil {
			return nil, err
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(values))), nil
}

// CheckOrder refuses a Hill order other than 0, 1 and 2.
func CheckOrder(order float64) error {
	if order != 0 && order != 1 && order != 2 {
		return fmt.Errorf("%w: the Hill order %v is not 0, 1 or 2", unseen.ErrInvalid, order)
	}
	return nil
}

// Double is 2n, or as near as an int64 gets.
func Double(n int64) int64 {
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
		end = Double(n)
	}
	if end <= n {
		return spread([]int64{1}, end, knots-1)
	}
	below := min(n, max(2, knots/2, knots-(end-n)))
	return spread(spread([]int64{1}, n, below-1), end, max(1, knots-below))
}

// spread appends up to so many evenly spaced whole sizes, the last being end.
func spread(sizes []int64, end, steps int64) []int64 {
	start := sizes[len(sizes)-1]
	steps = min(steps, end-start)
	for i := int64(1); i <= steps; i++ {
		hi, lo := bits.Mul64(uint64(end-start), uint64(i))
		offset, _ := bits.Div64(hi, lo, uint64(steps))
		sizes = append(sizes, start+int64(offset))
	}
	return sizes
}
