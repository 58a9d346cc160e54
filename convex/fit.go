package convex

import (
	"fmt"
	"math"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
)

// maxCount leaves room in an int64 for the fit's support, and for that of a
// replicate drawn from it.
const maxCount = 5e17

// A Fit is a convex distribution of the counts of the species seen. It is
// immutable, and survives encoding/json. The zero Fit is 0 everywhere.
type Fit struct {
	observed float64
	// The probabilities are linear between the corners, of which the first is at
	// count 1, and the last has probability 0.
	counts []int64
	p      []float64
}

// ConvexLSE fits the convex distribution p that is nearest, in least squares,
// to the relative frequencies f_k/D. Frequencies that are convex already come
// back unchanged. The fit's support can run to three times the largest count.
//
// The fit is exact: it is returned only once the conditions of optimality are
// seen to hold at every count, to within rounding. Its cost follows the number
// of distinct counts. A count above 5·10^17 is unseen.ErrLimit.
//
// See Durot and others (2015), equation (10).
func ConvexLSE(s unseen.Sample) (Fit, error) { //nolint:revive // the method's name
	l, err := listOf(s, "ConvexLSE")
	if err != nil {
		return Fit{}, err
	}
	if largest := l.Counts[len(l.Counts)-1]; largest > maxCount {
		return Fit{}, fmt.Errorf("%w: the count %d is above 5·10^17", unseen.ErrLimit, largest)
	}
	solver := solver{data: relative(l)}
	var f Fit
	if err := solver.fit(&f, l.Observed); err != nil {
		return Fit{}, err
	}
	return f, nil
}

func listOf(s unseen.Sample, method string) (*freq.List, error) {
	if err := check.Kind(s, unseen.Abundance, method); err != nil {
		return nil, err
	}
	return check.Sample(s)
}

func relative(l *freq.List) []observation {
	data := make([]observation, len(l.Counts))
	for i, k := range l.Counts {
		data[i] = observation{k, l.Weights[i] / l.Observed}
	}
	return data
}

// fit overwrites f with the fit of the solver's data, relative frequencies of
// so many species.
//
// The fit on all counts is also the fit on any stretch that holds its support.
// On a stretch, every iterate keeps the data's sum and mean, and the end of the
// support is a corner like any other.
func (s *solver) fit(f *Fit, observed float64) error {
	end := s.data[len(s.data)-1].count
	if err := s.project([]int64{1, 4*min(end, math.MaxInt64/4-1) + 4}); err != nil {
		return err
	}
	s.prune()
	f.observed, f.counts, f.p = observed, f.counts[:0], f.p[:0]
	for _, n := range s.nodes[:len(s.nodes)-1] {
		f.counts, f.p = append(f.counts, n.count), append(f.p, n.value)
	}
	f.p[len(f.p)-1] = 0
	if !f.valid() {
		return errUncertified
	}
	return nil
}

// valid reports whether the corners make a convex distribution.
func (f Fit) valid() bool {
	last := len(f.counts) - 1
	if last < 1 || f.counts[0] != 1 || f.p[last] != 0 || !(f.observed >= 1) {
		return false
	}
	for i := range last {
		if f.counts[i+1] <= f.counts[i] {
			return false
		}
	}
	var sum float64
	for i := range last {
		if sum += f.mass(i, f.counts[i], f.counts[i+1]); !(f.kink(i+1) > 0) {
			return false
		}
	}
	return math.Abs(sum-1) <= 1e-9
}

// at is the probability of a count on segment i.
func (f Fit) at(i int, count int64) float64 {
	return f.p[i+1] - f.slope(i)*float64(f.counts[i+1]-count)
}

func (f Fit) slope(i int) float64 {
	if i == len(f.p)-1 {
		return 0
	}
	return (f.p[i+1] - f.p[i]) / float64(f.counts[i+1]-f.counts[i])
}

func (f Fit) kink(corner int) float64 { return f.slope(corner) - f.slope(corner-1) }

// mass is the probability of the counts from lo to before hi, on segment i.
func (f Fit) mass(i int, lo, hi int64) float64 {
	return (f.at(i, lo) + f.at(i, hi-1)) * float64(hi-lo) / 2
}

// P is the fitted probability that a species which was seen has the count. It
// is 0 for a count below 1.
func (f Fit) P(count int64) float64 {
	i, corner := slices.BinarySearch(f.counts, count)
	switch {
	case corner:
		return f.p[i]
	case i == 0 || i == len(f.counts):
		return 0
	}
	return f.at(i-1, count)
}

// unseenBy is the extension of the line through the values at 2 and 1 to 0.
func unseenBy(at1, at2 float64) float64 { return 2*at1 - at2 }

// odds is the number of species unseen for each one seen.
func (f Fit) odds() float64 { return unseenBy(f.P(1), f.P(2)) }

// Richness is the estimated number of species, D (1 + 2 p(1) - p(2)). It is at
// least D, and unlike the paper's tables it is not rounded.
//
// See Durot and others (2015), equation (7).
func (f Fit) Richness() float64 { return f.observed * (1 + f.odds()) }

// Knots lists the counts at which the fit's slope rises. The last is the first
// count with probability 0.
func (f Fit) Knots() []int64 {
	if len(f.counts) == 0 {
		return nil
	}
	return slices.Clone(f.counts[1:])
}

// Weights gives, for each of the Knots ℓ, the weight of the triangular
// distribution on 0 to ℓ-1 in the fitted distribution of all species, unseen
// ones included. They add up to 1. With them as w,
//
//	P(k) = Richness/D · Σ w 2 max(ℓ-k, 0)/(ℓ(ℓ+1))
//
// See Durot and others (2015), equations (4) and (5).
func (f Fit) Weights() []float64 {
	var weights []float64
	for i, knot := range f.Knots() {
		l := float64(knot)
		weights = append(weights, l*(l+1)/2*f.kink(i+1)/(1+f.odds()))
	}
	return weights
}
