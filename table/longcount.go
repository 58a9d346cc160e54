package table

import (
	"cmp"
	"fmt"

	"github.com/unseen/unseen/internal/decode/text"
	"github.com/unseen/unseen/internal/quote"
)

// This file finds how many individuals a long record stands for.

// A kind says what a record tells of its number.
type kind int

const (
	silent  kind = iota // nothing
	counted             // a number of individuals, which may be 0
	present             // only that there were some
)

func isAbsent(key string) bool { return key == "absent" || key == "notdetected" }

// onTrial reports whether a user's own count column has been empty so far. Its
// empty cells are 0 if any record has a count, and otherwise individuals.
func (l *records) onTrial() bool { return !l.anyCount && !l.known && l.status < 0 && l.quantity == nil }

// seeCount reports whether a record has a count. The first one ends the trial.
func (l *records) seeCount(r *record) bool {
	if r.at(l.count) == nil {
		return false
	}
	if l.onTrial() {
		l.table.forgetCounts()
	}
	l.anyCount = true
	return true
}

// countOf reads a record's count together with its occurrenceStatus.
func (l *records) countOf(r *record) (int64, error) {
	found, stated := true, true
	switch status := key(string(r.at(l.status))); {
	case status == "":
		stated = false
	case isAbsent(status):
		found = false
	case status == "present", status == "detected":
	default:
		return 0, r.fault(l.status, invalid(`occurrenceStatus must be "present" or "absent"`))
	}
	cell := r.at(l.count)
	count, how := int64(0), silent
	if l.quantity != nil {
		count, how = l.quantity(r)
	}
	switch unknown := stated && isMissing(string(cell)); {
	case !found && (cell == nil || unknown) && count == 0:
		return 0, nil
	case how == counted && found:
		return count, nil
	case how == present && found, unknown && found:
		l.presence = cmp.Or(l.presence, r.Line)
		return 1, nil
	case how == silent && cell == nil && (l.count < 0 || l.known || stated):
		l.uncounted.add(r)
		return 1, nil
	case cell == nil && l.onTrial() && !isMissing(string(r.at(l.species))):
		return 1, nil // unless a later record has a count
	case how == silent:
		var err error
		if count, err = l.countAt(r, text.Cell{Column: l.count, Text: cell}); err != nil {
			return 0, r.fault(l.count, err)
		}
	}
	if stated && found != (count > 0) {
		return 0, r.fault(max(l.count, 0), invalid("the count contradicts the occurrenceStatus; mend one of them"))
	}
	return count, nil
}

// noteCounts says what was made of the records that have no count.
func (l *records) noteCounts() {
	t := l.table
	if l.anyCount || l.quantities {
		// Counting such a record as one individual would invent a singleton.
		l.presence = cmp.Or(l.presence, l.uncounted.first)
	}
	switch {
	case l.presence > 0:
		why := fmt.Sprintf("line %d records a presence with no count of individuals", l.presence)
		t.uncounted = cmp.Or(t.uncounted, why)
		t.note(why + ", so the table gives incidence data only")
	case l.anyCount || l.quantities:
	case l.count < 0:
		t.note("there is no column of counts, so each record is one individual")
	default:
		t.note(fmt.Sprintf("the column %s is empty, so each record is one individual", quote.Text(l.header[l.count])))
	}
}
