package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/unseen/unseen/internal/quote"
)

// This file knows the form of scientific names.

func startsLower(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsLower(first)
}

// binomial returns the genus and the epithet with which a name starts, or "" if
// it does not name one species. Subspecies and authors are dropped.
func binomial(name string) string {
	words := strings.Fields(name)
	if len(words) > 2 && strings.HasPrefix(words[1], "(") && strings.HasSuffix(words[1], ")") { // a subgenus
		words = slices.Delete(words, 1, 2)
	}
	cross := slices.IndexFunc(words, func(word string) bool { return word == "x" || word == "×" })
	switch parent := cross+1 < len(words) && startsLower(words[cross+1]); {
	case cross == 1 && parent: // a named hybrid
		return words[0] + " × " + words[2]
	case cross >= 0 && (cross < 3 || !parent): // a cross of two species, and not of two subspecies
		return ""
	case len(words) < 2 || startsLower(words[0]) || !startsLower(words[1]) || among(" sp spp indet cf aff ", key(words[1])) || strings.Contains(words[0], "/") || strings.ContainsAny(words[1], "/."):
		return ""
	}
	return words[0] + " " + words[1]
}

// useBinomials counts species by the form of their names, unless the user chose
// the column.
func useBinomials(l *records) {
	if l.SpeciesColumn != "" {
		return
	}
	l.toRank = func(r *record) string {
		name := clean(string(r.at(l.species)))
		species := binomial(name)
		if species != "" && species != name {
			l.table.note("subspecies and other forms were counted under their species")
		}
		return species
	}
}

// withGenus puts the genus before a bare epithet in lower case, which several
// genera may share.
func (t *Table) withGenus(genus, name string) string {
	if genus == "" || !startsLower(name) || isMissing(name) || strings.HasPrefix(name, strings.ToLower(genus)+" ") {
		return name
	}
	t.note("names in lower case were read as epithets, and joined to their genus")
	return genus + " " + name
}

// speciesOf returns a record's species. If that may yet turn out to be a
// capitalised epithet, it returns the genus too.
func (l *records) speciesOf(r *record) (species, genus string) {
	species, genus = clean(string(r.at(l.species))), clean(string(r.at(l.genus)))
	switch {
	case species == l.header[l.species] || genus == "" || isMissing(genus):
		return species, ""
	case startsLower(species) || binomial(species) != "" || strings.HasPrefix(fold(species), fold(genus)):
		return l.table.withGenus(genus, species), ""
	}
	return species, genus
}

// epithets holds the capitalised values of a species column, with their genus or,
// if they occur under several, with "". Only then is such a value an epithet and
// not a code, so the table keeps it beside its genus until the file has ended.
type epithets map[string]string

// key is the name under which the table keeps a species for now.
func (e *epithets) key(genus, species string) string {
	if genus == "" || isSheetError(species) {
		return species
	}
	if *e == nil {
		*e = make(epithets)
	}
	if first, met := (*e)[species]; !met {
		(*e)[species] = genus
	} else if !strings.EqualFold(first, genus) {
		(*e)[species] = ""
	}
	return genus + joiner + species
}

func (e epithets) resolve(t *Table) {
	if len(e) == 0 {
		return
	}
	t.renameSpecies(func(name string) string {
		genus, species, joined := strings.Cut(name, joiner)
		switch {
		case !joined:
			return name
		case e[species] != "":
			return species
		}
		t.note(fmt.Sprintf("%s occurs under several genera, so it was read as an epithet, and joined to each", quote.Text(species)))
		return genus + " " + species
	})
}
