package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/unseen/unseen/internal/quote"
)

// What a column of a matrix is, if not the number of a unit or a species.
const (
	skipped = -1
	unnamed = -2 // it has no header, so it must be empty
)

var errRepeatedRow = invalid("two rows have this name; merge or rename them, add a column headed \"unit\" if they are plots of one site, " +
	"or set Options.Layout to Long if they are records")

// A matrix is a grid with a name in each row and counts in the other columns.
type matrix struct {
	*grid
	names, sites int     // their columns; sites is -1 if there are none
	columns      []int32 // by column
}

// newMatrix registers the names in the header with add.
func (g *grid) newMatrix(names, sites int, add func(string) (int32, bool, error)) (*matrix, error) {
	m := &matrix{g, names, sites, make([]int32, len(g.header))}
	if err := m.checkHeader(); err != nil {
		return nil, err
	}
	for column, name := range g.header {
		m.columns[column] = skipped
		switch {
		case column == names || column == sites || g.left[column]:
		case name == "" && column == 0 && len(g.sample) > 0 && g.sample[0].at(0) != nil && g.numeric(0):
			g.table.note("the first column has no header, and was left out as row numbers")
		case column == 0 && !g.keeps(name) && g.countsRows():
			return nil, g.headerFault(column, invalid("this column seems to number the rows; %s", suspectAdvice))
		case name == "":
			m.columns[column] = unnamed
		case g.judge(name) == total || among(lineageWords, g.keys[column]) && !g.keeps(name):
			g.table.note(fmt.Sprintf("the column %s was left out", quote.Text(name)))
		default:
			number, isNew, err := add(name)
			if err == nil && !isNew {
				err = invalid("two columns have this name; merge or rename them")
			}
			if err != nil {
				return nil, g.headerFault(column, err)
			}
			m.columns[column] = number
		}
	}
	if slices.Max(m.columns) < 0 {
		return nil, g.headerFault(names, invalid("there is no column of counts"))
	}
	g.SkipZeros(max(names, sites) + 1)
	return m, nil
}

// countsRows reports whether the first column runs 1, 2, 3, ….
func (g *grid) countsRows() bool {
	for i, r := range g.sample {
		if string(r.at(0)) != strconv.Itoa(i+1) {
			return i >= 3 && r.at(0) == nil // a row of totals has no number
		}
	}
	return len(g.sample) >= 2
}

// checkHeader refuses columns of measurements, and a first row of data.
func (m *matrix) checkHeader() error {
	var measures []string
	var first, counts int
	rising, numeric, last := true, true, 0.0
	for column, name := range m.header {
		if column == m.names || column == m.sites || m.left[column] || name == "" {
			continue
		}
		if m.judge(name) == suspect {
			if measures = append(measures, name); len(measures) == 1 {
				first = column
			}
		}
		value, _ := strconv.ParseFloat(name, 64)
		counts, numeric, rising, last = counts+1, numeric && looksNumeric(name), rising && value > last, value
	}
	if len(measures) > 0 {
		return m.headerFault(first, invalid("by their names, these columns may be measurements or totals: %s; %s", quote.List(measures, 20), suspectAdvice))
	}
	switch corner := m.keys[m.names]; {
	case m.header[m.names] == "" || namesRows(corner) || among(labelWords, corner) || m.SpeciesColumn+m.UnitColumn+m.SiteColumn != "":
	case numeric && (!rising || counts == 1):
		return m.headerFault(m.names, invalid(`this row looks like data, not a header; add a header, or head this column "species" or "unit"`))
	case m.numeric(m.names):
		return m.headerFault(m.names, invalid("this column may hold counts or the rows' names; "+
			"add a column of names, or name this one in Options.SpeciesColumn or Options.UnitColumn"))
	}
	return nil
}

// rows visits the rows that are not left out, with their names.
func (m *matrix) rows(visit func(r *record, name string) error) error {
	return m.each(hasValues, m.named(visit))
}

