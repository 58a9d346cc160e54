package hill

import (
	"math"
	"testing"
)

// The plain sum runs over the whole support, on both sides of largeMean.
func TestExpectedAgainstPlainSum(t *testing.T) {
	for _, c := range [][3]int64{
		{10, 3, 4}, {10, 9, 9}, {1e9, 5, 2}, {1e6, 1990, 5e5}, {1e6, 2010, 5e5}, {1e9, 1e4, 1e8 + 1}, {1e9, 9990, 1e8}, {1e7, 3e5, 4e6}, {9000, 8000, 8999}, {1e5, 6e4, 6e4},
	} {
		n, k, m := c[0], c[1], c[2]
		lo, hi := max(0, k+m-n), min(k, m)
		logs, top := []float64{0}, 0.0
		for j := lo; j < hi; j++ {
			next := logs[len(logs)-1] + math.Log(float64(k-j)*float64(m-j)/(float64(j+1)*float64(n-k-m+j+1)))
			logs, top = append(logs, next), max(top, next)
		}
		for _, q := range []float64{0.25, 0.95, 1, 1.05, 3.5, 10} {
			phi := newTerm(q)
			var sum, mass float64
			for i, l := range logs {
				if j := float64(lo) + float64(i); j > 0 {
					sum += math.Exp(l-top) * map[bool]float64{true: j * math.Log(j), false: math.Pow(j, q)}[q == 1]
				}
				mass += math.Exp(l - top)
			}
			at, _ := phi.expected(hypergeometric(n, k, m))
			_, next := phi.expected(hypergeometric(n, k, m-1))
			mean := float64(k) * float64(m) / float64(n)
			for _, got := range []float64{at, next} {
				scale := mean
				if q != 1 {
					got, scale = mean*phi.power(got/mean), sum/mass
				}
				if !(math.Abs(got-sum/mass) <= 2e-11*scale) {
					t.Errorf("order %v of %v = %.15g, want %.15g", q, c, got, sum/mass)
				}
			}
		}
	}
}
