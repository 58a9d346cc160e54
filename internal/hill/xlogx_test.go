package hill

import (
	"math"
	"testing"
)

// The plain sum runs over the whole support, on both sides of largeMean.
func TestMeanXLogXAgainstPlainSum(t *testing.T) {
	for _, c := range [][3]int64{
		{10, 3, 4}, {10, 9, 9}, {1e9, 5, 2}, {1e6, 7990, 5e5}, {1e6, 8010, 5e5}, {1e9, 4e4, 1e8 + 1}, {1e9, 39990, 1e8}, {9000, 8000, 8999}, {1e5, 6e4, 6e4},
	} {
		n, k, m := c[0], c[1], c[2]
		lo, hi := max(0, k+m-n), min(k, m)
		logs, top := []float64{0}, 0.0
		for j := lo; j < hi; j++ {
			next := logs[len(logs)-1] + math.Log(float64(k-j)*float64(m-j)/(float64(j+1)*float64(n-k-m+j+1)))
			logs, top = append(logs, next), max(top, next)
		}
		var sum, mass float64
		for i, l := range logs {
			j := float64(lo) + float64(i)
			sum, mass = sum+math.Exp(l-top)*j*math.Log(max(j, 1)), mass+math.Exp(l-top)
		}
		mean := float64(k) * float64(m) / float64(n)
		at, _ := meanXLogX(n, k, m)
		_, next := meanXLogX(n, k, m-1)
		for _, got := range []float64{at, next} {
			if !(math.Abs(got-sum/mass) <= 2e-11*mean) {
				t.Errorf("meanXLogX%v = %.15g, want %.15g", c, got, sum/mass)
			}
		}
	}
}
