package shared

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/unseen/unseen/internal/freq"
)

// This file fills a matrix of distances. It lists the surveys that have each
// species, so that a pair costs only the species that it shares.

// A pairMethod computes a matrix in two passes. The first fills each row with what
// its survey has in common with the others, which is 0 only if they share no species.
type pairMethod struct {
	newRowFiller func(done <-chan struct{}) func(a int, row []float64)
	// similarity, for a < b, takes the entries at (a, b) and at (b, a).
	similarity func(a, b int, ab, ba float64) float64
}

// bySpecies lists, for each species, the surveys that have it and their counts.
func (l lineup) bySpecies() (surveys [][]int32, counts [][]int64) {
	sizes, cells := make([]int, l.species), 0
	l.eachCell(func(_, species int, _ int64) { sizes[species]++; cells++ })
	surveys, counts = make([][]int32, l.species), make([][]int64, l.species)
	allSurveys, allCounts := make([]int32, cells), make([]int64, cells)
	for species, n := range sizes {
		surveys[species], counts[species], allSurveys, allCounts = allSurveys[:0:n], allCounts[:0:n], allSurveys[n:], allCounts[n:]
	}
	l.eachCell(func(survey, species int, count int64) {
		surveys[species], counts[species] = append(surveys[species], int32(survey)), append(counts[species], count)
	})
	return surveys, counts
}

// sightings are the surveys that saw a species once, twice and more often. For a
// widespread species it is shorter to list those that lack it in place of the last.
type sightings struct {
	once, twice, rest []int32
	widespread        bool
}

func (l lineup) sightings() []sightings {
	surveys, counts := l.bySpecies()
	all := make([]sightings, l.species)
	var classes [4][]int32
	for species, having := range surveys {
		for c := range classes {
			classes[c] = classes[c][:0]
		}
		for i, survey := range having {
			c := min(counts[species][i], 3)
			classes[c] = append(classes[c], survey)
		}
		s, rest := &all[species], classes[3]
		if s.widespread = len(l.surveys)-len(having) < len(rest); s.widespread {
			for survey := range int32(len(l.surveys)) {
				if _, has := slices.BinarySearch(having, survey); !has {
					classes[0] = append(classes[0], survey)
				}
			}
			rest = classes[0]
		}
		list := append(append(append(having[:0], classes[1]...), classes[2]...), rest...)
		s.once, s.twice, s.rest = list[:len(classes[1])], list[len(classes[1]):len(list)-len(rest)], list[len(list)-len(rest):]
	}
	return all
}

// byShares puts at (a, b) the share u of survey a.
func byShares(l lineup, index shareIndex) pairMethod {
	seenIn := l.sightings()
	return pairMethod{
		similarity: func(_, _ int, u, v float64) float64 { return index.of(u, v) },
		newRowFiller: func(done <-chan struct{}) func(int, []float64) {
			sums := make([]wholeSums, len(l.surveys))
			return func(a int, row []float64) {
				clear(sums)
				x, everywhere := l.surveys[a], int64(0)
				for i, species := range x.species {
					if i%1024 == 0 && freq.Stopped(done) {
						return
					}
					everywhere += seenIn[species].add(x.counts[i], sums)
				}
				for b, s := range sums {
					shared := sharedSums{float64(everywhere + s.seen), float64(s.f1), float64(s.f2), float64(s.withSingletons)}
					row[b] = shared.adjusted(x.list.Total, l.surveys[b].list.K())
				}
				row[a] = 0
			}
		},
	}
}

// wholeSums are sharedSums as integers, which can be subtracted exactly.
type wholeSums struct {
	seen, withSingletons int64
	f1, f2               int32
}

// add adds one survey's count of the species to its sums with every other. It returns
// what is still to be added to seen in all of them.
func (s *sightings) add(count int64, sums []wholeSums) (everywhere int64) {
	if s.widespread {
		everywhere = count
	}
	own, rest := count-everywhere, count-everywhere-everywhere
	for _, b := range s.once {
		into := &sums[b]
		into.seen, into.withSingletons, into.f1 = into.seen+own, into.withSingletons+count, into.f1+1
	}
	for _, b := range s.twice {
		into := &sums[b]
		into.seen, into.f2 = into.seen+own, into.f2+1
	}
	for _, b := range s.rest {
		sums[b].seen += rest
	}
	return everywhere
}

// byMorisita puts Σ p p' at (a, b), for a < b.
func byMorisita(l lineup) (pairMethod, error) {
	n := len(l.surveys)
	within := make([]float64, n)
	l.eachCell(func(survey, _ int, count int64) { within[survey] += sameSpecies(count, l.surveys[survey].list.Size) })
	if a := slices.Index(within, 0); a >= 0 && slices.Contains(within[a+1:], 0) {
		return pairMethod{}, errOnlySingletons(fmt.Sprintf("surveys[%d] and surveys[%d]", a, a+1+slices.Index(within[a+1:], 0)))
	}
	// A species that is in many surveys gets a share for every one, since a dense
	// vector is added several times faster.
	surveys, counts := l.bySpecies()
	shares := make([][]float64, l.species)
	for species, having := range surveys {
		dense := 4*len(having) > n
		if shares[species] = make([]float64, len(having)); dense {
			shares[species], surveys[species] = make([]float64, n), nil
		}
		for i, survey := range having {
			p := float64(counts[species][i]) / float64(l.surveys[survey].list.Size)
			if dense {
				i = int(survey)
			}
			shares[species][i] = p
		}
	}
	return pairMethod{
		similarity: func(a, b int, between, _ float64) float64 { return morisita(2, between, within[a]+within[b]) },
		newRowFiller: func(done <-chan struct{}) func(int, []float64) {
			return func(a int, row []float64) {
				for i, species := range l.surveys[a].species {
					if i%1024 == 0 && freq.Stopped(done) {
						return
					}
					addLater(row, a, surveys[species], shares[species])
				}
			}
		},
	}, nil
}

// addLater adds to a row the products of survey a's share of a species with those of
// the later surveys. Without a list of surveys, every one has a share.
func addLater(row []float64, a int, surveys []int32, shares []float64) {
	if surveys == nil {
		floats.AddScaled(row[a+1:], shares[a], shares[a+1:])
		return
	}
	own, _ := slices.BinarySearch(surveys, int32(a))
	for i := own + 1; i < len(surveys); i++ {
		row[surveys[i]] += shares[own] * shares[i]
	}
}
