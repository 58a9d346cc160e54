package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/dev/papers"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/table"
	"github.com/unseen/unseen/table/xlsx"
)

// load fills in the report's title, notes and the data of its sites.
func (r *report) load(c config, p *progress) error {
	if len(c.files) == 0 {
		north, south := papers.Barrington()
		r.Title = "Birds of Barrington Tops (data: Chao and others 2015, from Chao and Colwell 2017)"
		r.add("", table.Site{Name: "North", Survey: north}, table.Site{Name: "South", Survey: south})
	} else {
		r.Title = strings.Join(c.files, ", ")
	}
	for _, path := range c.files {
		c.read.Progress = func(done, total int64) { p.show("reading "+filepath.Base(path), done, total) }
		if err := r.loadFile(c, path); err != nil {
			return err
		}
	}
	return nil
}

func (r *report) add(prefix string, sites ...table.Site) {
	for _, s := range sites {
		r.Sites = append(r.Sites, site{Name: prefix + s.Name, Sample: s.Survey.Sample(), survey: s.Survey})
	}
}

// either reads a file as a workbook or as text, by its name.
func either[T any](f *os.File, c config, text func(io.Reader, *table.Options) (T, error), book func(io.Reader, *xlsx.Options) (T, error)) (T, error) {
	if strings.EqualFold(filepath.Ext(f.Name()), ".xlsx") {
		return book(f, &c.read)
	}
	return text(f, &c.read.Options)
}

func (r *report) loadFile(c config, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	name, prefix := strings.TrimSuffix(filepath.Base(path), ".gz"), ""
	if name = strings.TrimSuffix(strings.TrimSuffix(name, filepath.Ext(name)), ".freq"); len(c.files) > 1 {
		prefix = name + "/"
	}
	switch c.layout {
	case "frequencies":
		sample, err := either(f, c, table.ReadFrequencies, xlsx.ReadFrequencies)
		r.Sites = append(r.Sites, site{Name: name, Sample: sample})
		return err
	case "incidence-counts":
		sites, err := either(f, c, table.ReadIncidenceCounts, xlsx.ReadIncidenceCounts)
		r.add(prefix, sites...)
		return err
	}
	t, err := either(f, c, table.Read, xlsx.Read)
	if err != nil {
		return err
	}
	for _, note := range t.Notes() {
		r.Notes = append(r.Notes, filepath.Base(path)+": "+note)
	}
	sites, err := sitesOf(t, c)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if len(sites) == 1 && sites[0].Name == "all" {
		sites[0].Name, prefix = name, ""
	}
	r.add(prefix, sites...)
	return nil
}

func sitesOf(t *table.Table, c config) ([]table.Site, error) {
	if !c.pool {
		return t.Sites(c.kind)
	}
	whole := t.Abundance
	if c.kind == unseen.Incidence {
		whole = t.Incidence
	}
	survey, err := whole()
	return []table.Site{{Name: "all", Survey: survey}}, err
}

func loadTree(c config) (*phylo.Tree, error) {
	f, err := os.Open(c.tree)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	tree, err := phylo.ReadNewickWith(f, &c.readTree)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.tree, err)
	}
	return tree, nil
}
