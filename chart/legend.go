package chart

import (
	"fmt"
	"image/color"
	"reflect"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/quote"
)

// gonum draws a legend as one column, however long or wide it is. This file takes a
// legend apart, and sets its entries in rows and columns that fit the page.

// An entry is a name in a legend, with its symbol.
type entry struct {
	name   string
	symbol []recorder.Action
	middle vg.Length // the height at which the symbol was recorded
}

// A spy notes the names that a legend draws, each with what was drawn since the last.
type spy struct {
	text.Handler
	canvas  *recorder.Canvas
	entries *[]entry
}

func (s spy) Draw(_ vg.Canvas, name string, _ text.Style, _ vg.Point) {
	*s.entries, s.canvas.Actions = append(*s.entries, entry{name: name, symbol: s.canvas.Actions}), nil
}

// entriesOf has a legend draw itself, since it offers no other way to its entries.
func entriesOf(l plot.Legend) (entries []entry) {
	var canvas recorder.Canvas
	l.Top, l.Left, l.XOffs, l.YOffs, l.Padding = true, true, 0, 0, 0
	l.TextStyle.Handler = spy{l.TextStyle.Handler, &canvas, &entries}
	l.Draw(draw.Canvas{Canvas: &canvas})
	height := l.Rectangle(draw.Canvas{}).Size().Y / vg.Length(max(len(entries), 1))
	for i := range entries {
		entries[i].middle = -(vg.Length(i)+0.5)*height - l.TextStyle.FontExtents().Descent
	}
	return entries
}

func (e entry) colour() color.Color {
	for _, action := range e.symbol {
		if set, ok := action.(*recorder.SetColor); ok {
			return set.Color
		}
	}
	return nil
}

// A legend is entries in a grid, which is filled column by column.
type legend struct {
	entries     []entry
	style       text.Style
	symbolWidth vg.Length
	widths      []vg.Length // of the columns
	heights     []vg.Length // of the rows
}

// gap is the space between the parts of a figure.
const gap vg.Length = 8

// sharedLegend has each name in the plots' legends once.
func sharedLegend(plots []*plot.Plot) (legend, error) {
	l := legend{style: plots[0].Legend.TextStyle, symbolWidth: plots[0].Legend.ThumbnailWidth}
	l.style.XAlign, l.style.YAlign = text.XLeft, text.YCenter
	for i, p := range plots {
		earlier := l.entries
		for _, e := range entriesOf(p.Legend) {
			switch {
			case !slices.ContainsFunc(earlier, func(other entry) bool { return other.name == e.name }):
				l.entries = append(l.entries, e)
			case !slices.ContainsFunc(earlier, func(other entry) bool { return other.name == e.name && reflect.DeepEqual(other.colour(), e.colour()) }):
				return legend{}, fmt.Errorf("%w: %s has another colour in plots[%d] than before, so the panels cannot share a legend; give each the same curves in the same order",
					unseen.ErrInvalid, quote.Text(e.name), i)
			}
		}
	}
	return l, nil
}

// within wraps the names that are wider than the page, and takes as many columns as fit.
func (l legend) within(width vg.Length) legend {
	l.entries = slices.Clone(l.entries)
	sizes := make([]vg.Point, len(l.entries))
	for i := range l.entries {
		name := wrap(l.style, l.entries[i].name, width-l.symbolWidth-gap/2)
		l.entries[i].name, sizes[i] = name, vg.Point{X: l.symbolWidth + gap/2 + l.style.Width(name), Y: l.style.Height(name) + gap/4}
	}
	for columns := min(len(sizes), 12); columns > 0; columns-- {
		rows := (len(sizes) + columns - 1) / columns
		l.widths, l.heights = make([]vg.Length, (len(sizes)+rows-1)/rows), make([]vg.Length, rows)
		for i, size := range sizes {
			l.widths[i/rows], l.heights[i%rows] = max(l.widths[i/rows], size.X+gap), max(l.heights[i%rows], size.Y)
		}
		if sum(l.widths)-gap <= width {
			break
		}
	}
	return l
}

func sum(lengths []vg.Length) (total vg.Length) {
	for _, length := range lengths {
		total += length
	}
	return total
}

// height includes the space above the legend.
func (l legend) height() vg.Length {
	if len(l.entries) == 0 {
		return 0
	}
	return gap + sum(l.heights)
}

// draw centres the legend at the foot of the canvas.
func (l legend) draw(c draw.Canvas) {
	left, top := c.Center().X-(sum(l.widths)-gap)/2, c.Min.Y+sum(l.heights)
	for i, e := range l.entries {
		column, row := i/len(l.heights), i%len(l.heights)
		at := vg.Point{X: left + sum(l.widths[:column]), Y: top - sum(l.heights[:row]) - l.heights[row]/2}
		c.Push()
		c.Translate(vg.Point{X: at.X, Y: at.Y - e.middle})
		for _, action := range e.symbol {
			action.ApplyTo(c.Canvas)
		}
		c.Pop()
		c.FillText(l.style, vg.Point{X: at.X + l.symbolWidth + gap/2, Y: at.Y + l.style.FontExtents().Descent/2}, e.name)
	}
}
