package table

import (
	"fmt"
	"slices"
)

// A sieve keeps the rows of a wanted kind, such as those named to species, if the
// file has any. A file with none is read whole. Since a file is read only once,
// the other rows are counted until the first wanted one comes, and then forgotten.
type sieve struct {
	table  *Table
	closed bool // a wanted row has been seen
	others tallyOfLines
}

// newSieve makes a sieve that is closed from the start if one of the first rows
// is wanted.
func (g *grid) newSieve(wanted func(*record) bool) *sieve {
	return &sieve{table: g.table, closed: slices.ContainsFunc(g.sample, func(r record) bool { return wanted(&r) })}
}

// passes reports whether a row is to be counted.
func (s *sieve) passes(r *record, wanted bool) bool {
	if !wanted {
		s.others.add(r)
		return !s.closed
	}
	if !s.closed {
		s.closed = true
		s.table.forgetCounts()
	}
	return true
}

// note says how many rows were left out, and of what kind they were.
func (s *sieve) note(noun, kind string) {
	if s.closed && s.others.n > 0 {
		s.table.note(fmt.Sprintf("%s %s, and left out", s.others.say(noun), kind))
	}
}
