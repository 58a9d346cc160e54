package coverage

import (
	"fmt"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

// GoodTuring is the mean detection probability, in one individual or unit, of
// the species seen r times. For rare species it is well below the naive r/n:
//
//	1 ≤ r < n:  (r+1) f_{r+1} / ((n-r) f_r + (r+1) f_{r+1})
//	r = 0:      f1/(n f0 + f1), for the unseen species
//
// It is unseen.ErrUndefined where no species has the count (for r = 0, where
// none is estimated unseen) and for r ≥ n. The frequency counts are not
// smoothed, so it is 0 where f_{r+1} = 0; use it for small r. Textbooks give
// the approximation (r+1) f_{r+1}/(n f_r).
//
// See Chao and Colwell (2017), the exact form of equation (5d).
func GoodTuring(s unseen.Sample, r int64) (float64, error) {
	if r < 0 {
		return 0, fmt.Errorf("%w: the count %d is negative", unseen.ErrInvalid, r)
	}
	l, err := check.Sample(s)
	switch {
	case err != nil:
		return 0, err
	case r == 0 && l.Unseen == 0:
		return 0, fmt.Errorf("%w: no species is estimated unseen", unseen.ErrUndefined)
	case r == 0:
		return 1 / (1 + l.Odds()), nil
	case r >= l.Size:
		return 0, fmt.Errorf("%w: the count %d is not below the sample's size, %d", unseen.ErrUndefined, r, l.Size)
	case l.F(r) == 0:
		return 0, fmt.Errorf("%w: no species was seen %d times", unseen.ErrUndefined, r)
	}
	next := float64(r+1) * l.F(r+1)
	return next / (float64(l.Size-r)*l.F(r) + next), nil
}
