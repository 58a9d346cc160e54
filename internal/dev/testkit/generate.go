package testkit

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/unseen/unseen"
)

// Property checks a property on cases from a fixed seed. The flags -rapid.seed
// and -rapid.checks search further.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// Rand is a generator with a fixed seed.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x5eed)) }

// Abundance is the sample with these counts.
func Abundance(counts ...int64) unseen.Sample { return Must(unseen.NewAbundance(counts)) }

// Frequencies is the abundance sample with these frequency counts.
func Frequencies(f map[int64]int64) unseen.Sample { return Must(unseen.NewAbundanceFrequencies(f)) }

// Name is that of species i in a generated survey.
func Name(i int) string { return fmt.Sprintf("s%06d", i) }

// Survey gives Name(i) to count i. With no units, the data are abundances.
func Survey(counts []int64, units int64) unseen.Survey {
	named := make(map[string]int64, len(counts))
	for i, k := range counts {
		named[Name(i)] = k
	}
	if units == 0 {
		return Must(unseen.NewAbundanceSurvey(named))
	}
	return Must(unseen.NewIncidenceSurvey(named, units))
}

// Units draws 0 for abundance data, or a number of sampling units.
func Units(t *rapid.T) int64 {
	if rapid.Bool().Draw(t, "incidence") {
		return rapid.Int64Range(2, 30).Draw(t, "units")
	}
	return 0
}

// Counts draws sparse counts, some of them 0, that leave something to estimate.
func Counts(t *rapid.T, units int64) []int64 {
	most := rapid.SampledFrom([]int64{1, 2, 4, 12, 300}).Draw(t, "most")
	if units > 0 {
		most = min(most, units)
	}
	return append(rapid.SliceOfN(rapid.Int64Range(0, most), 0, 30).Draw(t, "counts"),
		rapid.Int64Range(1, most).Draw(t, "one"), rapid.Int64Range(1, most).Draw(t, "another"))
}

// Sample draws a sparse sample of either kind.
func Sample(t *rapid.T) unseen.Sample {
	units := Units(t)
	return Survey(Counts(t, units), units).Sample()
}

// Extremes are samples at the edges of what is valid.
func Extremes() []unseen.Sample {
	const huge = 1 << 61
	return []unseen.Sample{
		Abundance(2), Abundance(1, 1), Abundance(21), Abundance(1, 2), Abundance(1, 3e9), Abundance(huge, huge, 1, 1, 2),
		Abundance(1<<63 - 1), Abundance(2000, 3000),
		Frequencies(map[int64]int64{1: 4e9, 2: 4e9}), Frequencies(map[int64]int64{1: huge}),
		Frequencies(map[int64]int64{1: 1e12, 2: 1, 3: 1e6}), Frequencies(map[int64]int64{1: 1, 2: 1e15}),
		Must(unseen.NewIncidence([]int{1}, 2)), Must(unseen.NewIncidence([]int{2, 2}, 2)),
		Must(unseen.NewIncidence([]int64{1, 1, 2, huge}, huge)), Must(unseen.NewIncidence([]int{1, 1}, 1<<63-1)),
	}
}
