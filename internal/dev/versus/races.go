package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/dev/design"
	"github.com/unseen/unseen/rarefaction"
	"github.com/unseen/unseen/richness"
	"github.com/unseen/unseen/table"
)

// sampleOf reads frequency counts or, with no path, makes up Zipf's.
func sampleOf(path string) (unseen.Sample, error) {
	if path == "" {
		counts := make([]int, 40_000)
		for rank := range counts {
			counts[rank] = len(counts) / (rank + 1)
		}
		return unseen.NewAbundance(counts)
	}
	file, err := os.Open(path)
	if err != nil {
		return unseen.Sample{}, err
	}
	defer file.Close()
	return table.ReadFrequencies(file, nil)
}

func rarefy(path string) (race, error) {
	s, err := sampleOf(path)
	if err != nil {
		return race{}, err
	}
	var counts, species, sizes []int64
	for k, f := range s.Frequencies() {
		counts, species = append(counts, k), append(species, f)
	}
	for i := range int64(40) {
		sizes = append(sizes, 1+i*(s.Size()-1)/39)
	}
	return race{
		name: fmt.Sprintf("40 interpolated sizes: %d species, %d individuals", s.Observed(), s.Size()),
		r:    fmt.Sprintf("x <- rep(%s, %s)\nsizes <- %s\nwork <- function() rarefy(x, sizes)", vector(counts), vector(species), vector(sizes)),
		ours: func() (results []float64, err error) {
			for _, size := range sizes {
				e, err := rarefaction.Interpolate(s, size)
				if err != nil {
					return nil, err
				}
				results = append(results, e.Value)
			}
			return results, nil
		},
	}, nil
}

func readAndEstimate(folder string, species, units int) (race, error) {
	path := filepath.Join(folder, "otus.csv")
	return race{
		name: fmt.Sprintf("read a %d × %d table; Chao1 and ACE of each unit", species, units),
		r:    `work <- function() estimateR(t(read.csv(args[1], row.names = 1)))[c("S.chao1", "S.ACE"), ]`,
		args: []string{path},
		ours: func() ([]float64, error) { return chaoAndACE(path) },
	}, os.WriteFile(path, design.OTUTable(rand.New(rand.NewPCG(1, 1)), species, units), 0o600)
}

func chaoAndACE(path string) (results []float64, err error) {
	t, err := table.ReadFile(path, nil)
	if err != nil {
		return nil, err
	}
	sites, err := t.Sites(unseen.Abundance)
	if err != nil {
		return nil, err
	}
	for _, site := range sites {
		chao, err := richness.Chao1BiasCorrected(site.Survey.Sample(), &richness.Options{LargeSample: true})
		if err != nil {
			return nil, err
		}
		ace, err := richness.ACE(site.Survey.Sample(), nil)
		if err != nil {
			return nil, err
		}
		results = append(results, chao.Value, ace.Value)
	}
	return results, nil
}
