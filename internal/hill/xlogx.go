package hill

import (
	"math"
	"math/bits"
	"sync"

	"github.com/unseen/unseen/internal/freq"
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

// meanXLogX is E[j ln j], where j of k given individuals are among m < n drawn
// without replacement from n, and the same for m+1 draws.
func meanXLogX(n, k, m int64) (at, next float64) {
	if k == 1 {
		return 0, 0
	}
	nf, kf, mf := float64(n), float64(k), float64(m)
	if kf*mf/nf >= largeMean {
		return byMoments(n, k, m), byMoments(n, k, m+1)
	}
	// Sum outwards from the mode with its weight taken as 1, and divide by the
	// sum of the weights, so that no binomial coefficient is needed. One more
	// draw raises j with the chance (k-j)/(n-m).
	const vanishing = 1e-12
	table := xLogX()
	lo, hi, others := max(0, k-(n-m)), min(k, m), float64(n-k-m)
	mode := min(max(int64((kf+1)*(mf+1)/(nf+2)), lo), hi)
	var weights, sum, rise float64
	for j, x, w := mode, float64(mode), 1.0; ; j, x = j+1, x+1 {
		weights, sum, rise = weights+w, sum+w*table[j], rise+w*(kf-x)*(table[j+1]-table[j])
		if j == hi || w < vanishing && j >= 2 {
			break
		}
		w *= (kf - x) * (mf - x) / ((x + 1) * (others + x + 1))
	}
	for j, x, w := mode-1, float64(mode-1), 1.0; j >= lo && w >= vanishing; j, x = j-1, x-1 {
		w *= (x + 1) * (others + x + 1) / ((kf - x) * (mf - x))
		weights, sum, rise = weights+w, sum+w*table[j], rise+w*(kf-x)*(table[j+1]-table[j])
	}
	return sum / weights, (sum + rise/float64(n-m)) / weights
}

// byMoments expands j ln j about the mean of j.
func byMoments(n, k, m int64) float64 {
	nf, kf, mf := float64(n), float64(k), float64(m)
	mean := kf * mf / nf
	m2 := mean * float64(n-k) / nf * float64(n-m) / (nf - 1)
	m3 := m2 * (nf - 2*kf) / nf * (nf - 2*mf) / (nf - 2)
	return mean*math.Log(mean) + (m2/2-(m3/6-m2*m2/(4*mean))/mean)/mean
}

// entropyMemo remembers meanXLogX for one n. Replicates meet the same pairs of
// count and size again and again, and a remembered value is the computed one
// to the last bit, so results do not depend on what a worker has seen.
type entropyMemo []memoEntry

type memoEntry struct {
	k, m     int64
	at, next float64
}

// newMemo has room for lists like this one.
func newMemo(like *freq.List) entropyMemo {
	pairs := uint64(min(like.Size, 1<<15)) * uint64(len(like.Counts))
	return make(entropyMemo, 1<<min(bits.Len64(pairs)+1, 16))
}

func (memo entropyMemo) meanXLogX(n, k, m int64) (at, next float64) {
	if memo == nil {
		return meanXLogX(n, k, m)
	}
	// Neighbouring counts of one size share cache lines.
	e := &memo[(uint64(m)*0x9e3779b97f4a7c15>>40+uint64(k))&uint64(len(memo)-1)]
	if e.k != k || e.m != m {
		e.k, e.m = k, m
		e.at, e.next = meanXLogX(n, k, m)
	}
	return e.at, e.next
}
