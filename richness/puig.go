package richness

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/num/dual"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/special"
)

// PuigKokonendji is a family of lower bounds for either kind of data, one for
// each r, v ≥ 1:
//
//	D + C(n, r+v)/(C(n, r) C(n, v)) · f_r f_v/f_{r+v}
//
// With r = v = 1 it is the Chao estimator, the tightest of them in expectation.
// The others serve where singletons cannot be trusted. Where no species was
// seen r+v times it is unseen.ErrUndefined.
//
// See Chao and Colwell (2017), equation (6e).
func PuigKokonendji(s unseen.Sample, r, v int64, opt *Options) (unseen.Estimate, error) {
	if r < 1 || v < 1 {
		return unseen.Estimate{}, fmt.Errorf("%w: PuigKokonendji needs r and v of at least 1, not %d and %d", unseen.ErrInvalid, r, v)
	}
	return run(fmt.Sprintf("PuigKokonendji(%d, %d)", r, v), s, opt, func(in input) (unseen.Estimate, error) {
		if r > in.Size-v || in.F(r+v) == 0 {
			return in.undefined("needs species seen exactly r+v times")
		}
		// The factor is C(n-r, v)/C(n, v) times 1/C(r+v, v).
		factor := math.Exp(special.LogMiss(in.Size, r, v) + special.LogMiss(r+v, r, v))
		return in.delta(func(x *stats) dual.Number {
			return dual.Scale(factor, freq.Div(dual.Mul(x.f(r), x.f(v)), x.f(r+v)))
		})
	})
}
