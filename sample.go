package unseen

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/unseen/unseen/internal/tally"
)

// A Sample is the frequency counts of one community: how many species were
// seen once, twice, and so on. That is all that most estimators need.
//
// A Sample is opaque and immutable. Make one with a constructor, which ignores
// species with a count of 0; estimators refuse the zero Sample. A sample that
// is empty or has size 1 is valid, but estimators return [ErrUndefined] for it.
type Sample tally.Sample

// NewAbundance makes a sample from the number of individuals of each species.
func NewAbundance[T constraints.Integer](counts []T) (Sample, error) {
	return fromCounts(counts, checker{})
}

// NewIncidence makes a sample from the number of sampling units, out of units,
// in which each species was found.
func NewIncidence[T constraints.Integer](counts []T, units int64) (Sample, error) {
	return fromCounts(counts, checker{kind: Incidence, units: units})
}

// NewAbundanceFrequencies makes a sample in which f[k] species have k
// individuals each.
func NewAbundanceFrequencies(f map[int64]int64) (Sample, error) {
	return fromFrequencies(f, checker{})
}

// NewIncidenceFrequencies makes a sample in which f[k] species were each found
// in k sampling units, out of units.
func NewIncidenceFrequencies(f map[int64]int64, units int64) (Sample, error) {
	return fromFrequencies(f, checker{kind: Incidence, units: units})
}

func fromCounts[T constraints.Integer](counts []T, c checker) (Sample, error) {
	if err := c.start(); err != nil {
		return Sample{}, err
	}
	each := make([]int64, len(counts))
	for i, count := range counts {
		if err := addCount(&c, count); err != nil {
			return Sample{}, fmt.Errorf("counts[%d]: %w", i, err)
		}
		each[i] = int64(count)
	}
	return Sample(tally.Count(each, c.storedUnits())), nil
}

func fromFrequencies(f map[int64]int64, c checker) (Sample, error) {
	if err := c.start(); err != nil {
		return Sample{}, err
	}
	var counts, species []int64
	for _, k := range slices.Sorted(maps.Keys(f)) {
		if err := c.add(k, f[k]); err != nil {
			return Sample{}, fmt.Errorf("f[%d]: %w", k, err)
		}
		if k > 0 && f[k] > 0 {
			counts, species = append(counts, k), append(species, f[k])
		}
	}
	return Sample(tally.NewSample(counts, species, c.storedUnits())), nil
}

// CombineDisjoint joins samples that have no species in common into the exact
// sample of them all. Use it on the shards of a data set partitioned by
// species. Incidence shards must each give the whole number of units.
//
// Shards partitioned by individuals or by units cannot be combined from their
// frequency counts: a singleton in each of two shards may be two singletons or
// one doubleton, and only the species' names can tell. Samples have no names,
// so this function cannot detect that misuse. Merge such shards as tables.
func CombineDisjoint(samples ...Sample) (Sample, error) {
	if len(samples) == 0 {
		return Sample{}, fmt.Errorf("%w: there are no samples to combine", ErrInvalid)
	}
	first, f := samples[0], make(map[int64]int64)
	var total int64
	for i, s := range samples {
		switch {
		case s.isZero():
			return Sample{}, fmt.Errorf("%w: samples[%d] is the zero Sample", ErrInvalid, i)
		case s.Kind() != first.Kind():
			return Sample{}, fmt.Errorf("%w: samples[%d] holds %v data, but samples[0] %v data", ErrKind, i, s.Kind(), first.Kind())
		case s.Kind() == Incidence && s.Size() != first.Size():
			return Sample{}, fmt.Errorf("%w: samples[%d] has %d units, but samples[0] has %d; give every shard the whole number of units",
				ErrInvalid, i, s.Size(), first.Size())
		case s.Total() > math.MaxInt64-total:
			return Sample{}, fmt.Errorf("samples[%d]: %w", i, errTotal)
		}
		total += s.Total()
		for k, species := range s.Frequencies() {
			f[k] += species
		}
	}
	return fromFrequencies(f, checker{kind: first.Kind(), units: first.Size()})
}

func (s Sample) isZero() bool { return tally.Sample(s).List() == nil }

// Kind says whether the sample holds abundance or incidence data.
func (s Sample) Kind() Kind {
	if tally.Sample(s).Incidence() {
		return Incidence
	}
	return Abundance
}

// Size is the number of individuals, or of sampling units.
func (s Sample) Size() int64 {
	if s.isZero() {
		return 0
	}
	return tally.Sample(s).List().Size
}

// Total is the number of individuals, or of incidences.
func (s Sample) Total() int64 { return tally.Sample(s).Total() }

// Observed is the number of species seen.
func (s Sample) Observed() int64 { return tally.Sample(s).Observed() }

// F is the number of species seen k times. It is 0 for k < 1.
func (s Sample) F(k int64) int64 {
	if !s.isZero() {
		if i, ok := slices.BinarySearch(tally.Sample(s).List().Counts, k); ok {
			return tally.Sample(s).Species()[i]
		}
	}
	return 0
}

// Frequencies yields each count that occurs, in rising order, with its number
// of species.
func (s Sample) Frequencies() iter.Seq2[int64, int64] {
	return func(yield func(int64, int64) bool) {
		for i, species := range tally.Sample(s).Species() {
			if !yield(tally.Sample(s).List().Counts[i], species) {
				return
			}
		}
	}
}

// String summarises the sample.
func (s Sample) String() string {
	if s.Kind() == Incidence {
		return fmt.Sprintf("%d species, %d incidences in %d units", s.Observed(), s.Total(), s.Size())
	}
	return fmt.Sprintf("%d species, %d individuals", s.Observed(), s.Size())
}
