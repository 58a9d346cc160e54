package chart

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/convex"
	"github.com/unseen/unseen/internal/check"
)

const maxBars = 10_000

// ConvexFit draws a sample's frequency counts as bars, and its convex fit as a
// line over them. A dashed line carries the fit on to count 0, where a ring marks
// the estimated number of unseen species.
func ConvexFit(s unseen.Sample, fit convex.Fit, opt *Options) (*plot.Plot, error) {
	if err := check.Kind(s, unseen.Abundance, "ConvexFit"); err != nil {
		return nil, err
	}
	o, knots := check.Options(opt), fit.Knots()
	switch {
	case len(knots) == 0:
		return nil, fmt.Errorf("%w: the zero Fit cannot be drawn; make one with convex.ConvexLSE", unseen.ErrInvalid)
	case o.MaxCount < 0:
		return nil, fmt.Errorf("%w: MaxCount %d is negative", unseen.ErrInvalid, o.MaxCount)
	case o.MaxCount > maxBars:
		return nil, fmt.Errorf("%w: MaxCount %d is above %d", unseen.ErrLimit, o.MaxCount, maxBars)
	case o.MaxCount == 0:
		o.MaxCount = max(5, min(30, knots[len(knots)-1]))
	}
	p, seen := newPlot(o, "Number of individuals of a species", "Number of species"), float64(s.Observed())
	bar := func(points plotter.XYs) *plotter.Polygon {
		return &plotter.Polygon{XYs: []plotter.XYs{points}, Color: color.Gray{0xc4}}
	}
	var fitted plotter.XYs
	for k := int64(1); k <= o.MaxCount; k++ {
		x, f := float64(k), float64(s.F(k))
		if fitted = append(fitted, plotter.XY{X: x, Y: seen * fit.P(k)}); f > 0 {
			p.Add(bar(plotter.XYs{{X: x - 0.4}, {X: x - 0.4, Y: f}, {X: x + 0.4, Y: f}, {X: x + 0.4}}))
		}
	}
	missed := plotter.XY{Y: fit.Richness() - seen}
	line, extension, ring := newLine(fitted, colour(0), false), newLine(plotter.XYs{missed, fitted[0]}, colour(1), true), newDots(plotter.XYs{missed}, colour(1), draw.RingGlyph{})
	p.Add(line, extension, ring)
	p.Legend.Add("Observed", bar(nil))
	p.Legend.Add("Convex fit", line)
	p.Legend.Add("Unseen", extension, ring)
	p.X.Min, p.X.Max, p.X.Tick.Marker = 0, float64(o.MaxCount)+0.5, ticks{unit: 1}
	p.Y.Min = 0
	roundOut(&p.Y)
	return p, nil
}
