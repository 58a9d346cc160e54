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
	all := union(surveys)
	l := lineup{make([]linedUp, len(surveys)), len(all)}
	for i, survey := range surveys {
		s, t := &l.surveys[i], tally.Survey(survey)
		s.species, s.counts = places(t.Names(), all), t.Counts()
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

// union merges the surveys' sorted names, half against half.
func union(surveys []unseen.Survey) []string {
	if len(surveys) == 1 {
		return tally.Survey(surveys[0]).Names()
	}
	a, b := union(surveys[:len(surveys)/2]), union(surveys[len(surveys)/2:])
	both := make([]string, 0, max(len(a), len(b)))
	for len(a) > 0 && len(b) > 0 {
		switch strings.Compare(a[0], b[0]) {
		case -1:
			both, a = append(both, a[0]), a[1:]
		case 0:
			both, a, b = append(both, a[0]), a[1:], b[1:]
		default:
			both, b = append(both, b[0]), b[1:]
		}
	}
	return append(append(both, a...), b...)
}

// places finds sorted names among all the names. It looks ever further ahead, so
// that a survey with few of them does not walk through the rest.
func places(names, all []string) []int32 {
	found, at := make([]int32, len(names)), 0
	for i, name := range names {
		if all[at] != name {
			reach := 2
			for at+reach < len(all) && all[at+reach] < name {
				reach *= 2
			}
			ahead, _ := slices.BinarySearch(all[at:min(at+reach, len(all))], name)
			at += ahead
		}
		found[i], at = int32(at), at+1
	}
	return found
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
