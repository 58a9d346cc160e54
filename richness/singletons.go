package richness

import (
	"fmt"
	"maps"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

// CorrectSingletons returns an abundance sample whose number of singletons is
// replaced by one estimated from the counts 2, 3 and 4:
//
//	2 f2²/(3 f3) + 2 f2 (f2/(3 f3) - f3/(4 f4)), rounded
//
// The sample's size changes with it. It is for sequence data, in which errors add
// false singletons and denoising removes true ones, so the result may be below or
// above the number seen.
//
// It is a rough repair. It assumes that the counts from 2 to 4 are free of errors, and
// it is very sensitive to them. An interval computed from the result leaves out that
// uncertainty, and is too narrow, unless bootstrap.Statistic wraps both the
// correction and the estimator.
//
// Where f2, f3 or f4 is 0, or the formula is negative, it is unseen.ErrUndefined.
//
// The formula is due to Chiu and Chao (2016), PeerJ 4, e1634.
func CorrectSingletons(s unseen.Sample) (unseen.Sample, error) {
	if err := check.Kind(s, unseen.Abundance, "CorrectSingletons"); err != nil {
		return unseen.Sample{}, err
	}
	f := maps.Collect(s.Frequencies())
	for k := int64(2); k <= 4; k++ {
		if f[k] == 0 {
			return unseen.Sample{}, fmt.Errorf("%w: CorrectSingletons needs species seen 2, 3 and 4 times, but none was seen %d times", unseen.ErrUndefined, k)
		}
	}
	f2, f3, f4 := float64(f[2]), float64(f[3]), float64(f[4])
	// In this form, a result of exactly 0 cannot round to a negative one.
	switch f1 := f2 * (8*f2*f4 - 3*f3*f3) / (6 * f3 * f4); {
	case f1 < 0:
		return unseen.Sample{}, fmt.Errorf("%w: the counts 2, 3 and 4 give %.4g singletons, which is negative; they do not fall off as the correction assumes", unseen.ErrUndefined, f1)
	case f1 >= math.MaxInt64:
		return unseen.Sample{}, fmt.Errorf("%w: the counts 2, 3 and 4 give %.4g singletons, more than an int64 holds", unseen.ErrLimit, f1)
	default:
		f[1] = int64(math.Round(f1))
	}
	return unseen.NewAbundanceFrequencies(f)
}
