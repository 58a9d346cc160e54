package phylo

import (
	"fmt"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/quote"
	"github.com/unseen/unseen/internal/tally"
)

// A match is the species of a survey that are in the tree.
type match struct {
	survey   tally.Survey
	tips     []int32 // by species
	warnings []unseen.Warning
}

func (t *Tree) match(s unseen.Survey, dropMissing bool) (match, error) {
	m := match{survey: tally.Survey(s)}
	names := m.survey.Names()
	m.tips = make([]int32, len(names))
	var missing []string
	for i, name := range names {
		switch m.tips[i] = t.find(name); m.tips[i] {
		case noNode:
			missing = append(missing, name)
		case ambiguous:
			return match{}, fmt.Errorf("%w: the species %s is ambiguous: several tips differ from it only in spaces, underscores or accents; spell it as the tree does",
				unseen.ErrInvalid, quote.Text(name))
		}
	}
	if len(missing) == 0 {
		return m, nil
	}
	which := fmt.Sprintf("%d of %d species are not in the tree: %s", len(missing), len(names), quote.List(missing, 5))
	if !dropMissing {
		return match{}, fmt.Errorf("%w: %s; mend the names, or set Options.DropMissing", unseen.ErrInvalid, which)
	}
	if len(missing) == len(names) {
		return match{}, fmt.Errorf("%w: %s", unseen.ErrUndefined, which)
	}
	m.warnings = []unseen.Warning{{Code: unseen.WarnSpeciesDropped, Message: which + "; they were left out, so check their names"}}
	m.survey = m.survey.Only(func(species int) bool { return m.tips[species] != noNode })
	m.tips = slices.DeleteFunc(m.tips, func(tip int32) bool { return tip == noNode })
	return m, nil
}

// warn adds the match's warnings to e.
func (m match) warn(e *unseen.Estimate) {
	e.Warnings = append(e.Warnings, m.warnings...)
}
