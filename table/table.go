package table

import (
	"math"
	"slices"

	"github.com/unseen/unseen/internal/quote"
)

// A Table is the counts of species in sampling units, which may belong to
// sites. Its memory follows the cells that are not zero.
//
// The zero value is an empty table, ready to use. Goroutines can read a table
// together, but not while one changes it: give each its own, and Merge them.
//
// Names are trimmed, runs of white space in them become one space, and accents
// are composed (Unicode NFC). Letter case is kept, and matters.
type Table struct {
	units, species names
	columns        []column // by unit
	total          int64
	cells          int
	uncounted      string // why the counts are not abundances, if they are not
	qualified      bool   // the units of files are named "site/unit"
	unnamed        bool   // some units have species without names
	notes          []string
}

var errNilTable = invalid("the table is nil")

// Add adds to the count of a species in a unit. A count of 0 still registers
// the unit, and then the species may be "". After an error, the table's counts
// are unchanged.
func (t *Table) Add(unit, species string, count int64) error {
	if t == nil {
		return errNilTable
	}
	unit, err := checkName("unit", unit)
	if err != nil {
		return err
	}
	if count < 0 {
		return invalid("the count %d of %s in %s is negative", count, quote.Text(species), quote.Text(unit))
	}
	if count > 0 {
		if species, err = checkName("species", species); err != nil {
			return err
		}
		if err := t.room(count, 1); err != nil {
			return err
		}
	}
	u, _, err := t.addUnit(unit)
	if err != nil || count == 0 {
		return err
	}
	return t.addTo(u, species, count)
}

// addTo adds a positive count of a species with a clean name.
func (t *Table) addTo(unit int32, species string, count int64) error {
	if err := t.room(count, 1); err != nil {
		return err
	}
	s, _, err := t.species.add(species)
	if err == nil {
		t.accumulate(unit, s, count)
	}
	return err
}

func (t *Table) addUnit(name string) (unit int32, isNew bool, err error) {
	if unit, isNew, err = t.units.add(name); isNew {
		t.columns = append(t.columns, column{})
	}
	return unit, isNew, err
}

// add registers a species or a unit with a clean name.
func (t *Table) add(r role, name string) (number int32, isNew bool, err error) {
	if r == unitRole {
		return t.addUnit(name)
	}
	return t.species.add(name)
}

// putCount adds a cell, unless its count is 0.
func (t *Table) putCount(unit, species int32, count int64) error {
	if count == 0 {
		return nil
	}
	err := t.room(count, 1)
	if err == nil {
		t.put(unit, species, count)
	}
	return err
}

// room checks that the table can take so much more.
func (t *Table) room(total int64, cells int) error {
	if total > math.MaxInt64-t.total {
		return pastLimit(math.MaxInt64, "in the sum of the counts")
	}
	if cells > maxCells-t.cells {
		return pastLimit(maxCells, "cells that are not zero")
	}
	return nil
}

// put adds a cell for which there is room.
func (t *Table) put(unit, species int32, count int64) {
	t.columns[unit].put(species, count)
	t.total += count
	t.cells++
}

// accumulate is put for a cell that the table may have already.
func (t *Table) accumulate(unit, species int32, count int64) {
	t.put(unit, species, count)
	c := &t.columns[unit]
	t.cells -= c.cells
	c.merge()
	t.cells += c.cells
}

func (t *Table) find(unit string) (int32, error) {
	u, ok := t.units.index[clean(unit)]
	if !ok {
		return 0, invalid("the table has no unit %s", quote.Text(unit))
	}
	return u, nil
}

// Assign puts a unit that the table has into a site. A unit has only one site.
func (t *Table) Assign(unit, site string) error {
	if t == nil {
		return errNilTable
	}
	u, err := t.find(unit)
	if err != nil {
		return err
	}
	if site, err = checkName("site", site); err != nil {
		return err
	}
	if err := t.sameSite(u, site); err != nil {
		return err
	}
	t.columns[u].site = site
	return nil
}

func (t *Table) sameSite(unit int32, site string) error {
	if has := t.columns[unit].site; has != "" && site != "" && has != site {
		return invalid("the unit %s cannot be in both %s and %s; give the two units different names",
			quote.Text(t.units.list[unit]), quote.Text(has), quote.Text(site))
	}
	return nil
}

func (t *Table) everyUnit() []int32 {
	units := make([]int32, len(t.columns))
	for i := range units {
		units[i] = int32(i)
	}
	return units
}

// Units lists the units, in the order in which they first came.
func (t *Table) Units() []string {
	if t == nil {
		return nil
	}
	return slices.Clone(t.units.list)
}

// Notes says what the reader passed over or interpreted, such as a title or a
// row of totals, in up to 100 sentences. Show them to the user.
func (t *Table) Notes() []string {
	if t == nil {
		return nil
	}
	return slices.Clone(t.notes)
}

func (t *Table) note(text string) {
	if len(t.notes) < 100 && !slices.Contains(t.notes, text) {
		t.notes = append(t.notes, text)
	}
}
