package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/unseen/unseen/internal/quote"
)

// The first columns of a mothur shared file. The counts follow.
const (
	labelColumn = iota
	groupColumn
	sizeColumn
	firstOTU
)

// isSizeKey reports whether a header is like numOtus, numASVs or numPhylos.
func isSizeKey(key string) bool {
	return strings.HasPrefix(key, "num") && strings.HasSuffix(key, "s") && !strings.HasPrefix(key, "number")
}

func isShared(s *source) bool {
	g, err := s.grid()
	return err == nil && len(g.keys) >= firstOTU && g.keys[labelColumn] == "label" && g.keys[groupColumn] == "group" && isSizeKey(g.keys[sizeColumn])
}

func readShared(s *source) error {
	g, _ := s.grid()
	return g.readShared()
}

// isMothurLabel reports whether a cell is a label that mothur would write.
func isMothurLabel(cell []byte) bool {
	return looksNumeric(string(cell)) || among(" unique asv userlabel ", key(string(cell)))
}

// Older shared files have no header. Each of their rows has a label, a group, and
// the number of the counts that follow.
func isBareShared(s *source) bool {
	rows := s.firstRows()
	_, extension := s.fileName()
	return s.Layout == Detect && len(rows) > 0 && !slices.ContainsFunc(rows, func(r record) bool {
		looksShared := isMothurLabel(r.at(labelColumn)) && !looksNumeric(string(r.at(groupColumn)))
		return len(r.Cells) <= firstOTU || string(r.at(sizeColumn)) != strconv.Itoa(len(r.Cells)-firstOTU) || !looksShared && extension != ".shared"
	})
}

func readBareShared(s *source) error {
	p, _ := s.preview()
	s.table.note("the file was read as mothur's shared file without a header, and its OTUs were numbered")
	return s.gridOf(p.input, 0, []string{"label", "Group", "numOtus", otuName(firstOTU)}, nil).readShared()
}

func otuName(column int) string { return fmt.Sprint("OTU ", column-firstOTU+1) }

// mothurLabels picks the rows of one label. Each label clusters the sequences
// anew, so it has a number of OTUs of its own, and labels cannot be pooled.
type mothurLabels struct {
	wanted string
	met    names
}

// take reports whether a row has the wanted label or, without one, the first.
func (l *mothurLabels) take(r *record) (bool, error) {
	label := string(r.at(labelColumn))
	number, _, err := l.met.add(label)
	return err == nil && (label == l.wanted || l.wanted == "" && number == 0), err
}

func (l *mothurLabels) check() error {
	switch {
	case l.wanted == "" && len(l.met.list) > 1:
		return invalid("this mothur file has several labels; set Options.Label to one of %s", quote.List(l.met.list, 100))
	case l.wanted != "" && !slices.Contains(l.met.list, l.wanted):
		return invalid("Options.Label %s is not one of this file's: %s", quote.Text(l.wanted), quote.List(l.met.list, 100))
	}
	return nil
}

func (g *grid) readShared() error {
	g.ragged, g.left[labelColumn], g.left[sizeColumn] = true, true, true
	g.keys[groupColumn] = "unit"
	m, err := g.newMatrix(groupColumn, -1, speciesRole)
	if err != nil {
		return err
	}
	g.SkipZeros(firstOTU)
	labels := mothurLabels{wanted: g.Label}
	var size int64
	sizes := numbers{decimal: g.numbers.decimal}
	err = m.rows(func(r *record, group string) error {
		if wanted, err := labels.take(r); !wanted {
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
	return cmp.Or(err, labels.check())
}

// nameOTUs names the OTUs that the header, written for the first label, lacks.
func (m *matrix) nameOTUs(n int) error {
	for column := len(m.columns); column < firstOTU+n; column++ {
		name := otuName(column)
		if m.excludes(speciesRole, name) {
			m.columns, m.header = append(m.columns, skipped), append(m.header, name)
			continue
		}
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
