package table

import (
	"slices"
	"strings"

	"github.com/unseen/unseen/internal/quote"
)

// This file finds the columns of long records.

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
		return 0, g.headerFault(columns[1], invalid("both this column and %s could be meant; set Options.%s to one of them", quote.Text(g.header[columns[0]]), option))
	}
	return append(columns, -1)[0], err
}

// prefer narrows the words to some others, if the header has one of those.
func (g *grid) prefer(narrow, words string) string {
	if g.keys.has(narrow) {
		return narrow
	}
	return words
}

// unitAndSite finds those two columns, the unit by the preferred words if it can.
func (g *grid) unitAndSite(preferred string) (unit, site int, err error) {
	if unit, err = g.one("UnitColumn", g.UnitColumn, g.prefer(preferred, g.prefer(" eventid ", unitWords))); err != nil {
		return 0, 0, err
	}
	site, err = g.one("SiteColumn", g.SiteColumn, siteWords)
	return unit, site, err
}

func (g *grid) newRecords(d dialect) (l *records, err error) {
	l = &records{grid: g, dialect: d, status: g.keys.index(" occurrencestatus "), genus: -1}
	if l.unit, l.site, err = g.unitAndSite(d.unit); err != nil {
		return nil, err
	}
	if l.unit < 0 {
		l.unit, l.site = l.site, -1
	}
	words := speciesWords
	if !g.keys.has(otuWords) { // beside OTUs, a column of species may be just a rank
		words = g.prefer(" species ", words)
	}
	if l.species, err = g.one("SpeciesColumn", g.SpeciesColumn, g.prefer(" scientificname ", words)); err != nil {
		return nil, err
	}
	if l.count, err = g.one("CountColumn", g.CountColumn, g.prefer(d.count, g.prefer(" individualcount ", countWords))); err != nil {
		return nil, err
	}
	switch {
	case l.species < 0:
		return nil, &Error{Line: g.headerLine, Err: invalid(`no column is headed "species"; set Options.SpeciesColumn`)}
	case l.unit < 0 && !d.pools:
		return nil, &Error{Line: g.headerLine, Err: invalid(`no column is headed "unit" or "eventID"; set Options.Layout to Long for one unit, or set Options.UnitColumn`)}
	case g.keys[l.species] == "species":
		l.genus = g.keys.index(" genus ")
	}
	if d.prepare != nil {
		d.prepare(l)
	}
	l.ranks = g.newSieve(func(r *record) bool { return l.toRank != nil && l.toRank(r) != "" })
	l.anyCount = slices.ContainsFunc(g.sample, func(r record) bool { return r.at(l.count) != nil })
	l.used = append(l.used, l.unit, l.site, l.species, l.count, l.status, l.genus)
	g.needed = slices.Max(l.used) + 1
	return l, l.checkOthers()
}

// checkOthers notes the columns that play no part. Where no count was found, one
// of them may be the count under another name, so those of numbers are refused.
func (l *records) checkOthers() error {
	var others, numeric, found []string
	first, labels, mayCount := -1, 0, 0
	for column, name := range l.header {
		if name == "" || l.left[column] || slices.Contains(l.used, column) {
			continue
		}
		if others = append(others, name); l.count >= 0 {
			continue
		}
		some := func(holds func(cell string) bool) bool {
			return slices.ContainsFunc(l.sample, func(r record) bool { return holds(string(r.at(column))) })
		}
		switch {
		case among(foundWords, l.keys[column]) || some(func(cell string) bool { return isAbsent(key(cell)) }):
			found, mayCount = append(found, name), mayCount+1
		case l.known || !some(func(cell string) bool { return looksNumeric(cell) && !isMissing(cell) }):
			continue
		case labelsRecords(name):
			numeric, labels = append(numeric, name), labels+1
		case judge(name) == suspect:
			numeric = append(numeric, name)
		default:
			numeric, mayCount = append(numeric, name), mayCount+1
		}
		if first < 0 {
			first = column
		}
	}
	const exclude, count = "leave out those that are not counts with Options.Exclude", "name the one that holds the counts in Options.CountColumn"
	switch all := quote.List(append(found, numeric...), 100); {
	case len(found) > 0:
		return l.headerFault(first, invalid("these columns may say which species were found: %s; "+
			"name the one that does in Options.CountColumn and set Options.Presence, or leave them out with Options.Exclude", all))
	case mayCount > 0:
		return l.headerFault(first, invalid(`no column is headed "count", and these hold numbers: %s; %s, or %s`, all, count, exclude))
	case len(numeric) > labels:
		return l.headerFault(first, invalid(`no column is headed "count", and these hold numbers: %s; %s, or %s`, all, exclude, count))
	case len(others) > 0:
		l.table.note("these columns were not used: " + quote.List(others, 10))
	}
	return nil
}

// labelsRecords reports whether a header names an id, a date or a place, none of
// which can be a count.
func labelsRecords(header string) bool {
	lower := strings.ToLower(header)
	return among(labelWords+placeWords+"lat lon lng ", key(header)) ||
		strings.HasSuffix(header, "ID") || strings.HasSuffix(lower, "_id") || strings.HasSuffix(lower, " id")
}
