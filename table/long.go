package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/unseen/unseen/internal/quote"
)

// one is find for a column that there may be only one of. It is -1 for none.
func (g *grid) one(option, given, words string) (int, error) {
	columns, err := g.find(option, given, words)
	if given == "" {
		// A column that another option claims has no second role.
		columns = slices.DeleteFunc(columns, func(column int) bool {
			return slices.Contains([]string{fold(g.UnitColumn), fold(g.SpeciesColumn), fold(g.CountColumn), fold(g.SiteColumn)}, fold(g.header[column]))
		})
	}
	if len(columns) > 1 {
		return 0, g.headerFault(columns[1], invalid("both this column and %s could be meant; set Options.%s", quote.Text(g.header[columns[0]]), option))
	}
	return append(columns, -1)[0], err
}

// prefer narrows the words to a Darwin Core term, if the header has it.
func (g *grid) prefer(term, words string) string {
	if g.has("", term) {
		return term
	}
	return words
}

func (g *grid) unitAndSite() (unit, site int, err error) {
	if unit, err = g.one("UnitColumn", g.UnitColumn, g.prefer(" eventid ", unitWords)); err != nil {
		return 0, 0, err
	}
	site, err = g.one("SiteColumn", g.SiteColumn, siteWords)
	return unit, site, err
}

// records is a grid with one record in each row. Absent columns are -1.
type records struct {
	*grid
	unit, site, species, count, status, genus int
	darwin                                    bool
}

func (g *grid) newRecords() (l records, err error) {
	l = records{grid: g, status: slices.Index(g.keys, "occurrencestatus"), darwin: g.isDarwinCore()}
	if l.unit, l.site, err = g.unitAndSite(); err != nil {
		return l, err
	}
	if l.unit < 0 {
		l.unit, l.site = l.site, -1
	}
	words := speciesWords
	if !g.has("", otuWords) { // beside OTUs, a column of species may be just a rank
		words = g.prefer(" species ", words)
	}
	if l.species, err = g.one("SpeciesColumn", g.SpeciesColumn, g.prefer(" scientificname ", words)); err != nil {
		return l, err
	}
	if l.genus = -1; l.species >= 0 && g.keys[l.species] == "species" {
		l.genus = slices.Index(g.keys, "genus")
	}
	if l.count, err = g.one("CountColumn", g.CountColumn, g.prefer(" individualcount ", countWords)); err != nil {
		return l, err
	}
	switch {
	case l.species < 0:
		return l, &Error{Line: g.headerLine, Err: invalid(`no column is headed "species"; set Options.SpeciesColumn`)}
	case l.unit < 0 && g.Layout != Long:
		return l, &Error{Line: g.headerLine, Err: invalid(`no column is headed "unit" or "eventID"; set Options.UnitColumn, or Options.Layout to Long for one unit`)}
	}
	return l, l.checkOthers()
}

// checkOthers notes the columns that play no part. Where no count was found,
// one of numbers may be the count under another name, so it is refused.
func (l records) checkOthers() error {
	var others []string
	for column, name := range l.header {
		if name == "" || l.left[column] || slices.Contains([]int{l.unit, l.site, l.species, l.count, l.status, l.genus}, column) {
			continue
		}
		others = append(others, name)
		absent := slices.ContainsFunc(l.sample, func(r record) bool { return isAbsent(key(string(r.at(column)))) })
		if l.count < 0 && (absent || among(foundWords, l.keys[column])) {
			return l.headerFault(column, invalid("this column may say which species were found; "+
				"name it in Options.CountColumn and set Options.Presence, or leave it out with Options.Exclude"))
		}
		numeric := slices.ContainsFunc(l.sample, func(r record) bool { return looksNumeric(string(r.at(column))) })
		if l.count < 0 && numeric && !l.darwin {
			return l.headerFault(column, invalid("no column is headed \"count\", and this one holds numbers; "+
				"name the counts in Options.CountColumn, or leave this out with Options.Exclude"))
		}
	}
	if len(others) > 0 {
		l.table.note("these columns were not used: " + quote.List(others, 10))
	}
	if l.count < 0 && slices.Contains(l.keys, "organismquantity") {
		l.table.uncounted = "organismQuantity need not count individuals (if it does, name it in Options.CountColumn)"
	} else if l.count < 0 {
		l.table.note("there is no column of counts, so each record is one individual")
	}
	return nil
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
	l, err := g.newRecords()
	if err != nil {
		return err
	}
	isData := func(r *record) bool {
		return r.at(l.species) != nil && (l.count < 0 || looksNumeric(string(r.at(l.count))))
	}
	if err := g.each(isData, l.put); err != nil {
		return err
	}
	spelt := make(map[string]string)
	for _, name := range g.table.species.list {
		if other, ok := spelt[strings.ToLower(name)]; ok {
			g.table.note(fmt.Sprintf("%s and %s differ only in letter case, and were read as two species", quote.Text(other), quote.Text(name)))
		}
		spelt[strings.ToLower(name)] = name
	}
	return g.table.nameUnits()
}

