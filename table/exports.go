package table

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/unseen/unseen/internal/quote"
)

// These exports are long records, each with its own headers.

// An export of iNaturalist has one row for each observation, and no units.
func isINaturalist(s *source) bool {
	return s.mayBeRecords() && s.headed(" scientificname ", " observedon observedonstring ", " uuid taxonid qualitygrade iconictaxonname userlogin ") &&
		!s.headed(unitWords+siteWords+countWords)
}

func readINaturalist(s *source) error {
	g, _ := s.grid()
	return g.readRecords(dialect{known: true, pools: true, prepare: useBinomials})
}

// In eBird's personal export and its basic dataset, a checklist is a unit, and the
// count X is a presence.
const (
	checklistWords  = " submissionid samplingeventidentifier "
	eBirdCountWords = " count observationcount "
)

func (k keys) areEBird() bool { return k.hasEach(" scientificname ", checklistWords, eBirdCountWords) }

func isEBird(s *source) bool {
	g, err := s.grid()
	return err == nil && s.mayBeRecords() && g.keys.areEBird()
}

func readEBird(s *source) error {
	g, _ := s.grid()
	return g.readRecords(dialect{unit: checklistWords, count: eBirdCountWords, known: true, dropsNameless: true, prepare: func(l *records) {
		useBinomials(l)
		group := l.keys.index(" groupidentifier ")
		l.quantity = func(r *record) (int64, kind) {
			if r.at(group) != nil {
				l.table.note("some checklists were shared, and each observer's copy was read as a unit; keep one for each GROUP IDENTIFIER")
			}
			if bytes.EqualFold(r.at(l.count), []byte("x")) {
				return 0, present
			}
			return 0, silent
		}
	}})
}

// The observations of Camtrap DP describe each animal for its event, and again for
// each picture of it. A deployment of a camera is a unit.
func isCamtrap(s *source) bool {
	return s.mayBeRecords() && s.headed(" scientificname ", " deploymentid ", " observationlevel ")
}

func readCamtrap(s *source) error {
	g, _ := s.grid()
	level, name := g.keys.index(" observationlevel "), g.keys.index(" scientificname ")
	isEvent := func(r *record) bool { return bytes.EqualFold(r.at(level), []byte("event")) }
	// An event with no animal does not show that the animals were counted by events.
	events := g.newSieve(func(r *record) bool { return isEvent(r) && r.at(name) != nil })
	return g.readRecords(dialect{unit: " deploymentid ", count: " count ", known: true, dropsNameless: true, prepare: func(l *records) {
		l.used = []int{level}
		l.admit = func(r *record) bool {
			if isEvent(r) && r.at(name) == nil {
				return true
			}
			if !events.closed && isEvent(r) {
				l.uncounted = tallyOfLines{}
			}
			return events.passes(r, isEvent(r))
		}
		l.done = func() {
			if events.note("record", "of a single picture, not of an event"); !events.closed {
				const why = "no animal is recorded for an event, and one animal may be in many pictures"
				l.table.uncounted = cmp.Or(l.table.uncounted, why)
				l.table.note(why + ", so the table gives incidence data only")
			}
			higher := slices.DeleteFunc(slices.Clone(l.table.species.list), func(name string) bool { return binomial(name) != "" })
			if len(higher) > 0 && len(higher) < len(l.table.species.list) {
				l.table.note("these names seem to be above species level, but were counted; to leave them out, set Options.ExcludeSpecies: " + quote.List(higher, 20))
			}
		}
	}})
}
