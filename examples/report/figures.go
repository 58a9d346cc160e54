package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"gonum.org/v1/plot"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/chart"
	"github.com/unseen/unseen/convex"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/rarefaction"
)

// maxFigureSites is the number of colours.
const maxFigureSites = 7

// A gallery saves figures until its first error.
type gallery struct {
	folder string
	err    error
}

func (g *gallery) saver(name string) func(*plot.Plot, error) {
	return func(p *plot.Plot, err error) {
		for _, extension := range []string{".svg", ".png", ".pdf"} {
			if g.err == nil {
				if g.err = err; err == nil {
					g.err = chart.Save(filepath.Join(g.folder, name+extension), p, nil)
				}
			}
		}
	}
}

func drawFigures(ctx context.Context, c config, r *report, p *progress) error {
	sites := r.usable()
	if len(sites) > maxFigureSites {
		sites = sites[:maxFigureSites]
		r.Notes = append(r.Notes, fmt.Sprintf("the figures show the first %d sites", maxFigureSites))
	}
	g := &gallery{folder: c.figures, err: os.MkdirAll(c.figures, 0o777)}
	opt := &rarefaction.Options{Orders: orders, Bootstrap: c.bootstrap}
	pd := &phylo.Options{Options: rarefaction.Options{Bootstrap: c.bootstrap}, DropMissing: c.dropMissing}
	curves := func(what string, of func(site) (rarefaction.Curve, error)) (all []rarefaction.Curve) {
		for i := 0; i < len(sites) && g.err == nil; i++ {
			p.show(what, int64(i), int64(len(sites)))
			var curve rarefaction.Curve
			curve, g.err = of(sites[i])
			curve.Name = sites[i].Name
			all = append(all, curve)
		}
		return all
	}
	bySize := curves("curves by size", func(s site) (rarefaction.Curve, error) { return rarefaction.BySize(ctx, s.Sample, opt) })
	byCoverage := curves("curves by coverage", func(s site) (rarefaction.Curve, error) { return rarefaction.ByCoverage(ctx, s.Sample, opt) })
	richness := &chart.Options{Orders: []float64{0}}
	g.saver("richness-by-size")(chart.DiversityBySize(bySize, richness))
	g.saver("richness-by-coverage")(chart.DiversityByCoverage(byCoverage, richness))
	g.saver("diversity-by-size")(chart.DiversityBySize(bySize, nil))
	g.saver("coverage-by-size")(chart.CoverageBySize(bySize, nil))
	if r.tree != nil {
		bySize = curves("PD by size", func(s site) (rarefaction.Curve, error) { return phylo.BySize(ctx, r.tree, s.survey, pd) })
		byCoverage = curves("PD by coverage", func(s site) (rarefaction.Curve, error) { return phylo.ByCoverage(ctx, r.tree, s.survey, pd) })
		g.saver("pd-by-size")(chart.DiversityBySize(bySize, nil))
		g.saver("pd-by-coverage")(chart.DiversityByCoverage(byCoverage, nil))
	}
	for i, s := range sites {
		p.show("figures", int64(i), int64(len(sites)))
		g.drawSite(i+1, s)
	}
	return g.err
}

func (g *gallery) drawSite(number int, s site) {
	var estimates []unseen.Estimate
	for _, row := range s.Richness {
		estimates = append(estimates, row.Estimate)
	}
	title := &chart.Options{Title: s.Name}
	g.saver(fmt.Sprint("estimators-", number))(chart.Estimates(estimates, title))
	if s.Sample.Kind() == unseen.Abundance && g.err == nil {
		var fit convex.Fit
		fit, g.err = convex.ConvexLSE(s.Sample)
		g.saver(fmt.Sprint("convex-fit-", number))(chart.ConvexFit(s.Sample, fit, title))
	}
}
