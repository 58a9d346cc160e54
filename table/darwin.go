package table

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/unseen/unseen/internal/quote"
)

// Darwin Core occurrences are long records with standard headers. GBIF's downloads
// are of this kind.

func (k keys) areDarwinCore() bool {
	return k.hasEach(" scientificname ", " eventid occurrenceid gbifid occurrencestatus individualcount organismquantity basisofrecord ")
}

func isDarwinCore(s *source) bool {
	g, err := s.grid()
	return err == nil && s.mayBeRecords() && g.keys.areDarwinCore()
}

func readDarwinCore(s *source) error {
	g, _ := s.grid()
	// Two columns might also be a matrix with one unit.
	return g.readRecords(darwinCore(len(g.header) > 2 || g.Layout == Long))
}

func darwinCore(pools bool) dialect {
	return dialect{known: true, pools: pools, prepare: useTaxonRank}
}

// useTaxonRank counts the column species where it holds binomials and has
// taxonRank beside it. That joins synonyms and subspecies, and leaves out the
// records named above species.
func useTaxonRank(l *records) {
	useQuantity(l)
	rank, species := l.keys.index(" taxonrank "), l.keys.index(" species ")
	if rank < 0 || species < 0 {
		return
	}
	if l.SpeciesColumn != "" {
		l.dropsNameless = l.species == species // its empty cells are the higher ranks
		return
	}
	l.used = append(l.used, rank, species)
	var binomials bool
	genus := l.keys.index(" genus ")
	l.toRank = func(r *record) string {
		name := clean(string(r.at(species)))
		if isMissing(name) {
			name = ""
		}
		switch binomials = binomials || binomial(name) != ""; {
		case !binomials:
			return ""
		case name == "" && among(" species subspecies variety form ", key(string(r.at(rank)))):
			return binomial(clean(string(r.at(l.species))))
		}
		return l.table.withGenus(clean(string(r.at(genus))), name)
	}
	l.done = func() {
		if l.ranks.closed && l.species != species {
			l.table.note(fmt.Sprintf("species were counted by the column %s; to count every name under %s, set Options.SpeciesColumn",
				quote.Text(l.header[species]), quote.Text(l.header[l.species])))
		}
	}
}

// useQuantity reads organismQuantity where a record has no count. It is one only
// if its type says so, but a quantity of 0 is an absence whatever its type.
func useQuantity(l *records) {
	quantity, unit := l.keys.index(" organismquantity "), l.keys.index(" organismquantitytype ")
	if quantity < 0 || l.CountColumn != "" {
		return
	}
	l.used = append(l.used, quantity, unit)
	l.quantity = func(r *record) (int64, kind) {
		cell := r.at(quantity)
		if cell == nil || r.at(l.count) != nil && !isMissing(string(r.at(l.count))) {
			return 0, silent
		}
		l.quantities = true
		if value, err := strconv.ParseFloat(strings.Replace(strings.TrimRight(string(cell), " %"), ",", ".", 1), 64); err == nil && value == 0 {
			return 0, counted
		}
		if among(" individuals individual individualcount numberofindividuals ", key(string(r.at(unit)))) && !isMissing(string(cell)) {
			if count, err := l.numbers.count(cell); err == nil {
				return count, counted
			}
		}
		return 0, present
	}
}
