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
	if u, isNew, err = t.addUnit(site + joiner + unit); isNew {
		t.columns[u].site = site
	}
	return u, isNew, err
}

// nameUnits gives the units their own names if those are distinct, and else
// names them all "site/unit".
func (t *Table) nameUnits() error {
	if len(t.columns) == 0 || t.columns[0].site == "" {
		return nil
	}
	if t.rename(func(_, unit string) string { return unit }) == "" {
		return nil
	}
	t.note(`some units in different sites have the same name, so all are named "site/unit"`)
	if clash := t.rename(func(site, unit string) string { return site + "/" + unit }); clash != "" {
		return invalid("two units would be named %s; rename one", quote.Text(clash))
	}
	return nil
}

// rename renames the units, unless it returns a name that two would have.
func (t *Table) rename(name func(site, unit string) string) (clash string) {
	var renamed names
	for _, joined := range t.units.list {
		site, unit, _ := strings.Cut(joined, joiner)
		if _, isNew, _ := renamed.add(name(site, unit)); !isNew {
			return name(site, unit)
		}
	}
	t.units = renamed
	return ""
}
