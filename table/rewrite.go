package table

import "slices"

// A reader uses these to change a table that it has filled, once the whole file
// has shown what its rows mean.

// forgetCounts drops the species, and keeps the units.
func (t *Table) forgetCounts() {
	if len(t.species.list) == 0 {
		return
	}
	t.species, t.total, t.cells = names{}, 0, 0
	for i := range t.columns {
		c := &t.columns[i]
		c.data, c.cells, c.merged = nil, 0, 0
	}
}

// renameSpecies gives each species a new name. Those that get the same one are
// added up, and those that get "" are dropped.
func (t *Table) renameSpecies(rename func(string) string) {
	old, columns := t.species.list, slices.Clone(t.columns)
	t.forgetCounts()
	numbers := slices.Repeat([]int32{skipped}, len(old))
	for i, name := range old {
		if name = rename(name); name != "" {
			numbers[i], _, _ = t.species.add(name)
		}
	}
	for unit, c := range columns {
		for species, count := range c.all() {
			if numbers[species] != skipped {
				t.put(int32(unit), numbers[species], count)
			}
		}
	}
}

// onlyOnes reports whether the table has counts, and all of them are 1.
func (t *Table) onlyOnes() bool {
	if t.total == 0 || t.total != int64(t.cells) {
		return false
	}
	lastUnit := make([]int, len(t.species.list)) // counted from 1, to find a cell in two parts
	for unit, c := range t.columns {
		for species := range c.all() {
			if lastUnit[species] == unit+1 {
				return false
			}
			lastUnit[species] = unit + 1
		}
	}
	return true
}
