package shared

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/tally"
)

// A lineup is surveys whose species have been given common numbers, in the order
// of their names. Its memory follows the counts that are not zero.
type lineup struct {
	surveys []linedUp
	species int // how many were seen anywhere
}

// linedUp is one survey of a lineup.
type linedUp struct {
	species []int32 // rising
	counts  []int64
	list    *freq.List
	err     error // why nothing can be estimated from the survey
}

// lineUp takes from two to most surveys of one kind.
func lineUp(surveys []unseen.Survey, most int) (lineup, error) {
	if len(surveys) < 2 {
		return lineup{}, fmt.Errorf("%w: a comparison needs at least two surveys, not %d", unseen.ErrInvalid, len(surveys))
	}
	if len(surveys) > most {
		return lineup{}, fmt.Errorf("%w: %d surveys is more than %d", unseen.ErrLimit, len(surveys), most)
	}
	if err := check.OneKind(check.Samples(surveys), "surveys"); err != nil {
		return lineup{}, err
	}
	species, distinct := number(surveys)
	l := lineup{make([]linedUp, len(surveys)), distinct}
	for i, survey := range surveys {
		s, t := &l.surveys[i], tally.Survey(survey)
		s.species, s.counts = species[i], t.Counts()
		if s.list, s.err = check.Sample(survey.Sample()); t.HasUnnamed() {
			s.err = fmt.Errorf("%w: its species have no names, as in a plain list of counts, so they cannot be matched with others", unseen.ErrInvalid)
		}
		if s.err != nil {
			s.err = fmt.Errorf("surveys[%d]: %w", i, s.err)
		}
	}
	return l, nil
}

// lineUpSound is lineUp for an estimator that needs every one of the surveys.
func lineUpSound(surveys []unseen.Survey, most int) (lineup, error) {
	l, err := lineUp(surveys, most)
	for _, s := range l.surveys {
		err = cmp.Or(err, s.err)
	}
	return l, err
}

// number gives each survey's species their places among all the names, and counts those.
func number(surveys []unseen.Survey) (species [][]int32, distinct int) {
	if len(surveys) == 2 {
		return numberPair(tally.Survey(surveys[0]).Names(), tally.Survey(surveys[1]).Names())
	}
	var names []string
	met := make(map[string]int32)
	for _, s := range surveys {
		numbers := make([]int32, len(tally.Survey(s).Names()))
		for i, name := range tally.Survey(s).Names() {
			n, ok := met[name]
			if !ok {
				// A copy lies near the other keys in memory, where it is compared faster.
				n, name = int32(len(names)), strings.Clone(name)
				met[name], names = n, append(names, name)
			}
			numbers[i] = n
		}
		species = append(species, numbers)
	}
	slices.Sort(names)
	places := make([]int32, len(names))
	for place, name := range names {
		places[met[name]] = int32(place)
	}
	for _, numbers := range species {
		for i, n := range numbers {
			numbers[i] = places[n]
		}
	}
	return species, len(names)
}

// numberPair walks two sorted lists side by side, which needs neither a map nor a sort.
func numberPair(a, b []string) (species [][]int32, distinct int) {
	first, second := make([]int32, 0, len(a)), make([]int32, 0, len(b))
	for ; len(first) < len(a) || len(second) < len(b); distinct++ {
		order := 1
		if len(second) == len(b) {
			order = -1
		} else if len(first) < len(a) {
			order = strings.Compare(a[len(first)], b[len(second)])
		}
		if order <= 0 {
			first = append(first, int32(distinct))
		}
		if order >= 0 {
			second = append(second, int32(distinct))
		}
	}
	return [][]int32{first, second}, distinct
}

func (l lineup) lists() []*freq.List {
	lists := make([]*freq.List, len(l.surveys))
	for i, s := range l.surveys {
		lists[i] = s.list
	}
	return lists
}

// common gives each survey's counts of the species that all of them have.
func (l lineup) common() [][]int64 {
	seenIn := make([]int32, l.species)
	for _, s := range l.surveys {
		for _, species := range s.species {
			seenIn[species]++
		}
	}
	counts := make([][]int64, len(l.surveys))
	for j, s := range l.surveys {
		counts[j] = make([]int64, 0, len(s.species))
		for i, species := range s.species {
			if int(seenIn[species]) == len(l.surveys) {
				counts[j] = append(counts[j], s.counts[i])
			}
		}
	}
	return counts
}
