package table

import (
	"slices"
	"strings"
)

// has reports whether the option is given or a header is among the words.
func (g *grid) has(given, words string) bool {
	return given != "" || slices.ContainsFunc(g.keys, func(key string) bool { return among(words, key) })
}

// corner is the column of the rows' names in a matrix: the first whose header
// says so, or else the first that is used.
func (g *grid) corner() int {
	words := map[Layout]string{SpeciesInRows: speciesWords, UnitsInRows: unitWords + siteWords}[g.Layout]
	first := -1
	for column, name := range g.header {
		key := g.keys[column]
		switch {
		case g.left[column] || among(lineageWords, key) && g.has("", speciesWords):
		case words == "" && namesRows(key) || among(words, key):
			// Beside a column of text, one of numbers is counts, whatever its name.
			if first < 0 || g.numeric(first) || !g.numeric(column) {
				return column
			}
		case first < 0 && (name != "" || slices.ContainsFunc(g.sample, func(r record) bool { return r.at(column) != nil })):
			first = column
		}
	}
	return max(first, 0)
}

// numeric reports whether a column's first rows hold no text.
func (g *grid) numeric(column int) bool {
	return !slices.ContainsFunc(g.sample, func(r record) bool { return r.at(column) != nil && !looksNumeric(string(r.at(column))) })
}

// layout is the one given, or else the one that the header names.
func (g *grid) layout() (Layout, error) {
	corner := g.corner()
	switch key := g.keys[corner]; {
	case g.Layout != Detect:
		return g.Layout, nil
	case g.isFrequencies():
		return 0, g.headerFault(corner, invalid("these look like frequency counts; use ReadFrequencies, or if the species' names are numbers, set Options.Layout"))
	case g.CountColumn != "", g.has(g.SpeciesColumn, speciesWords) && g.has(g.UnitColumn+g.SiteColumn, unitWords+siteWords), g.isDarwinCore():
		return Long, nil
	case g.SpeciesColumn != "", among(speciesWords, key):
		return SpeciesInRows, nil
	case g.UnitColumn+g.SiteColumn != "", namesRows(key), g.has("", placeWords):
		return UnitsInRows, nil
	}
	if len(g.sample) > 0 {
		if err := g.checkFirstRow(&g.sample[0], corner); err != nil {
			return 0, err
		}
	}
	return 0, g.headerFault(corner, invalid("the header does not say whether the rows are species or sampling units; "+
		`set Options.Layout to SpeciesInRows, UnitsInRows or Long, or head this column "species" or "unit"`))
}

func (g *grid) isDarwinCore() bool {
	return g.has("", " scientificname ") && g.has("", " eventid occurrenceid occurrencestatus individualcount ")
}

func (g *grid) isFrequencies() bool {
	keys := strings.Fields(strings.Join(g.keys, " "))
	return len(keys) == 2 && g.has("", speciesWords) && g.has("", countWords) && g.numeric(slices.Index(g.keys, keys[0])) && g.numeric(slices.Index(g.keys, keys[1]))
}

// checkFirstRow refuses a first row that holds numbers of units.
func (g *grid) checkFirstRow(r *record, corner int) error {
	if name := string(r.at(corner)); among(sizeWords, key(name)) && !g.keeps(name) {
		return r.fault(corner, invalid("this row seems to hold numbers of sampling units, not a species; use ReadIncidenceCounts, or name it in Options.Keep"))
	}
	return nil
}
