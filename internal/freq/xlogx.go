package freq

import (
	"math"
	"sync"
)

// From this mean on, four moments give E[j ln j] to within 1e-11 of the mean.
const largeMean = 4000

// xLogX tabulates j ln j for every j that a sum about a smaller mean reaches.
var xLogX = sync.OnceValue(func() []float64 {
	table := make([]float64, largeMean+1000)
	for j := 2; j < len(table); j++ {
		table[j] = float64(j) * math.Log(float64(j))
	}
	return table
})

// meanXLogX is E[j ln j], where j of k given individuals are among m drawn
// without replacement from n.
func meanXLogX(n, k, m int64) float64 {
	if k == 1 || m == 1 {
		return 0
	}
	nf, kf, mf := float64(n), float64(k), float64(m)
	if m == n {
		return kf * math.Log(kf)
	}
	mean := kf * mf / nf
	if mean >= largeMean {
		m2 := mean * float64(n-k) / nf * float64(n-m) / (nf - 1)
		m3 := m2 * (nf - 2*kf) / nf * (nf - 2*mf) / (nf - 2)
		return mean*math.Log(mean) + (m2/2-(m3/6-m2*m2/(4*mean))/mean)/mean
	}
	// Sum outwards from the mode with its weight taken as 1, and divide by the
	// sum of the weights, so that no binomial coefficient is needed.
	const vanishing = 1e-13
	table := xLogX()
	lo, hi, others := max(0, k-(n-m)), min(k, m), float64(n-k-m)
	mode := min(max(int64((kf+1)*(mf+1)/(nf+2)), lo), hi)
	weights, sum := 1.0, table[mode]
	for j, w := mode, 1.0; j < hi && (w > vanishing || j < 2); j++ {
		x := float64(j)
		w *= (kf - x) * (mf - x) / ((x + 1) * (others + x + 1))
		weights, sum = weights+w, sum+w*table[j+1]
	}
	for j, w := mode, 1.0; j > lo && w > vanishing; j-- {
		x := float64(j)
		w *= x * (others + x) / ((kf - x + 1) * (mf - x + 1))
		weights, sum = weights+w, sum+w*table[j-1]
	}
	return sum / weights
}

// entropyMemo remembers meanXLogX for one n. Replicates meet the same pairs of
// count and size again and again, and a remembered value is the computed one
// to the last bit, so results do not depend on what a worker has seen.
type entropyMemo []memoEntry

type memoEntry struct {
	k, m  int64
	value float64
}

const memoBits = 15

// Remember makes the curve keep its order-1 terms from one list to the next.
// The lists must all have the same size.
func (c *Curve) Remember() {
	c.memo = make(entropyMemo, 1<<memoBits)
}

func (memo entropyMemo) meanXLogX(n, k, m int64) float64 {
	if memo == nil {
		return meanXLogX(n, k, m)
	}
	// Neighbouring counts of one size share cache lines.
	e := &memo[(uint64(m)*0x9e3779b97f4a7c15>>(64-memoBits)+uint64(k))%(1<<memoBits)]
	if e.k != k || e.m != m {
		*e = memoEntry{k, m, meanXLogX(n, k, m)}
	}
	return e.value
}
