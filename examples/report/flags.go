package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/table"
	"github.com/unseen/unseen/table/xlsx"
)

type config struct {
	files                         []string
	kind                          unseen.Kind
	layout, format, tree, figures string
	pool, dropMissing             bool
	read                          xlsx.Options
	readTree                      phylo.ReadOptions
	bootstrap                     bootstrap.Options
}

func parseFlags(args []string, help io.Writer) (config, error) {
	c, read := config{format: "text"}, table.Options{}
	var kind, decimal string
	flags := flag.NewFlagSet("report", flag.ContinueOnError)
	oneOf(flags, &kind, "kind", "what to count (default abundance)", "abundance", "incidence")
	oneOf(flags, &c.layout, "layout", "what the rows are, if the header does not say", "species", "units", "long", "frequencies", "incidence-counts")
	oneOf(flags, &c.format, "format", "the output (default text)", "text", "json", "csv")
	oneOf(flags, &decimal, "decimal", "the decimal mark, if a file leaves it open", ".", ",")
	flags.StringVar(&c.tree, "tree", "", "a Newick or NEXUS `file`, for phylogenetic diversity")
	flags.StringVar(&c.figures, "figures", "", "a `folder` for figures, as SVG, PNG and PDF")
	flags.Uint64Var(&c.bootstrap.Seed, "seed", 0, "the seed of the bootstrap")
	flags.IntVar(&c.bootstrap.Replicates, "replicates", 200, "bootstrap replicates, or -1 for none")
	flags.BoolVar(&c.pool, "pool", false, "pool each file into one site")
	flags.BoolVar(&c.dropMissing, "drop-missing", false, "leave species that are not in the tree out of PD")
	flags.BoolVar(&c.readTree.NegativeAsZero, "negative-as-zero", false, "read negative branch lengths as 0")
	flags.BoolVar(&read.Presence, "presence", false, "read any positive value as present")
	flags.BoolVar(&read.MissingAsZero, "missing-as-zero", false, "read NA as 0")
	flags.StringVar(&c.read.Sheet, "sheet", "", "the sheet of a workbook")
	flags.StringVar(&read.Label, "label", "", "the label of a mothur shared file")
	flags.Int64Var(&read.Units, "units", 0, "the number of sampling units behind frequencies of incidence")
	for name, column := range map[string]*string{"unit": &read.UnitColumn, "species": &read.SpeciesColumn, "count": &read.CountColumn, "site": &read.SiteColumn} {
		flags.StringVar(column, name+"-column", "", "the `header` of the "+name+" column")
	}
	list(flags, &read.Exclude, "exclude", "columns, species or units to leave out")
	list(flags, &read.Keep, "keep", "rows or columns that are counts despite their names")

	// Flags may come after the files too.
	for flags.SetOutput(io.Discard); len(args) > 0; {
		if err := flags.Parse(args); err != nil {
			if errors.Is(err, flag.ErrHelp) {
				fmt.Fprintln(help, "Usage: report [flags] [file ...]")
				flags.SetOutput(help)
				flags.PrintDefaults()
			}
			return config{}, err
		}
		if args = flags.Args(); len(args) > 0 {
			c.files, args = append(c.files, args[0]), args[1:]
		}
	}

	impliesIncidence := read.Presence || read.Units > 0 || c.layout == "incidence-counts" || len(c.files) == 0
	switch {
	case kind == "abundance" && impliesIncidence:
		return config{}, errors.New("-kind abundance does not suit these data, which are incidences")
	case kind == "incidence" && c.layout == "frequencies" && read.Units == 0:
		return config{}, errors.New("frequencies of incidence need -units")
	case read.Units > 0 && c.layout != "frequencies":
		return config{}, errors.New("-units goes with -layout frequencies")
	case kind == "incidence" || impliesIncidence:
		c.kind = unseen.Incidence
	}
	if decimal != "" {
		read.Decimal = rune(decimal[0])
	}
	read.Layout = map[string]table.Layout{"species": table.SpeciesInRows, "units": table.UnitsInRows, "long": table.Long}[c.layout]
	c.read.Options = read
	return c, nil
}

// oneOf is a flag that takes one of some words.
func oneOf(flags *flag.FlagSet, value *string, name, usage string, words ...string) {
	flags.Func(name, usage+": `"+strings.Join(words, "|")+"`", func(word string) error {
		if *value = word; !slices.Contains(words, word) {
			return errors.New("want one of " + strings.Join(words, ", "))
		}
		return nil
	})
}

func list(flags *flag.FlagSet, values *[]string, name, usage string) {
	flags.Func(name, usage+", as `names` divided by commas", func(names string) error {
		*values = append(*values, strings.Split(names, ",")...)
		return nil
	})
}

// asFlags rewords the library's advice for the command line.
func asFlags(message string) string {
	return strings.NewReplacer(
		"Options.Layout to SpeciesInRows, UnitsInRows or Long", "-layout to species, units or long",
		"Options.Layout to Long", "-layout long", "Options.Layout", "-layout",
		"ReadFrequencies", "-layout frequencies", "ReadIncidenceCounts", "-layout incidence-counts",
		"use ReadNewickWith and set ReadOptions.NegativeAsZero", "set -negative-as-zero",
		"Options.Exclude", "-exclude", "Options.Keep", "-keep", "Options.Presence", "-presence",
		"Options.MissingAsZero", "-missing-as-zero", "Options.Decimal", "-decimal", "Options.Label", "-label",
		"Options.Sheet", "-sheet", "Options.DropMissing", "-drop-missing", "use incidence", "set -kind incidence",
		"Options.UnitColumn", "-unit-column", "Options.SpeciesColumn", "-species-column",
		"Options.CountColumn", "-count-column", "Options.SiteColumn", "-site-column",
		"\n", " ",
	).Replace(message)
}
