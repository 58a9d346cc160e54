package testkit

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/unseen/unseen"
)

// portable is the lines of testdata/portable.json. The first holds made-up data,
// and the others their results, computed apart from this library.
var portable = sync.OnceValue(func() []map[string]json.RawMessage {
	return decoded[[]map[string]json.RawMessage](Must(os.ReadFile(filepath.Join(Root(), "testdata", "portable.json"))))
})

// MadeUp returns the made-up surveys, three of abundance and two of incidence
// with their units, and the Newick text of their tree.
func MadeUp() (abundance, incidence []unseen.Survey, tree string) {
	data := decoded[struct {
		Species      []string
		Sites        [][]int64
		UnitsOfSites [][][]int64
		Tree         string
	}](portable()[0]["data"])
	named := func(counts []int64) map[string]int64 {
		found := map[string]int64{}
		for i, count := range counts {
			if count > 0 {
				found[data.Species[i]] = count
			}
		}
		return found
	}
	for _, site := range data.Sites {
		abundance = append(abundance, Must(unseen.NewAbundanceSurvey(named(site))))
	}
	for _, site := range data.UnitsOfSites {
		var units [][]string
		for _, unit := range site {
			units = append(units, slices.Collect(maps.Keys(named(unit))))
		}
		incidence = append(incidence, Must(unseen.NewUnitSurvey(units)))
	}
	return abundance, incidence, data.Tree
}

func madeUp(name string) (in Inputs) {
	sites, units, tree := MadeUp()
	for _, s := range map[string][]unseen.Survey{
		"sites": sites, "sites[0]": sites[:1], "sites[:2]": sites[:2], "unitsOfSites": units, "unitsOfSites[0]": units[:1],
	}[name] {
		in = append(in, Input{Column: name, Tree: tree, madeUp: &s})
	}
	return in
}
