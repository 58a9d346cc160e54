package draw

import (
	"math"
	"slices"

	"github.com/unseen/unseen/internal/freq"
)

// A Class is species that share a detection probability.
type Class struct {
	Species float64
	P       float64 // of each species, in one individual or unit
}

// A Community is what samples are drawn from: Size individuals by a
// multinomial law, or Size units in which species occur independently.
type Community struct {
	Size      int64
	Incidence bool
	Classes   []Class
}

// Estimated is the bootstrap assemblage of Chao and Colwell (2017), (8a) and
// (8b). It has a class for each of the list's counts, then one, perhaps empty,
// for the unseen species.
func Estimated(l *freq.List, incidence bool) *Community {
	n := float64(l.Size)
	c := &Community{Size: l.Size, Incidence: incidence, Classes: make([]Class, len(l.Counts), len(l.Counts)+1)}
	absent := func(k int64) float64 { return math.Exp(n * math.Log1p(-float64(k)/n)) }
	var spread, tau float64
	for i, k := range l.Counts {
		spread += l.Weights[i] * float64(k) / n * absent(k)
	}
	missing := l.Total / n * math.Exp(l.OwnGap())
	if spread > 0 {
		tau = missing / spread
	}
	for i, k := range l.Counts {
		c.Classes[i] = Class{l.Weights[i], float64(k) / n * max(0, 1-tau*absent(k))}
	}
	// A whole estimate that rounding left a hair too high must not gain a species.
	unseen := math.Ceil(l.Unseen * (1 - 1e-14))
	c.Classes = append(c.Classes, Class{unseen, missing / max(unseen, 1)})
	return c
}

// Named is Estimated with a class of its own for each of some species, given by
// their counts, so that a replicate can tell them apart. Those classes come
// first, and the unseen species still come last.
func Named(l *freq.List, incidence bool, counts []int64) *Community {
	c := Estimated(l, incidence)
	named := make([]Class, len(counts), len(counts)+len(c.Classes))
	for i, k := range counts {
		class, _ := slices.BinarySearch(l.Counts, k)
		named[i] = Class{1, c.Classes[class].P}
		c.Classes[class].Species--
	}
	c.Classes = append(named, c.Classes...)
	return c
}
