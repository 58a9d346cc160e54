package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/csvtext"
	"github.com/unseen/unseen/internal/quote"
	"github.com/unseen/unseen/rarefaction"
)

var writers = map[string]func(io.Writer, *report) error{"text": writeText, "json": writeJSON, "csv": writeCSV}

func writeJSON(w io.Writer, r *report) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

// writeCSV writes a row for each estimate, and one for each note.
func writeCSV(w io.Writer, r *report) error {
	rows := [][]string{{"site", "quantity", "method", "observed", "value", "se", "lower", "upper", "remarks"}}
	add := func(site, quantity string, e unseen.Estimate) {
		rows = append(rows, slices.Concat([]string{csvtext.Text(site), quantity, e.Method, csvtext.Number(e.Observed)},
			csvtext.Estimate(e), []string{csvtext.Warnings(e.Warnings)}))
	}
	remark := func(site, quantity, method, text string) {
		rows = append(rows, []string{csvtext.Text(site), quantity, method, "", "", "", "", "", csvtext.Text(text)})
	}
	for i, s := range r.Sites {
		if s.Problem != "" {
			remark(s.Name, "richness", "", s.Problem)
			continue
		}
		add(s.Name, "coverage", unseen.Estimate{Method: "Chao and Jost", Observed: s.Coverage, Value: s.Coverage})
		for _, row := range s.Richness {
			if row.Failure != nil {
				remark(s.Name, "richness", row.Name, row.Failure.Message)
			} else {
				add(s.Name, "richness", row.Estimate)
			}
		}
		for _, e := range s.Effort {
			add(s.Name, "further effort", unseen.Estimate{Method: fmt.Sprint("fraction ", e.Fraction), Value: e.More})
		}
		if s.PD != nil {
			add(s.Name, "PD", s.PD.Estimate)
		}
		for j := 0; r.Comparison != nil && j < len(orders); j++ {
			add(s.Name, fmt.Sprint("at size ", r.Comparison.Size), r.Comparison.Rows[i].AtSize[j].Diversity)
			add(s.Name, fmt.Sprintf("at coverage %.6g", r.Comparison.Coverage), r.Comparison.Rows[i].AtCoverage[j].Diversity)
		}
	}
	if r.Shared != nil {
		add("", "shared species", r.Shared.Estimate)
	}
	for _, note := range r.Notes {
		remark("", "note", "", note)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// A page is text in aligned columns, with its warnings gathered for the foot.
type page struct {
	*tabwriter.Writer
	warnings []unseen.Warning
}

// A laidOut is text whose tabs are the page's own.
type laidOut string

// printf keeps control characters in names and messages from reaching the terminal.
func (p *page) printf(format string, args ...any) {
	for i, arg := range args {
		switch arg.(type) {
		case string, error, fmt.Stringer:
			args[i] = quote.Printable(fmt.Sprint(arg))
		}
	}
	fmt.Fprintf(p, format, args...)
}

// cells gives an estimate's value, standard error and interval, and a mark for
// each warning.
func (p *page) cells(e unseen.Estimate, decimals int) laidOut {
	text := fmt.Sprintf("%.*f\t-\t-", decimals, e.Value)
	if e.Level > 0 {
		text = fmt.Sprintf("%.*f\t%.2f\t%.2f to %.2f", decimals, e.Value, e.SE, e.Lower, e.Upper)
	}
	for _, w := range e.Warnings {
		if !slices.Contains(p.warnings, w) {
			p.warnings = append(p.warnings, w)
		}
		text += fmt.Sprintf(" [%d]", 1+slices.Index(p.warnings, w))
	}
	return laidOut(text)
}

func writeText(w io.Writer, r *report) error {
	var text bytes.Buffer
	p := &page{Writer: tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)}
	p.printf("%s\n", r.Title)
	for _, note := range r.Notes {
		p.printf("Note: %s\n", note)
	}
	for _, s := range r.Sites {
		p.site(s)
	}
	if c := r.Comparison; c != nil {
		p.printf("\nAt equal size, %d %s\n", c.Size, things(r.Sites[0].Sample))
		p.compare(r, func(row rarefaction.Row) []rarefaction.Point { return row.AtSize })
		p.printf("\nAt equal coverage, %.2f%%\n", 100*c.Coverage)
		p.compare(r, func(row rarefaction.Row) []rarefaction.Point { return row.AtCoverage })
	}
	if s := r.Shared; s != nil {
		p.printf("\nShared by all sites: %.0f species seen\n  estimator\tspecies\tSE\t95%% interval\n  %s\t%s\n", s.Observed, s.Method, p.cells(s.Estimate, 3))
		for i := 0; i < len(s.Terms) && len(s.Terms) == 3; i++ {
			missed := []string{r.usable()[0].Name + " only", r.usable()[1].Name + " only", "both"}[i]
			p.printf("  missed in %s: %.2f (singletons %d, doubletons %d)\n", missed, s.Terms[i].Unseen, s.Terms[i].Singletons, s.Terms[i].Doubletons)
		}
	}
	if len(p.warnings) > 0 {
		p.printf("\nWarnings\n")
	}
	for i, warning := range p.warnings {
		p.printf("  [%d] %v\n", i+1, warning)
	}
	if err := p.Flush(); err != nil {
		return err
	}
	_, err := text.WriteTo(w)
	return err
}

func things(s unseen.Sample) string {
	if s.Kind() == unseen.Incidence {
		return "units"
	}
	return "individuals"
}

func (p *page) site(s site) {
	p.printf("\n%s: %v\n", s.Name, s.Sample)
	if s.Problem != "" {
		p.printf("  %s\n", s.Problem)
		return
	}
	p.printf("  coverage %.1f%%; %d species seen once, %d twice\n", 100*s.Coverage, s.Sample.F(1), s.Sample.F(2))
	p.printf("  estimator\tspecies\tSE\t95%% interval\n")
	for _, row := range s.Richness {
		if row.Failure != nil {
			p.printf("  %s\t-\t-\t%v\n", row.Name, row.Failure)
		} else {
			p.printf("  %s\t%s\n", row.Estimate.Method, p.cells(row.Estimate, 2))
		}
	}
	p.printf("  effort needed: %.1f more %s for 90%% of the Chao estimate, %.1f for 95%%, %.1f to leave no singletons\n",
		s.Effort[0].More, things(s.Sample), s.Effort[1].More, s.Effort[2].More)
	if s.PD != nil {
		p.printf("  PD seen %.2f\tlength\tSE\t95%% interval\n  %s\t%s\n", s.PD.Observed, s.PD.Method, p.cells(s.PD.Estimate, 2))
	}
}

func (p *page) compare(r *report, points func(rarefaction.Row) []rarefaction.Point) {
	p.printf("  diversity\tsite\tsize\tcoverage\tspecies\tSE\t95%% interval\n")
	for j, name := range []string{"richness", "Shannon", "Simpson"} {
		for i, row := range r.Comparison.Rows {
			if r.Sites[i].Problem == "" {
				at := points(row)[j]
				p.printf("  %s\t%s\t%.1f\t%.1f%%\t%s\n", name, r.Sites[i].Name, at.Size, 100*at.Coverage.Value, p.cells(at.Diversity, 2))
			}
		}
	}
}
