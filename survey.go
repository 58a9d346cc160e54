package unseen

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/unseen/unseen/internal/quote"
	"github.com/unseen/unseen/internal/tally"
)

// A Survey is a sample that keeps its species' names, which the packages
// shared and phylo match on. Names are non-empty UTF-8, kept exactly as given.
//
// A Survey is opaque and immutable. Make one with a constructor, which ignores
// species with a count of 0, or with package table.
type Survey tally.Survey

// NewAbundanceSurvey makes a survey from the number of individuals of each
// species.
func NewAbundanceSurvey[T constraints.Integer](counts map[string]T) (Survey, error) {
	return fromNamed(counts, checker{})
}

// NewIncidenceSurvey makes a survey from the number of sampling units, out of
// units, in which each species was found. Phylogenetic estimates need more
// than that: see [NewUnitSurvey].
func NewIncidenceSurvey[T constraints.Integer](counts map[string]T, units int64) (Survey, error) {
	return fromNamed(counts, checker{kind: Incidence, units: units})
}

func fromNamed[T constraints.Integer](counts map[string]T, c checker) (Survey, error) {
	if err := c.start(); err != nil {
		return Survey{}, err
	}
	names := slices.Sorted(maps.Keys(counts))
	seen, each := names[:0], make([]int64, 0, len(names))
	for _, name := range names {
		if err := checkName(name); err != nil {
			return Survey{}, err
		}
		count := counts[name]
		if err := addCount(&c, count); err != nil {
			return Survey{}, fmt.Errorf("species %s: %w", quote.Text(name), err)
		}
		if count > 0 {
			seen, each = append(seen, name), append(each, int64(count))
		}
	}
	return Survey(tally.NewSurvey(seen, each, c.storedUnits())), nil
}

// NewUnitSurvey makes an incidence survey from the species found in each
// sampling unit. A name repeated within a unit counts once, and a unit with no
// species still counts as a unit.
func NewUnitSurvey(units [][]string) (Survey, error) {
	index := make(map[string]int32)
	for i, unit := range units {
		for _, name := range unit {
			if err := checkName(name); err != nil {
				return Survey{}, fmt.Errorf("units[%d]: %w", i, err)
			}
			index[name] = 0
		}
	}
	names := slices.Sorted(maps.Keys(index))
	for i, name := range names {
		index[name] = int32(i)
	}
	records := make([][]int32, len(units))
	for i, unit := range units {
		record := make([]int32, len(unit))
		for j, name := range unit {
			record[j] = index[name]
		}
		slices.Sort(record)
		records[i] = slices.Compact(record)
	}
	return Survey(tally.NewUnitSurvey(names, records)), nil
}

// Sample is the survey without its names.
func (s Survey) Sample() Sample { return Sample(tally.Survey(s).Sample()) }

// Counts yields each species seen with its count, in order of name.
func (s Survey) Counts() iter.Seq2[string, int64] {
	return func(yield func(string, int64) bool) {
		counts := tally.Survey(s).Counts()
		for i, name := range tally.Survey(s).Names() {
			if !yield(name, counts[i]) {
				return
			}
		}
	}
}

// Units yields the species of each sampling unit, in order of name, in a slice
// that the caller may keep. It is false, and yields nothing, for a survey that
// was made from counts.
func (s Survey) Units() (iter.Seq[[]string], bool) {
	names, records := tally.Survey(s).Names(), tally.Survey(s).Records()
	return func(yield func([]string) bool) {
		for _, record := range records {
			unit := make([]string, len(record))
			for i, species := range record {
				unit[i] = names[species]
			}
			if !yield(unit) {
				return
			}
		}
	}, records != nil
}

// String summarises the survey.
func (s Survey) String() string { return s.Sample().String() }
