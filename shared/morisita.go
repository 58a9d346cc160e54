package shared

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/infer"
)

// maxSurveys is the most that Partition, Morisita and Distances take. A matrix of
// so many takes 800 MB.
const maxSurveys = 10_000

// Morisita is the similarity, from 0 to 1, of the relative abundances of N
// communities. It is dominated by the common species, and does not depend on how hard
// each community was sampled, so use it where effort differs, as sequencing depth
// does. With x a species' count in a survey of n individuals, and p = x/n, it is
//
//	min(1, X/((N-1) P)),  X = Σ p p',  P = Σ x(x-1)/(n(n-1))
//
// X runs over the species and the ordered pairs of surveys, and P over the species
// and the surveys. Observed has Σ p² for P, which is the Morisita–Horn index, and is
// too low in small samples. For two surveys, vegan's vegdist(method = "morisita")
// is one minus the value, and its "horn" one minus Observed.
//
// It takes 2 to 10,000 abundance surveys. Where every count is 1, it is
// unseen.ErrUndefined, and it warns where a survey's coverage is under one half. The
// interval is Value ± z·SE, within 0 and 1, from the
// replicates of [Partition].
//
// The index for N communities is due to Chao, Jost, Chiang, Jiang and Chazdon
// (2008), Biometrics 64, 1178–1186.
func Morisita(ctx context.Context, surveys []unseen.Survey, opt *Options) (unseen.Estimate, error) {
	s, err := newSettings(opt)
	if err != nil {
		return unseen.Estimate{}, err
	}
	l, err := lineUpAbundances(surveys)
	if err != nil {
		return unseen.Estimate{}, err
	}
	l = l.sorted()
	sums := morisitaSums{lineup: l}
	l.eachCell(sums.add)
	if sums.within == 0 {
		return unseen.Estimate{}, errOnlySingletons("the surveys")
	}
	e := infer.Point("Morisita", morisita(len(surveys), sums.between, sums.squares), morisita(len(surveys), sums.between, sums.within))
	r, err := l.resample(ctx, l.pooled, 1, s.Bootstrap, func(source *redrawer) bootstrap.Replicate {
		sums := morisitaSums{lineup: l}
		return func(rng *rand.Rand, out []float64) error {
			sums = morisitaSums{lineup: l, earlier: sums.earlier[:0]}
			if source.draw(rng, sums.add); sums.within > 0 {
				out[0] = morisita(len(surveys), sums.between, sums.within)
			}
			return nil
		}
	})
	if err != nil {
		return unseen.Estimate{}, err
	}
	s.confidence.Bootstrap(&e, r.Values[0], r.Replicates, infer.Normal, infer.Proportion())
	if warnSparse(&e, l.lists()); sums.between == 0 {
		warnNoneShared(&e)
	}
	return e, nil
}

func lineUpAbundances(surveys []unseen.Survey) (lineup, error) {
	l, err := lineUpSound(surveys, maxSurveys)
	if err == nil {
		err = check.Kind(surveys[0].Sample(), unseen.Abundance, "Morisita")
	}
	return l, err
}

func errOnlySingletons(which string) error {
	return fmt.Errorf("%w: Morisita needs a species that was seen at least twice, but %s have only singletons", unseen.ErrUndefined, which)
}

// morisita takes Σ p p' over the unordered pairs of surveys, and P.
func morisita(surveys int, between, within float64) float64 {
	return min(1, 2*between/(float64(surveys-1)*within))
}

// sameSpecies estimates the chance that two individuals of a survey of n are both
// of a species with the count x.
func sameSpecies(x, n int64) float64 {
	return float64(x) / float64(n) * (float64(x-1) / float64(n-1))
}

// morisitaSums gathers the sums of the index, cell by cell.
type morisitaSums struct {
	lineup
	earlier                  []float64 // by species, Σ p of the surveys so far
	between, within, squares float64
}

func (m *morisitaSums) add(survey, species int, count int64) {
	n := m.surveys[survey].list.Size
	p := float64(count) / float64(n)
	m.earlier = grown(m.earlier, species)
	m.between += p * m.earlier[species]
	m.earlier[species] += p
	m.within += sameSpecies(count, n)
	m.squares += p * p
}
