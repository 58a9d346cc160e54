package table

import (
	"fmt"
	"slices"

	"github.com/unseen/unseen/internal/quote"
)

// The first columns of a mothur shared file. The counts follow.
const (
	labelColumn = iota
	groupColumn
	sizeColumn
	firstOTU
)

func isMothur(s *source) bool {
	g, err := s.grid()
	return err == nil && len(g.keys) >= firstOTU && g.keys[labelColumn] == "label" && g.keys[groupColumn] == "group" &&
		(g.keys[sizeColumn] == "numotus" || g.keys[sizeColumn] == "numasvs")
}

// readMothur reads the rows of one label. Each label clusters the sequences
// anew, so has a number of OTUs of its own, and labels cannot be pooled.
func readMothur(s *source) error {
	g, _ := s.grid()
	g.ragged, g.left[labelColumn], g.left[sizeColumn] = true, true, true
	g.keys[groupColumn] = "unit"
	m, err := g.newMatrix(groupColumn, -1, g.table.species.add)
	if err != nil {
		return err
	}
	g.SkipZeros(firstOTU)
	var labels names
	var size int64
	sizes := numbers{decimal: g.numbers.decimal}
	err = m.rows(func(r *record, group string) error {
		label := string(r.at(labelColumn))
		number, _, err := labels.add(label)
		if err != nil || label != g.Label && (g.Label != "" || number > 0) {
			return err
		}
		n, err := sizes.count(r.at(sizeColumn))
		if err != nil {
			return r.fault(sizeColumn, err)
		}
		if size == 0 {
			size = n
		}
		if last := r.Cells[len(r.Cells)-1].Column; n != size || int64(r.Width-firstOTU) < n || int64(last-firstOTU) >= n {
			return r.fault(sizeColumn, invalid("this row has %d counts, but numOtus is %d for its label", r.Width-firstOTU, size))
		}
		if err := m.nameOTUs(int(n)); err != nil {
			return err
		}
		unit, isNew, err := g.table.addUnit(group)
		if err == nil && !isNew {
			err = invalid("this group has two rows with the same label")
		}
		if err != nil {
			return r.fault(groupColumn, err)
		}
		return m.putUnit(r, unit)
	})
	switch {
	case err != nil:
		return err
	case g.Label == "" && len(labels.list) > 1:
		return invalid("this mothur file has several labels; set Options.Label to one of %s", quote.List(labels.list, 100))
	case g.Label != "" && !slices.Contains(labels.list, g.Label):
		return invalid("Options.Label %s is not one of this file's: %s", quote.Text(g.Label), quote.List(labels.list, 100))
	}
	return nil
}

// nameOTUs names the OTUs that the header, written for the first label, lacks.
func (m *matrix) nameOTUs(n int) error {
	for column := len(m.columns); column < firstOTU+n; column++ {
		name := fmt.Sprint("OTU ", column-firstOTU+1)
		species, isNew, err := m.table.species.add(name)
		if err == nil && !isNew {
			err = invalid("the header has too few names, and %s is taken", quote.Text(name))
		}
		if err != nil {
			return err
		}
		m.columns, m.header = append(m.columns, species), append(m.header, name)
	}
	return nil
}
