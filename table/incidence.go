package table

import (
	"io"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/tally"
)

// ReadIncidenceCounts reads incidence data as iNEXT takes them: a header of
// sites, a first row with each site's number of sampling units, whatever that
// row is named, and then a row for each species with the number of units in
// which it was found. The surveys have no per-unit records.
func ReadIncidenceCounts(r io.Reader, opt *Options) ([]Site, error) {
	return read(r, opt, func(s *source) ([]Site, error) {
		if s.Presence {
			return nil, invalid("Options.Presence does not apply to counts of units")
		}
		g, err := s.grid()
		if err != nil {
			return nil, err
		}
		m, err := g.speciesMatrix()
		if err != nil {
			return nil, err
		}
		units, err := m.incidenceCounts()
		if err == nil {
			err = s.finish()
		}
		if err != nil {
			return nil, err
		}
		p, sites := newPooler(s.table), make([]Site, len(units))
		for i := range sites {
			counted := tally.Survey(p.survey(unseen.Abundance, []int32{int32(i)}))
			sites[i] = Site{s.table.units.list[i], unseen.Survey(tally.NewSurvey(counted.Names(), counted.Counts(), units[i]))}
		}
		return sites, nil
	})
}

// incidenceCounts fills the table, and returns each site's number of units.
func (m *matrix) incidenceCounts() (units []int64, err error) {
	// The first row may have no name, or one such as "total".
	err = m.rowsAfter(func(r *record) (bool, error) {
		if units != nil {
			return false, nil
		}
		units = make([]int64, len(m.table.columns))
		if err := m.cells(r, func(site int32, count int64) error { units[site] = count; return nil }); err != nil {
			return true, err
		}
		for column, site := range m.columns {
			if site >= 0 && units[site] == 0 {
				return true, r.fault(column, invalid("the first row must give each site's number of sampling units"))
			}
		}
		return true, nil
	}, func(r *record, name string) error { return m.putSpecies(r, name, units) })
	if err == nil && units == nil {
		err = invalid("there are no rows below the header")
	}
	return units, err
}

func errFrequency(count, units int64) error {
	return invalid("a species cannot be in %d of %d units; are these abundances?", count, units)
}
