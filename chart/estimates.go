package chart

import (
	"fmt"
	"image/color"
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
// A row is labelled with its Method. With Options.Sites, the rows are grouped by site.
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
	o := check.Options(opt)
	arranged, err := arrange(estimates, o.Sites)
	if err != nil {
		return nil, err
	}
	p := newPlot(o, "Number of species", "")
	var rows rowNames
	var dots []plot.Plotter
	var observed plotter.XYs
	var levels []float64
	cut := &plotter.Labels{Offset: vg.Point{Y: vg.Points(3)}}
	for i, row := range arranged {
		y, e := float64(len(arranged)-i), row.Estimate
		if rows = append(rows, plot.Tick{Value: y, Label: printable(row.label) + " "}); row.heading {
			p.Add(rule{y})
			continue
		}
		dots, observed = append(dots, newDots(plotter.XYs{{X: e.Value, Y: y}}, colour(row.site), shape(0))), append(observed, plotter.XY{X: e.Observed, Y: y})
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
		p.Add(newLine(plotter.XYs{{X: e.Lower, Y: y}, end}, colour(row.site), false))
		levels = append(levels, e.Level)
	}
	rings, key := newDots(observed, grey, draw.RingGlyph{}), colour(0)
	if len(o.Sites) > 0 {
		key = grey
	}
	p.Add(slices.Concat([]plot.Plotter{rings, cut}, dots)...)
	p.Legend.Add("Estimate", newDots(nil, key, shape(0)))
	if len(levels) > 0 {
		name := "Interval"
		if slices.Min(levels) == slices.Max(levels) {
			name = fmt.Sprintf("%.6g%% interval", 100*levels[0])
		}
		p.Legend.Add(name, newLine(nil, key, false))
	}
	p.Legend.Add("Observed", rings)
	roundOut(&p.X)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0.5, float64(len(arranged))+0.5, rows
	p.Y.Width, p.Y.Tick.Length = 0, 0
	return p, nil
}

// An estimateRow is an estimate, or the heading of a site.
type estimateRow struct {
	unseen.Estimate
	label   string
	site    int
	heading bool
}

// arrange puts the estimates of each site together, in the order in which the sites
// first come.
func arrange(estimates []unseen.Estimate, sites []string) ([]estimateRow, error) {
	if len(sites) > 0 && len(sites) != len(estimates) {
		return nil, fmt.Errorf("%w: Options.Sites has %d names for %d estimates; give one for each", unseen.ErrInvalid, len(sites), len(estimates))
	}
	var rows []estimateRow
	numbers := make(map[string]int)
	for i, e := range estimates {
		if reflect.ValueOf(e).IsZero() {
			continue
		}
		row := estimateRow{Estimate: e, label: e.Method}
		if len(sites) > 0 {
			if _, met := numbers[sites[i]]; !met {
				numbers[sites[i]] = len(numbers)
				rows = append(rows, estimateRow{label: sites[i], site: numbers[sites[i]], heading: true})
			}
			row.site = numbers[sites[i]]
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%w: there are no estimates to draw", unseen.ErrInvalid)
	}
	slices.SortStableFunc(rows, func(a, b estimateRow) int { return a.site - b.site })
	return rows, nil
}

// A rule is a thin line across the panel, which marks a heading.
type rule struct{ y float64 }

func (r rule) Plot(c draw.Canvas, p *plot.Plot) {
	_, y := p.Transforms(&c)
	c.StrokeLine2(draw.LineStyle{Color: color.Gray{0xb0}, Width: vg.Points(0.6)}, c.Min.X, y(r.y), c.Max.X, y(r.y))
}
