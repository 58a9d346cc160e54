package table

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/unseen/unseen/internal/decode/text"
	"github.com/unseen/unseen/internal/quote"
)

// A grid is delimited text, or a sheet, with its header found.
type grid struct {
	*source
	text.Rows
	headerLine int
	shift      int      // 1 if the header is one cell short, as R writes it
	header     []string // by column of the data
	keys       []string // the same as keys; "" for an excluded column
	left       []bool   // the columns that are left out
	sample     []record // the first rows of data
	ragged     bool     // rows may have any width
}

func (s *source) newGrid() (*grid, error) {
	p, err := s.preview()
	if err != nil {
		return nil, err
	}
	at := p.header()
	if at < 0 && p.err != nil {
		return nil, p.err
	}
	if at < 0 {
		return nil, invalid("no header was found: a table needs at least two columns, divided by commas, tabs, semicolons or spaces")
	}
	for _, r := range p.records[:at] {
		if !r.hashed() {
			s.table.note(fmt.Sprintf("line %d, above the header, was read as a title: %s", r.Line, quote.Text(string(r.Cells[0].Text))))
		}
	}
	header := &p.records[at]
	g := &grid{source: s, Rows: p.input, headerLine: header.Line}
	g.sample = slices.DeleteFunc(slices.Clone(p.records[at+1:]), func(r record) bool { return r.hashed() })
	if len(g.sample) == 0 && p.err == nil && len(p.records) == at+1 && p.whole {
		return nil, &Error{Line: header.Line, Err: invalid("there are no rows below the header")}
	}
	if g.isShort(header) {
		g.shift = 1
	}
	n := header.Width + g.shift
	g.header, g.keys, g.left = make([]string, n), make([]string, n), make([]bool, n)
	for _, c := range header.Cells {
		name, column := clean(string(c.Text)), c.Column+g.shift
		if g.header[column], g.left[column] = name, s.excludes(name); !g.left[column] {
			g.keys[column] = key(name)
		}
	}
	for {
		if r, err := next(g); err != nil || r.Line >= header.Line {
			return g, err
		}
	}
}

// isShort reports whether the rows start with a name that has no header. If the
// header names its first column, that must be R's row numbers.
func (g *grid) isShort(header *record) bool {
	var longer, filled int
	for i := range g.sample {
		r := &g.sample[i]
		if r.Width != header.Width+1 {
			continue
		}
		if longer++; r.at(header.Width) != nil {
			filled++
		}
		if header.named() && !looksNumeric(string(r.at(0))) {
			return false
		}
	}
	return filled > 0 && 2*longer > len(g.sample)
}

// headerFault places an error at a cell of the header.
func (g *grid) headerFault(column int, err error) error {
	return &Error{Line: g.headerLine, Column: column + 1 - g.shift, Cell: g.header[column], Err: err}
}

// each visits the rows of data. isData tells a row that starts with a hash from
// a comment.
func (g *grid) each(isData func(*record) bool, visit func(*record) error) error {
	for idle := 0; ; idle++ {
		r, err := next(g)
		switch {
		case errors.Is(err, io.EOF):
			if g.lines != nil && g.lines.Converted > 0 {
				g.table.note(fmt.Sprintf("line %d is not UTF-8, and was read as Windows-1252", g.lines.Converted))
			}
			return nil
		case err != nil:
			return err
		case idle > text.MaxIdleLines:
			return text.ErrIdle(r.Line)
		case len(r.Cells) == 0, r.hashed() && (r.Width != len(g.header) || !isData(r)):
			continue
		case r.hashed() && !r.Quoted:
			return r.fault(0, invalid("this line may be a comment or data; delete it, or put its first cell in quotes"))
		}
		if err := g.checkWidth(r); err != nil {
			return err
		}
		if err := visit(r); err != nil {
			return err
		}
		idle = 0
	}
}

func hasValues(r *record) bool { return r.values() > 0 }

func (g *grid) checkWidth(r *record) error {
	if g.ragged {
		return nil
	}
	if last := r.Cells[len(r.Cells)-1].Column; last >= len(g.header) {
		return r.fault(last, invalid("this row has %d cells, but the header has %d; a name that holds the delimiter needs quotes", r.Width, len(g.header)))
	}
	for column := r.Width; column < len(g.header); column++ {
		if g.header[column] != "" {
			return r.fault(r.Width-1, invalid("this row has %d cells, but the header has %d; if it is not data, start it with #", r.Width, len(g.header)))
		}
	}
	return nil
}

// find returns the columns that an option names or, without it, that have one
// of the words.
func (g *grid) find(option, given, words string) (columns []int, err error) {
	for column, key := range g.keys {
		if given == "" && among(words, key) || given != "" && !g.left[column] && fold(g.header[column]) == fold(given) {
			columns = append(columns, column)
		}
	}
	if given != "" && len(columns) == 0 {
		return nil, &Error{Line: g.headerLine, Err: invalid("Options.%s names %s, which is not in the header", option, quote.Text(given))}
	}
	return columns, nil
}
