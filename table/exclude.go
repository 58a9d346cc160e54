package table

import (
	"strings"

	"github.com/unseen/unseen/internal/quote"
)

// A role is what a name stands for in a table. Roles combine as bits.
type role int

const (
	speciesRole role = 1 << iota
	unitRole
	siteRole
	columnRole // a column whose role is not known yet
)

// exclusions holds, for each of the three options that leave things out, the
// roles in which each of its folded names has been met.
type exclusions struct {
	anything, units, species map[string]role
}

func newExclusions(o Options) exclusions {
	unmet := func(names []string) map[string]role {
		met := make(map[string]role)
		for _, name := range names {
			met[fold(name)] = 0
		}
		return met
	}
	return exclusions{unmet(o.Exclude), unmet(o.ExcludeUnits), unmet(o.ExcludeSpecies)}
}

func fold(name string) string { return strings.ToLower(clean(name)) }

// excludes reports whether the options leave out a name in a role.
func (e exclusions) excludes(r role, name string) bool {
	if len(e.anything)+len(e.units)+len(e.species) == 0 {
		return false
	}
	name = fold(name)
	meet := func(list map[string]role) bool {
		_, listed := list[name]
		if listed {
			list[name] |= r
		}
		return listed
	}
	named := r == unitRole && meet(e.units) || r == speciesRole && meet(e.species)
	return meet(e.anything) || named
}

// named reports whether the option for a role has the name, without meeting it.
func (e exclusions) named(r role, name string) bool {
	_, unit := e.units[fold(name)]
	_, species := e.species[fold(name)]
	return r == unitRole && unit || r == speciesRole && species
}

// excludesUnit is excludes for a unit, which may be in a site. The options may
// name it alone, or as "site/unit".
func (e exclusions) excludesUnit(site, unit string) bool {
	switch {
	case site == "" || len(e.anything)+len(e.units) == 0:
		return e.excludes(unitRole, unit)
	case e.excludes(siteRole, site):
		// The unit's name counts as met, though it decides nothing here.
		e.excludes(columnRole, unit)
		if _, listed := e.units[fold(unit)]; listed {
			e.units[fold(unit)] |= unitRole
		}
		return true
	}
	alone := e.excludes(unitRole, unit)
	return e.excludes(unitRole, site+"/"+unit) || alone
}

// checkExclusions refuses a name that was never met, and a number that was met
// in two roles.
func (s *source) checkExclusions() error {
	for _, option := range []struct {
		name, what string
		names      []string
		met        map[string]role
	}{
		{"Exclude", "in the file", s.Exclude, s.anything},
		{"ExcludeUnits", "a unit in the file", s.ExcludeUnits, s.units},
		{"ExcludeSpecies", "a species in the file", s.ExcludeSpecies, s.species},
	} {
		for _, name := range option.names {
			roles := option.met[fold(name)]
			if roles == 0 {
				return invalid("Options.%s names %s, which is not %s", option.name, quote.Text(name), option.what)
			}
			if roles &^= columnRole; roles&(roles-1) != 0 && looksNumeric(clean(name)) && !isMissing(clean(name)) {
				return invalid("Options.Exclude names %s, which is the number of more than one of a species, a unit and a site; "+
					`name it in Options.ExcludeUnits or Options.ExcludeSpecies instead, and name the units of a site as "site/unit"`, quote.Text(name))
			}
		}
	}
	return nil
}
