package table

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/unseen/unseen/internal/decode/text"
)

// mothur's count table has a row for each sequence, with its total and its count
// in each group. The compressed form lists only the groups that have the sequence,
// each as its place in the header, a comma and the count.

const compressedMark = "#compressed format"

// startsWith reports whether the text starts with some words, in any letter case.
func (s *source) startsWith(words string) bool {
	head, _ := s.text.Peek(len(words))
	return strings.EqualFold(string(head), words)
}

func isCountTable(s *source) bool {
	return s.startsWith(compressedMark) || s.startsWith("Representative_Sequence") && s.Layout == Detect && !s.namesColumns()
}

func readCountTable(s *source) error {
	compressed := s.startsWith(compressedMark)
	if head, _ := s.text.Peek(4096); compressed && s.Delimiter == 0 {
		// The commas of the pairs must not be taken for the delimiter.
		if s.Delimiter = ' '; bytes.Contains(head, []byte("\t")) {
			s.Delimiter = '\t'
		}
	}
	g, err := s.grid()
	if err != nil {
		return err
	}
	const nameColumn, totalColumn, firstGroup = 0, 1, 2
	if len(g.header) < firstGroup || key(g.header[totalColumn]) != "total" {
		return g.headerFault(nameColumn, invalid(`the second column of mothur's count table must be headed "total"`))
	}
	g.keys[nameColumn], g.left[totalColumn] = "otu", true
	if len(g.header) == firstGroup || g.header[firstGroup] == "" { // there are no groups
		g.header[totalColumn], g.left[totalColumn], compressed = wholeFile, false, false
	}
	m, err := g.newMatrix(nameColumn, -1, unitRole)
	if err != nil {
		return err
	}
	if !compressed {
		return m.rows(func(r *record, name string) error { return m.putSpecies(r, name, nil) })
	}
	g.ragged = true
	return m.rows(func(r *record, name string) error {
		row, sum := record{Line: r.Line, Cells: []text.Cell{r.Cells[nameColumn]}}, 0
		for _, c := range r.Cells[min(firstGroup, len(r.Cells)):] {
			place, count, _ := bytes.Cut(c.Text, []byte(","))
			group, badGroup := strconv.Atoi(string(place))
			n, badCount := strconv.Atoi(string(count))
			if badGroup != nil || badCount != nil || group < 1 || group > len(g.header)-firstGroup {
				return r.fault(c.Column, invalid("this should be the number of one of the %d groups, a comma and a count", len(g.header)-firstGroup))
			}
			row.Cells, sum = append(row.Cells, text.Cell{Column: firstGroup + group - 1, Text: count}), sum+n
		}
		if strconv.Itoa(sum) != string(r.at(totalColumn)) {
			return r.fault(totalColumn, invalid("the counts of this row add up to %d, not to its total", sum))
		}
		return m.putSpecies(&row, name, nil)
	})
}
