package chart

import (
	"fmt"
	"reflect"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

// Estimates draws estimates one below the other, each as a dot with its
// interval, and a ring at the observed value.
//
// A row is labelled with its Method; change that on a copy to label it by site.
// An interval that runs past three times the largest value is cut short, and
// ends in its upper limit as a number. The axis is labelled for species: set
// X.Label.Text for another measure. The zero Estimate, which a failed row of a
// batch has, is left out.
func Estimates(estimates []unseen.Estimate, opt *Options) (*plot.Plot, error) {
	var largest float64
	for i, e := range estimates {
		if err := drawable(e.Observed, e.Value, e.Lower, e.Upper); err != nil {
			return nil, fmt.Errorf("estimates[%d]: %w", i, err)
		}
		largest = max(largest, e.Value)
	}
	estimates = slices.DeleteFunc(slices.Clone(estimates), func(e unseen.Estimate) bool { return reflect.ValueOf(e).IsZero() })
	if len(estimates) == 0 {
		return nil, fmt.Errorf("%w: there are no estimates to draw", unseen.ErrInvalid)
	}
	p := newPlot(check.Options(opt), "Number of species", "")
	var rows plot.ConstantTicks
	var values, observed plotter.XYs
	var levels []float64
	cut := &plotter.Labels{Offset: vg.Point{Y: vg.Points(3)}}
	for i, e := range estimates {
		y := float64(len(estimates) - i)
		rows = append(rows, plot.Tick{Value: y, Label: printable(e.Method) + " "})
		values, observed = append(values, plotter.XY{X: e.Value, Y: y}), append(observed, plotter.XY{X: e.Observed, Y: y})
		if e.Level == 0 {
			continue
		}
		end := plotter.XY{X: e.Upper, Y: y}
		if largest > 0 && e.Upper > 3*largest {
			end.X = 3 * largest
			style := p.X.Tick.Label
			style.XAlign, style.YAlign = text.XRight, text.YBottom
			cut.XYs, cut.Labels, cut.TextStyle = append(cut.XYs, end), append(cut.Labels, fmt.Sprintf("to %.0f", e.Upper)), append(cut.TextStyle, style)
		}
		p.Add(newLine(plotter.XYs{{X: e.Lower, Y: y}, end}, colour(0), false))
		levels = append(levels, e.Level)
	}
	dots, rings := newDots(values, colour(0), shape(0)), newDots(observed, grey, draw.RingGlyph{})
	p.Add(rings, dots, cut)
	p.Legend.Add("Estimate", dots)
	if len(levels) > 0 {
		name := "Interval"
		if slices.Min(levels) == slices.Max(levels) {
			name = fmt.Sprintf("%.6g%% interval", 100*levels[0])
		}
		p.Legend.Add(name, newLine(nil, colour(0), false))
	}
	p.Legend.Add("Observed", rings)
	roundOut(&p.X)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0.5, float64(len(estimates))+0.5, rows
	p.Y.Width, p.Y.Tick.Length = 0, 0
	return p, nil
}