// speciesOf puts the genus before a bare epithet, which several genera may share.
func (l records) speciesOf(r *record) string {
	species, genus := clean(string(r.at(l.species))), clean(string(r.at(l.genus)))
	if first, _ := utf8.DecodeRuneInString(species); genus == "" || !unicode.IsLower(first) ||
		isMissing(species) || species == l.header[l.species] || strings.HasPrefix(species, strings.ToLower(genus)+" ") {
		return species
	}
	l.table.note("names in lower case were read as epithets, and joined to their genus")
	return genus + " " + species
}

func (l records) put(r *record) error {
	unit, species, site := "all", l.speciesOf(r), clean(string(r.at(l.site)))
	if l.unit >= 0 {
		unit = clean(string(r.at(l.unit)))
	}
	// Each is looked up, so that each counts as met.
	noUnit, noSpecies, noSite := l.excludes(unit), l.excludes(species), l.excludes(site)
	if noUnit || noSite {
		return nil
	}
	for i, name := range []string{unit, species, site} {
		// The columns are known here, so only totals can pass for records.
		if !mentionsTotal(name) || i == 1 && noSpecies {
			continue
		}
		switch l.judge(name) {
		case total:
			l.table.note(fmt.Sprintf("the records of %s were left out", quote.Text(name)))
			return nil
		case suspect:
			return r.fault([]int{l.unit, l.species, l.site}[i], invalid("by its name, this record may be a total; %s", suspectAdvice))
		}
	}
	switch {
	case unit == "":
		return r.fault(l.unit, invalid("this record has no unit; fill it in or, to pool all records, leave the column out with Options.Exclude and set Options.Layout to Long"))
	case species == l.header[l.species]:
		return r.fault(l.species, invalid("the header is repeated here; delete this line"))
	}
	u, _, err := l.table.addUnitInSite(unit, l.site >= 0, site)
	if err != nil {
		return r.fault(l.site, err)
	}
	if noSpecies || species == "" && l.count < 0 {
		return nil
	}
	count, err := l.countOf(r)
	if err != nil || count == 0 {
		return err
	}
	if species == "" || isMissing(species) {
		return r.fault(l.species, invalid("this record has no species; name it, or leave it out with Options.Exclude"))
	}
	if err := l.table.addTo(u, species, count); err != nil {
		return r.fault(l.count, err)
	}
	return nil
}

func isAbsent(key string) bool { return key == "absent" || key == "notdetected" }

// countOf reads a record's count together with its occurrenceStatus.
func (l records) countOf(r *record) (int64, error) {
	present, stated := true, true
	switch status := key(string(r.at(l.status))); {
	case status == "":
		stated = false
	case isAbsent(status):
		present = false
	case status == "present", status == "detected":
	default:
		return 0, r.fault(l.status, invalid(`occurrenceStatus must be "present" or "absent"`))
	}
	text := r.at(l.count)
	if stated && isMissing(string(text)) { // the status says all that is known
		text = nil
	}
	switch {
	case text == nil && !present:
		return 0, nil
	case l.count < 0:
		return 1, nil
	case text == nil && (l.darwin || stated) && r.at(l.species) != nil:
		// Counting it as one individual would invent a singleton.
		if l.table.uncounted == "" {
			l.table.uncounted = fmt.Sprintf("line %d records a presence with no count", r.Line)
		}
		return 1, nil
	}
	count, err := l.numbers.count(text)
	if err == nil && stated && present != (count > 0) {
		err = invalid("the count contradicts the occurrenceStatus; mend one of them")
	}
	if err != nil {
		return 0, r.fault(l.count, err)
	}
	return count, nil
}
