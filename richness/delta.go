package richness

import (
	"gonum.org/v1/gonum/num/dual"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// moments are the sums over a group of species.
type moments struct {
	species dual.Number // Σ f_k
	total   dual.Number // Σ k f_k
	pairs   dual.Number // Σ k(k-1) f_k
}

func (m *moments) add(count int64, f dual.Number) {
	k := float64(count)
	m.species = dual.Add(m.species, f)
	m.total = dual.Add(m.total, dual.Scale(k, f))
	m.pairs = dual.Add(m.pairs, dual.Scale(k*(k-1), f))
}

// stats is all that a formula may know of the sample, with its derivative by
// the frequency of one count. Everything in it is linear in the frequencies,
// so the gradient costs one evaluation for each distinct count.
type stats struct {
	list      *freq.List
	by        int64
	all, rare moments
}

// f is the number of species seen k times.
func (x *stats) f(k int64) dual.Number {
	f := freq.Const(x.list.F(k))
	if k == x.by {
		f.Emag = 1
	}
	return f
}

// A formula gives the number of species missed.
type formula func(x *stats) dual.Number

func (in input) stats() *stats {
	x := &stats{list: in.List}
	for i, k := range in.Counts {
		x.add(k, freq.Const(in.Weights[i]), in.cutoff)
	}
	return x
}

func (x *stats) add(count int64, f dual.Number, cutoff int64) {
	x.all.add(count, f)
	if count <= cutoff {
		x.rare.add(count, f)
	}
}

// delta is the estimate by a formula, with the delta method's variance.
func (in input) delta(missed formula) (unseen.Estimate, error) {
	x := in.stats()
	base, value := *x, missed(x).Real
	var d infer.Delta
	for i, k := range in.Counts {
		*x = base
		x.by = k
		x.add(k, dual.Number{Emag: 1}, in.cutoff)
		d.Add(in.Weights[i], missed(x).Emag)
	}
	return in.estimate(value, d.Variance(in.Observed, value))
}

// positive is max(x, 0).
func positive(x dual.Number) dual.Number {
	if x.Real > 0 {
		return x
	}
	return dual.Number{}
}

// minus is x - c.
func minus(x dual.Number, c float64) dual.Number {
	return dual.Sub(x, freq.Const(c))
}
