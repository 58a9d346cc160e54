package table

import (
	"cmp"
	"fmt"
	"slices"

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
	genus        int     // the column, if it stands beside epithets, or -1
	described    bool    // some column describes the species, so the header is no row of data
	role         role    // of the columns
	columns      []int32 // by column
}

func (m *matrix) rowRole() role { return m.role ^ (speciesRole | unitRole) }

// newMatrix registers the names in the header, as species or as units.
func (g *grid) newMatrix(names, sites int, r role) (*matrix, error) {
	m := &matrix{grid: g, names: names, sites: sites, genus: -1, role: r, columns: slices.Repeat([]int32{skipped}, len(g.header))}
	candidates := m.sortColumns()
	if err := cmp.Or(m.checkColumns(candidates), m.checkCorner(candidates)); err != nil {
		return nil, err
	}
	for _, column := range candidates {
		name := g.header[column]
		switch {
		case column == 0 && !g.keeps(name) && g.countsRows():
			return nil, g.headerFault(column, invalid("this column seems to number the rows; %s", suspectAdvice))
		case g.judge(name) == total:
			g.table.note(fmt.Sprintf("the column %s was left out", quote.Text(name)))
		default:
			number, isNew, err := g.table.add(r, name)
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

// sortColumns sets aside the columns that hold no counts, and returns the others.
func (m *matrix) sortColumns() (candidates []int) {
	for column, name := range m.header {
		switch {
		case column == m.names || column == m.sites:
		case name != "" && (m.excludes(m.role, name) || m.left[column]):
		case name == "" && column == 0 && len(m.sample) > 0 && m.sample[0].at(0) != nil && m.numeric(0):
			m.table.note("the first column has no header, and was left out as row numbers")
		case name == "":
			m.columns[column] = unnamed
		case m.describesSpecies(column):
			m.described = true
			m.table.note(fmt.Sprintf("the column %s was left out", quote.Text(name)))
			if m.keys[column] == "genus" && m.keys[m.names] == "species" {
				m.genus = column
			}
		default:
			candidates = append(candidates, column)
		}
	}
	return candidates
}

// rows visits the rows that are not left out, with their names.
func (m *matrix) rows(visit func(r *record, name string) error) error {
	return m.rowsAfter(func(*record) (bool, error) { return false, nil }, visit)
}

// rowsAfter is rows, but for the rows that first takes for itself. It reads on
// after a row with a doubtful name, so that one error names them all.
func (m *matrix) rowsAfter(first func(*record) (taken bool, err error), visit func(r *record, name string) error) error {
	var doubtful []string
	var place *Error
	err := m.each(hasValues, func(r *record) error {
		if taken, err := first(r); taken {
			return err
		}
		name := m.table.withGenus(clean(string(r.at(m.genus))), clean(string(r.at(m.names))))
		switch verdict := m.judge(name); {
		case name == "":
			return r.fault(m.names, invalid("this row has no name; if it holds totals, delete it"))
		case m.role == unitRole && m.excludes(speciesRole, name), m.role == speciesRole && m.excludesUnit(clean(string(r.at(m.sites))), name):
		case name == m.header[m.names] && (slices.Contains(r.Repeated, m.names) || namesRows(m.keys[m.names]) && !m.keeps(name)):
			return r.fault(m.names, invalid("the header is repeated here, or has two rows; leave one row of header"))
		case verdict == total:
			m.table.note(fmt.Sprintf("the row %s was left out", quote.Text(name)))
		case verdict == suspect && len(doubtful) < 1000:
			doubtful, place = append(doubtful, name), cmp.Or(place, r.place(m.names))
		case place == nil:
			if err := r.checkSheetErrors(m.genus, m.sites); err != nil {
				return err
			}
			return visit(r, name)
		}
		return nil
	})
	if place == nil {
		return err
	}
	place.Err = invalid("by their names, these rows may be measurements or totals: %s; %s", quote.List(doubtful, 100), suspectAdvice)
	return place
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
		count, err := m.countAt(r, c)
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
	return g.readSpeciesRows()
}

func (g *grid) readSpeciesRows() error {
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
	return g.newMatrix(append(named, g.corner())[0], -1, unitRole)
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
	unit, site, err := g.unitAndSite("")
	if err != nil {
		return err
	}
	switch corner := g.corner(); {
	case unit < 0 && site != corner && g.SiteColumn == "", unit < 0 && site != corner && !g.numeric(corner):
		unit = corner
	case unit < 0:
		unit, site = site, -1
	}
	m, err := g.newMatrix(unit, site, speciesRole)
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