func (m *matrix) named(visit func(r *record, name string) error) func(*record) error {
	return func(r *record) error {
		name := clean(string(r.at(m.names)))
		switch verdict := m.judge(name); {
		case name == "":
			return r.fault(m.names, invalid("this row has no name; if it holds totals, delete it"))
		case m.excludes(name):
			return nil
		case verdict == total:
			m.table.note(fmt.Sprintf("the row %s was left out", quote.Text(name)))
			return nil
		case verdict == suspect:
			return r.fault(m.names, invalid("by its name, this row may be a measurement or a total; %s", suspectAdvice))
		}
		return visit(r, name)
	}
}

// cells visits the positive counts of a row, for which the table has room.
func (m *matrix) cells(r *record, visit func(number int32, count int64) error) error {
	for _, c := range r.Cells {
		number := m.columns[c.Column]
		if number == skipped {
			continue
		}
		if number == unnamed {
			return r.fault(c.Column, invalid("this column has no header"))
		}
		count, err := m.numbers.count(c.Text)
		if err == nil && count > 0 {
			if err = m.table.room(count, 1); err == nil {
				err = visit(number, count)
			}
		}
		if err != nil {
			return r.fault(c.Column, fmt.Errorf("%w (under %s)", err, quote.Text(m.header[c.Column])))
		}
	}
	return nil
}

func readMatrix(s *source) error {
	g, err := s.grid()
	if err != nil {
		return err
	}
	layout, err := g.layout()
	if err != nil {
		return err
	}
	if layout == UnitsInRows {
		return g.readUnitRows()
	}
	m, err := g.speciesMatrix()
	if err != nil {
		return err
	}
	return m.rows(func(r *record, name string) error {
		if len(g.table.species.list) == 0 {
			if among(unitWords+siteWords, key(name)) && !g.keeps(name) {
				return r.fault(m.names, invalid("by its name, this row may be a second header; %s", suspectAdvice))
			}
			if err := g.checkFirstRow(r, m.names); err != nil {
				return err
			}
		}
		return m.putSpecies(r, name, nil)
	})
}

func (g *grid) speciesMatrix() (*matrix, error) {
	named, err := g.find("SpeciesColumn", g.SpeciesColumn, "")
	if err != nil {
		return nil, err
	}
	return g.newMatrix(append(named, g.corner())[0], -1, g.table.addUnit)
}

// putSpecies adds a species' row. With units, no count may be above its column's.
func (m *matrix) putSpecies(r *record, name string, units []int64) error {
	species, isNew, err := m.table.species.add(name)
	if err == nil && !isNew {
		err = errRepeatedRow
	}
	if err != nil {
		return r.fault(m.names, err)
	}
	return m.cells(r, func(unit int32, count int64) error {
		if units != nil && count > units[unit] {
			return errFrequency(count, units[unit])
		}
		m.table.put(unit, species, count)
		return nil
	})
}

func (g *grid) readUnitRows() error {
	unit, site, err := g.unitAndSite()
	if err != nil {
		return err
	}
	switch corner := g.corner(); {
	case unit < 0 && site != corner && g.SiteColumn == "", unit < 0 && site != corner && !g.numeric(corner):
		unit = corner
	case unit < 0:
		unit, site = site, -1
	}
	m, err := g.newMatrix(unit, site, g.table.species.add)
	if err != nil {
		return err
	}
	err = m.rows(func(r *record, name string) error {
		if len(g.table.columns) == 0 {
			if err := g.checkFirstRow(r, unit); err != nil {
				return err
			}
		}
		u, isNew, err := g.table.addUnitInSite(name, site >= 0, string(r.at(site)))
		if err == nil && !isNew {
			err = errRepeatedRow
		}
		if err != nil {
			return r.fault(unit, err)
		}
		return m.putUnit(r, u)
	})
	if err != nil {
		return err
	}
	return g.table.nameUnits()
}

func (m *matrix) putUnit(r *record, unit int32) error {
	return m.cells(r, func(species int32, count int64) error {
		m.table.put(unit, species, count)
		return nil
	})
}
