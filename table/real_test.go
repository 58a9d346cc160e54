package table_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/table"
)

func open(t *testing.T, name string) *os.File {
	f := tk.Must(os.Open(tk.External(t, name)))
	t.Cleanup(func() { f.Close() })
	return f
}

func TestRealFiles(t *testing.T) {
	for name, c := range map[string]struct {
		opt  options
		want [3]int64 // units, species, individuals
	}{
		"globalpatterns.tsv.gz": {options{}, [3]int64{28, 500, 1_397_640}},
		"esophagus.shared.gz":   {options{Label: "0.03"}, [3]int64{3, 87, 677}},
		"biom-sparse.biom":      {options{}, [3]int64{6, 5, 27}},
		"biom-dense.biom":       {options{}, [3]int64{6, 5, 27}},
		"biom-hdf5.biom":        {options{}, [3]int64{6, 5, 27}},
		"ampliseq-table.qza":    {options{}, [3]int64{1, 86, 20_753}},
		"doubs.csv":             {options{Layout: table.UnitsInRows}, [3]int64{30, 27, 1004}},
		"barentsfish.csv":       {options{Layout: table.UnitsInRows, Exclude: []string{"Latitude", "Longitude", "Depth", "Temperature"}}, [3]int64{89, 30, 63_896}},
	} {
		got := tk.Must(table.ReadFile(tk.External(t, "inputs/"+name), &c.opt))
		s := tk.Must(got.Abundance()).Sample()
		tk.Same(t, name, [3]int64{int64(len(got.Units())), s.Observed(), s.Size()}, c.want)
	}
	sites := tk.Must(table.ReadIncidenceCounts(open(t, "inputs/hp-incidence.txt"), nil))
	tk.Same(t, "sites", []any{len(sites), sites[0].Name, sites[0].Survey.String()}, []any{7, "FT", "30 species, 140 incidences in 25 units"})
}

func TestRealRefusals(t *testing.T) {
	for name, words := range map[string][]string{
		"esophagus.shared.gz": {`"unique", "0.00"`, `"0.10"`},
		"doubs.csv":           {"Options.Layout"}, "barentsfish.csv": {"Latitude"}, "hp-incidence.txt": {"ReadIncidenceCounts"},
	} {
		tk.Fails(t, tk.Err(table.Read(open(t, "inputs/"+name), nil)), unseen.ErrInvalid, append(words, name)...)
	}
	tk.Fails(t, tk.Err(table.Read(open(t, "inputs/hp-incidence.txt"), &options{Layout: table.SpeciesInRows})), unseen.ErrInvalid, "ReadIncidenceCounts")
}

func TestEveryDataSet(t *testing.T) {
	for _, path := range tk.Must(filepath.Glob(filepath.Join(tk.External(t, "data"), "*.csv"))) {
		name := filepath.Base(path)
		if strings.HasSuffix(name, ".freq.csv") {
			tk.Same(t, name, tk.Must(table.ReadFrequencies(open(t, "data/"+name), nil)), tk.Input{File: name}.Sample(t))
			continue
		}
		got := tk.Must(table.ReadFile(path, nil))
		tk.Same(t, name, tk.Must(got.Abundance()), tk.Input{File: name}.Survey(t))
		tk.Same(t, name, tk.Must(got.Incidence()), tk.Input{File: name, Units: 1}.Survey(t))
	}
}
