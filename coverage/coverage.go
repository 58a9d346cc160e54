package coverage

import (
	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
)

// Of is Chao and Jost's estimate of the sample's coverage, 1 - (f1/U)·a. It is
// the figure that iNEXT reports as SC.
//
// With no singletons it is 1. Denoised or filtered data have none, and then it
// says nothing about the community.
//
// See Chao and Colwell (2017), equations (7d) and (7e).
func Of(s unseen.Sample) (float64, error) {
	l, err := check.Sample(s)
	if err != nil {
		return 0, err
	}
	return freq.Coverage(l.OwnLogDeficit()), nil
}

// Turing is the original estimate of coverage, 1 - f1/U, which mothur and
// scikit-bio call Good's coverage. It is a little below [Of], and 0 where there
// are only singletons.
//
// See Chao, Hwang, Chen and Kuo (2000), section 2.
func Turing(s unseen.Sample) (float64, error) {
	if _, err := check.Sample(s); err != nil {
		return 0, err
	}
	return float64(s.Total()-s.F(1)) / float64(s.Total()), nil
}

// At is the coverage expected of a sample of another size m:
//
//	m < n:  1 - Σ (k f_k/U) C(n-k, m)/C(n-1, m)
//	m ≥ n:  1 - (f1/U) a^(m-n+1)
//
// Between whole sizes below n it is interpolated linearly, from 0 at size 0.
//
// See Chao and Colwell (2017), Table 2 and equation (7g).
func At(s unseen.Sample, size float64) (float64, error) {
	if err := check.Size(size); err != nil {
		return 0, err
	}
	l, err := check.Sample(s)
	if err != nil {
		return 0, err
	}
	return freq.Coverage(freq.NewCurve(l).LogDeficit(size)), nil
}

// SizeFor is the smallest size whose expected coverage reaches the target: the
// inverse of [At]. It is a total, not an addition, and need not be whole.
//
// A target below the coverage of size 1 gives 1. A target of 1 can be met only
// where nothing is estimated unseen, and is unseen.ErrUndefined elsewhere.
//
// See Chao and Colwell (2017), section 3.2.
func SizeFor(s unseen.Sample, target float64) (float64, error) {
	if err := check.Fraction("coverage", target); err != nil {
		return 0, err
	}
	l, err := check.Sample(s)
	if err != nil {
		return 0, err
	}
	size, ok := freq.NewCurve(l).SizeFor(l.LogDeficitOf(target), float64(l.Size)/2)
	if !ok {
		return 0, check.ErrIncomplete
	}
	return size, nil
}
