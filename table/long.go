package table

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/unseen/unseen/internal/quote"
)

// Long records have one row for each finding of a species. This file reads them.
// The exports of data portals are dialects of them, each in a file of its own.

// wholeFile names the only unit of a file that names none.
const wholeFile = "all"

// A dialect is what a kind of export is known to mean by its columns. The zero
// value is a user's own table.
type dialect struct {
	// The headers of the unit and the count, where they are not the usual ones.
	unit, count string
	// known means that no other column can be the count, and that a record with an
	// empty count is still a presence.
	known bool
	// pools lets a file without units be one unit.
	pools bool
	// dropsNameless means that a record with a count but no name was not identified, and
	// is no error.
	dropsNameless bool
	// prepare may set the hooks of the records, once their columns are found.
	prepare func(*records)
}

// records is a grid with one record in each row. Absent columns are -1.
type records struct {
	*grid
	dialect
	unit, site, species, count, status, genus int
	used                                      []int // those, and the columns that the hooks read

	// The hooks of a dialect may be nil.
	admit    func(*record) bool                    // whether a record is counted
	toRank   func(*record) (species string)        // its species, or "" if it is named above that rank
	quantity func(*record) (count int64, how kind) // its count, where the count column has none
	done     func()

	ranks      *sieve // of the records named to species
	anyCount   bool   // some record has a count
	units      int    // the first line with a unit
	noUnit     error  // for the first record without one
	nameless   tallyOfLines
	presence   int          // the first line that records a presence with no count
	uncounted  tallyOfLines // the records whose count is empty
	quantities bool         // the hook quantity has found something
	epithets   epithets
}

func isLong(s *source) bool {
	g, err := s.grid()
	if err != nil {
		return false
	}
	layout, _ := g.layout()
	return layout == Long
}

func readLong(s *source) error {
	g, _ := s.grid()
	return g.readRecords(dialect{pools: g.Layout == Long || g.isCountedList(), prepare: useTaxonRank})
}

func (g *grid) readRecords(d dialect) error {
	l, err := g.newRecords(d)
	if err != nil {
		return err
	}
	return l.finish(l.read())
}

func (l *records) read() error {
	return l.each(func(r *record) bool {
		count := r.at(l.count)
		return r.at(l.species) != nil && (l.count < 0 || looksNumeric(string(count)) || count == nil && l.known)
	}, l.put)
}

// finish adds the notes, and gives the units and species their final names.
func (l *records) finish(err error) error {
	if err != nil {
		return err
	}
	t := l.table
	if l.done != nil {
		l.done()
	}
	l.ranks.note("record", "named only above species level")
	if l.nameless.n > 0 {
		t.note(l.nameless.say("record") + " without a species, and left out")
	}
	if l.unit < 0 && l.Layout != Long || l.noUnit != nil {
		t.note("no column names sampling units, so all records were pooled as one; to keep units apart, set Options.UnitColumn")
	}
	l.noteCounts()
	l.epithets.resolve(t)
	spelt := make(map[string]string)
	for _, name := range t.species.list {
		if other, ok := spelt[strings.ToLower(name)]; ok {
			t.note(fmt.Sprintf("%s and %s differ only in letter case, and were read as two species", quote.Text(other), quote.Text(name)))
		}
		spelt[strings.ToLower(name)] = name
	}
	return t.nameUnits()
}

func (l *records) put(r *record) error {
	unit, site := clean(string(r.at(l.unit))), clean(string(r.at(l.site)))
	species, genus := l.speciesOf(r)
	// Each is looked up, so that each counts as met.
	noUnit, noSpecies := l.excludesUnit(site, unit), l.excludes(speciesRole, species)
	if genus != "" && l.excludes(speciesRole, genus+" "+species) {
		noSpecies = true
	}
	if noUnit {
		return nil
	}
	if isTotal, err := l.isTotal(r, unit, species, site, noSpecies); isTotal || err != nil {
		return err
	}
	if err := r.checkSheetErrors(l.used...); err != nil && !noSpecies {
		return err
	}
	if species == l.header[l.species] && l.headerLine > 0 {
		return r.fault(l.species, invalid("the header is repeated here; delete this line"))
	}
	u, err := l.unitOf(r, unit, site)
	if err != nil || l.admit != nil && !l.admit(r) {
		return err
	}
	hasCount := l.seeCount(r)
	if noSpecies {
		return nil
	}
	if l.toRank != nil && (species != "" || l.ranks.closed) {
		ranked := l.toRank(r)
		if !l.ranks.passes(r, ranked != "") || ranked != "" && l.excludes(speciesRole, ranked) {
			return nil
		}
		if ranked != "" {
			species, genus = ranked, ""
		}
	}
	if species == "" && (!hasCount || l.dropsNameless) {
		l.nameless.add(r)
		return nil
	}
	count, err := l.countOf(r)
	if err != nil || count == 0 {
		return err
	}
	if species == "" || isMissing(species) {
		return r.fault(l.species, invalid("this record has no species; name it, or leave it out with Options.Exclude"))
	}
	if err := l.table.addTo(u, l.epithets.key(genus, species), count); err != nil {
		return r.fault(l.species, err)
	}
	return nil
}

// isTotal reports whether a record is a total. The columns are known here, so
// nothing else can pass for a record.
func (l *records) isTotal(r *record, unit, species, site string, noSpecies bool) (bool, error) {
	for i, name := range []string{unit, species, site} {
		if !mentionsTotal(name) || i == 1 && noSpecies {
			continue
		}
		switch l.judge(name) {
		case total:
			l.table.note(fmt.Sprintf("the records of %s were left out", quote.Text(name)))
			return true, nil
		case suspect:
			return false, r.fault([]int{l.unit, l.species, l.site}[i], invalid("by its name, this record may be a total; %s", suspectAdvice))
		}
	}
	return false, nil
}

// unitOf registers a record's unit. The unit column of an export may be empty,
// but only in every row.
func (l *records) unitOf(r *record, unit, site string) (int32, error) {
	switch {
	case unit != "":
		l.units = cmp.Or(l.units, r.Line)
	case l.unit >= 0 && l.noUnit == nil:
		l.noUnit = r.fault(l.unit, invalid("this record has no unit; to pool all records, name %s in Options.Exclude and set Options.Layout to Long, "+
			"or else fill it in, or name another column in Options.UnitColumn", quote.Text(l.header[l.unit])))
	}
	if l.noUnit != nil && (l.units > 0 || !l.known || l.UnitColumn != "") {
		return 0, l.noUnit
	}
	u, _, err := l.table.addUnitInSite(cmp.Or(unit, wholeFile), l.site >= 0, site)
	if err != nil {
		return 0, r.fault(max(l.site, l.unit), err)
	}
	return u, nil
}
