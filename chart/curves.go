package chart

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/rarefaction"
)

// DiversityBySize draws diversity against size, for curves from BySize.
//
// A curve is solid where interpolated and dashed where extrapolated, with a dot
// at its sample and its interval shaded. Each curve has a colour, and is in the
// legend by its Name. Where several orders are drawn, the dot's shape tells them
// apart. The curves must have the same Kind and Measure.
func DiversityBySize(curves []rarefaction.Curve, opt *Options) (*plot.Plot, error) {
	return drawCurves(curves, opt, size, diversity)
}

// CoverageBySize draws coverage against size, for curves from BySize, in the
// style of [DiversityBySize].
func CoverageBySize(curves []rarefaction.Curve, opt *Options) (*plot.Plot, error) {
	return drawCurves(curves, opt, size, coverage)
}

// DiversityByCoverage draws diversity against coverage, for curves from
// ByCoverage, in the style of [DiversityBySize].
func DiversityByCoverage(curves []rarefaction.Curve, opt *Options) (*plot.Plot, error) {
	return drawCurves(curves, opt, coverage, diversity)
}

// A quantity is what an axis shows.
type quantity int

const (
	size quantity = iota
	coverage
	diversity
)

func (q quantity) of(p rarefaction.Point) unseen.Estimate {
	return [...]unseen.Estimate{{Value: p.Size}, p.Coverage, p.Diversity}[q]
}

func (q quantity) label(c rarefaction.Curve, orders []float64) string {
	switch {
	case q == size:
		return "Number of " + check.Things(c.Kind)
	case q == coverage:
		return "Sample coverage"
	case c.Measure == rarefaction.PD:
		return "Phylogenetic diversity"
	case len(orders) > 1:
		return "Effective number of species"
	case orders[0] == 0:
		return "Number of species"
	}
	return fmt.Sprintf("Effective number of species, q = %v", orders[0])
}

// ordersOf checks the curves, and lists the orders to draw.
func ordersOf(curves []rarefaction.Curve, wanted []float64) (orders []float64, err error) {
	if len(curves) == 0 {
		return nil, fmt.Errorf("%w: there are no curves to draw", unseen.ErrInvalid)
	}
	for i, c := range curves {
		if c.Kind != curves[0].Kind || (c.Measure == rarefaction.PD) != (curves[0].Measure == rarefaction.PD) {
			return nil, fmt.Errorf("%w: curves[%d] differs from curves[0] in Kind or Measure, so they cannot share axes", unseen.ErrKind, i)
		}
		before := len(orders)
		for _, p := range c.Points {
			if err := drawable(p.Order, p.Size, p.Diversity.Value, p.Diversity.Lower, p.Diversity.Upper, p.Coverage.Value, p.Coverage.Lower, p.Coverage.Upper); err != nil {
				return nil, fmt.Errorf("curves[%d]: %w", i, err)
			}
			if len(wanted) == 0 || slices.Contains(wanted, p.Order) {
				orders = append(orders, p.Order)
			}
		}
		if len(orders) == before {
			return nil, fmt.Errorf("%w: curves[%d] has no points, or none of the orders %v", unseen.ErrInvalid, i, wanted)
		}
	}
	slices.Sort(orders)
	return slices.Compact(orders), nil
}

func drawCurves(curves []rarefaction.Curve, opt *Options, x, y quantity) (*plot.Plot, error) {
	o := check.Options(opt)
	orders, err := ordersOf(curves, o.Orders)
	if err != nil {
		return nil, err
	}
	p := newPlot(o, x.label(curves[0], orders), y.label(curves[0], orders))
	byOrder := len(orders) > 1 && y == diversity
	var lines []plot.Plotter // drawn last, so that no band covers them
	for i, c := range curves {
		for j, order := range orders {
			t := trace(c, order, x, y)
			if !byOrder {
				j = i
			}
			if len(t.band) > 0 {
				p.Add(&plotter.Polygon{XYs: []plotter.XYs{t.band}, Color: pale(colour(i))})
			}
			lines = append(lines, newLine(t.solid, colour(i), false), newLine(t.dashed, colour(i), true), newDots(t.dots, colour(i), shape(j)))
			if len(t.solid)+len(t.dashed) > 0 && y == coverage {
				break // it is the same for every order
			}
		}
		thumbnails := []plot.Thumbnailer{newLine(nil, colour(i), false), newDots(nil, colour(i), shape(i))}
		if byOrder {
			thumbnails = thumbnails[:1]
		}
		if c.Name != "" {
			p.Legend.Add(printable(c.Name), thumbnails...)
		} else if len(curves) > 1 {
			p.Legend.Add(fmt.Sprint("Sample ", i+1), thumbnails...)
		}
	}
	p.Add(lines...)
	for j := 0; byOrder && j < len(orders); j++ {
		p.Legend.Add(fmt.Sprint("q = ", orders[j]), newDots(nil, grey, shape(j)))
	}
	p.Legend.Add("Interpolated", newLine(nil, grey, false))
	p.Legend.Add("Extrapolated", newLine(nil, grey, true))
	x.scale(&p.X)
	y.scale(&p.Y)
	return p, nil
}

func (q quantity) scale(axis *plot.Axis) {
	if q == coverage {
		axis.Min, axis.Max = min(axis.Min, 0.9), 1
	} else {
		axis.Min = 0
	}
	roundOut(axis)
}

func pale(c color.NRGBA) color.NRGBA {
	c.A = 0x30
	return c
}

// An outline is one order of one curve, ready to draw.
type outline struct {
	solid, dashed, dots, band plotter.XYs
}

func trace(c rarefaction.Curve, order float64, x, y quantity) (t outline) {
	var upper plotter.XYs
	for _, p := range c.Points {
		if p.Order != order {
			continue
		}
		e := y.of(p)
		at := plotter.XY{X: x.of(p).Value, Y: e.Value}
		if p.Region == rarefaction.Extrapolated {
			t.dashed = append(t.dashed, at)
		} else {
			t.solid = append(t.solid, at)
		}
		if p.Region == rarefaction.Observed {
			t.dots = append(t.dots, at)
		}
		if e.Level > 0 {
			t.band, upper = append(t.band, plotter.XY{X: at.X, Y: e.Lower}), append(upper, plotter.XY{X: at.X, Y: e.Upper})
		}
	}
	if len(t.solid) > 0 && len(t.dashed) > 0 {
		t.dashed = slices.Insert(t.dashed, 0, t.solid[len(t.solid)-1])
	}
	slices.Reverse(upper)
	t.band = append(t.band, upper...)
	return t
}
