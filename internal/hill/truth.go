package hill

import (
	"math"

	"github.com/unseen/unseen/internal/freq"
)

// truth is a Hill number of any order in a known community. At a size, it is that
// of the expected frequency counts, which is what the estimators aim at.
type truth struct {
	freq.Population
	term
	size float64 // of the samples whose completeness is wanted
}

func (t *truth) At(size float64) float64 {
	m := max(1, math.Floor(size))
	var at, next float64
	for _, c := range t.Population {
		a, b := t.expected(binomial(m, c.P))
		at, next = at+c.Weight*a, next+c.Weight*b
	}
	each := t.Total()
	if at, next = t.hill(each*m, at), t.hill(each*(m+1), next); size < 1 {
		return size * at
	}
	return at + (size-m)*(next-at)
}

func (t *truth) Asymptote() float64 {
	var sum float64
	for _, c := range t.Population {
		sum += c.Weight * t.at(c.P)
	}
	return t.hill(t.Total(), sum)
}

func (t *truth) Completeness() float64 {
	var found, all float64
	for _, c := range t.Population {
		part := c.Weight * math.Pow(c.P, 1+t.d)
		found, all = found-part*math.Expm1(c.LogMissed(t.size)), all+part
	}
	return found / all
}

// trueRichness and trueSimpson have closed forms, which hold at real sizes too.
type (
	trueRichness struct{ truth }
	trueSimpson  struct{ truth }
)

func (t *trueRichness) At(size float64) (found float64) {
	for _, c := range t.Population {
		found -= c.Weight * math.Expm1(c.LogMissed(size))
	}
	return found
}

func (t *trueSimpson) At(size float64) float64 { return simpsonAt(size, t.Total(), 1/t.Asymptote()) }
