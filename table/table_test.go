package table_test

import (
	"fmt"
	"maps"
	"math"
	"runtime"
	"testing"

	"pgregory.net/rapid"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/table"
)

type cells = map[string]map[string]int64

func cellsOf(t *table.Table) cells {
	all := cells{}
	for _, unit := range t.Units() {
		one := tk.Must(t.Select(unit))
		survey, err := one.Abundance()
		if err != nil {
			survey = tk.Must(one.Incidence())
		}
		all[unit] = maps.Collect(survey.Counts())
	}
	return all
}

func TestAddAndMergeAgainstMaps(t *testing.T) {
	tk.Property(t, func(t *rapid.T) {
		var parts [2]table.Table
		want, pooled := cells{}, map[string]int64{}
		for range rapid.IntRange(1, 300).Draw(t, "records") {
			unit, species := fmt.Sprint("u", rapid.IntRange(0, 3).Draw(t, "unit")), tk.Name(rapid.IntRange(0, 40).Draw(t, "species"))
			count := rapid.Int64Range(0, 3).Draw(t, "count")
			tk.Same(t, "error", parts[rapid.IntRange(0, 1).Draw(t, "part")].Add(unit, species, count), nil)
			if want[unit] == nil {
				want[unit] = map[string]int64{}
			}
			if count > 0 {
				want[unit][species] += count
				pooled[species] += count
			}
		}
		all := &parts[0]
		tk.Same(t, "error", all.Merge(&parts[1]), nil)
		tk.Same(t, "cells", cellsOf(all), want)
		tk.Same(t, "abundance", tk.Must(all.Abundance()), tk.Must(unseen.NewAbundanceSurvey(pooled)))
		var records [][]string
		for i, site := range tk.Must(all.Sites(unseen.Abundance)) {
			tk.Same(t, "site", site, table.Site{Name: all.Units()[i], Survey: tk.Must(unseen.NewAbundanceSurvey(want[site.Name]))})
			records = append(records, nil)
			for species := range want[site.Name] {
				records[i] = append(records[i], species)
			}
		}
		tk.Same(t, "incidence", tk.Must(all.Sites(unseen.Incidence)), []table.Site{{Name: "all", Survey: tk.Must(unseen.NewUnitSurvey(records))}})
	})
}

func TestSitesAndErrors(t *testing.T) {
	var a, b table.Table
	tk.Same(t, "empty", tk.Must(a.Abundance()).Sample().Size(), 0)
	for _, err := range []error{
		a.Add("p1", "cafe\u0301  tree ", 2), a.Add(" p2", "café tree", 1), a.Add("p3", "", 0), a.Assign("p1", "N"), a.Assign("p3", "N"),
		b.Add("p1", "oak", 1), b.Assign("p1", "S"),
	} {
		tk.Same(t, "error", err, nil)
	}
	tk.Fails(t, tk.Err(a.Sites(unseen.Incidence)), unseen.ErrInvalid, `"p2" has no site`)
	tk.Same(t, "error", a.Assign("p2", "S"), nil)
	tk.Fails(t, a.Merge(&b), unseen.ErrInvalid, `"N" and "S"`)
	tk.Fails(t, a.Assign("p9", "N"), unseen.ErrInvalid, "p9")
	tk.Fails(t, a.Add("p4", "oak", -1), unseen.ErrInvalid, "negative")
	tk.Fails(t, a.Add("p4", " ", 1), unseen.ErrInvalid, "no name")
	tk.Fails(t, a.Add("p4", "oak", math.MaxInt64), unseen.ErrLimit)
	tk.Fails(t, a.Merge(nil), unseen.ErrInvalid)
	tk.Fails(t, tk.Err(a.Select()), unseen.ErrInvalid)
	tk.Fails(t, tk.Err(a.Select("p1", "p4")), unseen.ErrInvalid, "p4")
	tk.Fails(t, tk.Err(a.Select("p1", "p1")), unseen.ErrInvalid, "twice")
	tk.Fails(t, tk.Err(a.Sites(7)), unseen.ErrInvalid)
	tk.Same(t, "error", a.Merge(&a), nil)
	tk.Same(t, "cells", cellsOf(&a), cells{"p1": {"café tree": 4}, "p2": {"café tree": 2}, "p3": {}})
	sites := tk.Must(a.Sites(unseen.Incidence))
	tk.Same(t, "sites", fmt.Sprint(sites), "[{N 1 species, 1 incidences in 2 units} {S 1 species, 1 incidences in 1 units}]")
	tk.RoundTrip(t, sites)
}

func TestMemoryFollowsCells(t *testing.T) {
	var tab table.Table
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	for i := range 1_000_000 {
		tk.Must(0, tab.Add("plot", "abcdefgh"[i%8:], 1))
	}
	runtime.GC()
	runtime.ReadMemStats(&after)
	if after.HeapAlloc > before.HeapAlloc+1<<20 {
		t.Errorf("8 cells take %d bytes", after.HeapAlloc-before.HeapAlloc)
	}
	tk.Same(t, "size", tk.Must(tab.Abundance()).Sample().Size(), 1_000_000)
}
