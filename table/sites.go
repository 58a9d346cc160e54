package table

import (
	"strings"

	"github.com/unseen/unseen/internal/quote"
)

// Files often number their plots afresh in each site. So while a file with
// sites is read, a unit is known by both names, joined by a character that no
// clean name holds.
const joiner = "\n"

// addUnitInSite adds a unit with a clean name, in its site if the file has sites.
func (t *Table) addUnitInSite(unit string, hasSites bool, site string) (u int32, isNew bool, err error) {
	if !hasSites {
		return t.addUnit(unit)
	}
	if clean(site) == "" {
		return 0, false, invalid("this row has no site; every row needs its own, so fill down merged or empty cells")
	}
	if site, err = checkName("site", site); err != nil {
		return 0, false, err
	}
	if isSheetError(unit) {
		return 0, false, errSheetError
	}
	if u, isNew, err = t.addUnit(site + joiner + unit); isNew {
		t.columns[u].site, t.columns[u].filed = site, true
	}
	return u, isNew, err
}

// nameUnits gives the units their own names if those are distinct, and else
// names them all "site/unit".
func (t *Table) nameUnits() error {
	if len(t.columns) == 0 || t.columns[0].site == "" {
		return nil
	}
	renamed, err := t.renamed(func(_ int, joined string) string { return joined[strings.Index(joined, joiner)+1:] })
	if err != nil {
		t.qualified = true
		t.note(qualifiedNote)
		renamed, err = t.renamed(func(_ int, joined string) string { return strings.Replace(joined, joiner, "/", 1) })
	}
	t.units = renamed
	return err
}

const qualifiedNote = `some units in different sites have the same name, so all are named "site/unit"`

// renamed lists new names for the units. No two may be the same.
func (t *Table) renamed(rename func(unit int, name string) string) (renamed names, err error) {
	for u, name := range t.units.list {
		name = rename(u, name)
		if _, isNew, _ := renamed.add(name); !isNew {
			return names{}, invalid("two units would be named %s; rename one", quote.Text(name))
		}
	}
	return renamed, nil
}
