package table

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/unseen/unseen/internal/quote"
)

// Bracken writes a row for each taxon, with its id and its rank. The file of one
// sample has its reads under new_est_reads. A combined file has two columns for
// each sample, whose names end in _num and _frac.

func isBracken(s *source) bool {
	return (s.Layout == Detect || s.Layout == SpeciesInRows) && !s.namesColumns() && s.headed(" name ", " taxonomylvl ")
}

func readBracken(s *source) error {
	g, _ := s.grid()
	names, rank, single := g.keys.index(" name "), g.keys.index(" taxonomylvl "), g.keys.index(" newestreads ")
	var others []string
	for column, name := range g.header {
		suffix := strings.ToLower(name[max(strings.LastIndex(name, "_"), 0):])
		switch {
		case column == names || g.left[column] || name == "":
		case column == single:
			stem, _ := s.fileName()
			g.header[column] = cmp.Or(clean(strings.ToValidUTF8(stem, "")), wholeFile)
			g.Keep = append(slices.Clone(g.Keep), g.header[column])
			g.table.note(fmt.Sprintf("the counts are those under %s, in one unit named %s", quote.Text(name), quote.Text(g.header[column])))
		case single >= 0 || column == rank || suffix == "_frac" || g.keys[column] == "taxonomyid":
			g.left[column], others = true, append(others, name)
		case suffix == "_num":
			g.header[column] = name[:len(name)-len(suffix)]
		}
	}
	g.table.note("these columns do not hold the counts, and were left out: " + quote.List(others, 10))
	g.keys[names] = "taxon"
	m, err := g.newMatrix(names, -1, unitRole)
	if err != nil {
		return err
	}
	isSpecies := func(r *record) bool { return bytes.EqualFold(r.at(rank), []byte("S")) }
	ranks := g.newSieve(isSpecies)
	err = m.rows(func(r *record, name string) error {
		if !ranks.passes(r, isSpecies(r)) {
			return nil
		}
		return m.putSpecies(r, name, nil)
	})
	ranks.note("row", "of a rank other than species")
	return err
}
