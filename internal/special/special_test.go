package special_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/internal/special"
)

func TestLogMissAgainstProduct(t *testing.T) {
	for _, n := range []int64{2, 9, 16, 200, 1e6, 2e9, 4e18} {
		for _, k := range []int64{1, 2, 33, 100, 3000} {
			for _, m := range []int64{1, 2, 40, n / 1000, n / 3, n - k - 1, n - k} {
				if m < 1 || k+m > n {
					continue
				}
				var want float64
				for i := range k {
					want -= math.Log1p(float64(m) / float64(n-i-m))
				}
				tk.Within(t, fmt.Sprint("LogMiss", n, k, m), special.LogMiss(n, k, m), want, -1e-12*want)
			}
		}
	}
}

func TestDigammaAgainstHarmonicNumbers(t *testing.T) {
	sum := new(big.Rat)
	for k := int64(1); k < 200; k++ {
		harmonic, _ := sum.Float64()
		tk.Within(t, "Digamma", special.Digamma(float64(k)), harmonic-0.57721566490153286, 1e-14)
		sum.Add(sum, big.NewRat(1, k))
	}
}

func TestLerchTailAgainstSeries(t *testing.T) {
	for _, n := range []float64{2, 3, 10, 116, 1e4, 1e9} {
		for _, odds := range []float64{0, 1e-6, 0.5, 1, 2.1, 9, 114, 116, 9990, 1e4, 1e5} {
			var want float64
			for r := math.Ceil(45 * (1 + odds)); r >= 1; r-- {
				want += math.Exp(-r*math.Log1p(1/odds)) / (n - 1 + r)
			}
			tk.Within(t, fmt.Sprint("LerchTail ", odds, n), special.LerchTail(odds, n), want, 1e-12*want)
		}
	}
	// For large n the sum tends to e^y E1(y), with y = n/odds.
	tk.Near(t, "y = 1/2", special.LerchTail(2e15, 1e15), math.Exp(0.5)*0.5597735947761608)
	tk.Near(t, "y = 2", special.LerchTail(5e14, 1e15), math.Exp(2)*0.04890051070806112)
}
