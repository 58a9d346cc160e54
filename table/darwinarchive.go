package table

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/unseen/unseen/internal/decode/archive"
	"github.com/unseen/unseen/internal/decode/text"
	"github.com/unseen/unseen/internal/quote"
)

// A Darwin Core archive describes its files in meta.xml, as the Darwin Core text
// guide lays down. The occurrences are its core, or an extension of a core of events.

// A darwinPart is the core or an extension.
type darwinPart struct {
	RowType     string        `xml:"rowType,attr"`
	Encoding    string        `xml:"encoding,attr"`
	Delimiter   *string       `xml:"fieldsTerminatedBy,attr"`
	Quote       *string       `xml:"fieldsEnclosedBy,attr"`
	HeaderLines int           `xml:"ignoreHeaderLines,attr"`
	Files       []string      `xml:"files>location"`
	ID          *darwinField  `xml:"id"`
	CoreID      *darwinField  `xml:"coreid"`
	Fields      []darwinField `xml:"field"`
}

// A darwinField is a term. Without an index, every row has its default.
type darwinField struct {
	Index   *int   `xml:"index,attr"`
	Term    string `xml:"term,attr"`
	Default string `xml:"default,attr"`
}

// termName drops the namespace of a term or a row type.
func termName(term string) string { return term[strings.LastIndexAny(term, "/:#")+1:] }

func (p darwinPart) is(rowType string) bool { return strings.EqualFold(termName(p.RowType), rowType) }

func (s *source) readDarwinArchive(a *archive.Archive) error {
	meta := a.Find("meta.xml")
	if err := s.openMember(a, meta); err != nil {
		return err
	}
	var parts struct {
		Core       darwinPart   `xml:"core"`
		Extensions []darwinPart `xml:"extension"`
	}
	if err := text.XML(bufio.NewReader(io.LimitReader(s.text, 4<<20))).Decode(&parts); err != nil {
		return invalid("this file is damaged, or longer than 4 MiB: %v", quote.Error(err))
	}
	d := darwinArchive{source: s, archive: a, folder: path.Dir(meta)}
	at := slices.IndexFunc(parts.Extensions, func(p darwinPart) bool { return p.is("Occurrence") })
	switch {
	case parts.Core.is("Occurrence"):
		return d.readOccurrences(parts.Core)
	case !parts.Core.is("Event") || at < 0:
		return invalid("the core of this Darwin Core archive is %s; it needs occurrences as its core, or as an extension of events", quote.Text(termName(parts.Core.RowType)))
	case parts.Core.ID == nil || parts.Extensions[at].CoreID == nil:
		return invalid("the events need an id, and the occurrences a coreid")
	}
	if err := d.readEvents(parts.Core); err != nil {
		return err
	}
	return d.readOccurrences(parts.Extensions[at])
}

// A darwinArchive is one that is being read.
type darwinArchive struct {
	*source
	archive *archive.Archive
	folder  string
	events  map[string][]byte // the names of the events by their ids; nil without events
}

// linkHeader heads the column that holds the id of an event.
const linkHeader = "id of the event"

// readEvents makes a unit of each event, so that those without occurrences count.
// An event that only holds other events is no unit.
func (d *darwinArchive) readEvents(p darwinPart) error {
	g, _, err := d.openPart(p, p.ID)
	if err != nil {
		return err
	}
	id, name, parent := slices.Index(g.header, linkHeader), g.keys.index(" eventid "), g.keys.index(" parenteventid ")
	var all names
	parents := make(map[string]bool)
	d.events, g.needed = make(map[string][]byte), id+1
	err = g.each(never, func(r *record) error {
		unit := cmp.Or(clean(string(r.at(name))), clean(string(r.at(id))))
		_, isNew, err := all.add(unit)
		if _, again := d.events[string(r.at(id))]; err == nil && (again || !isNew || r.at(id) == nil) {
			err = invalid("each event needs an id of its own")
		}
		if err != nil {
			return r.fault(id, err)
		}
		d.events[string(r.at(id))], parents[clean(string(r.at(parent)))] = []byte(unit), true
		return nil
	})
	if err != nil || d.UnitColumn+d.SiteColumn != "" {
		return err
	}
	for _, unit := range all.list {
		if parents[unit] {
			d.table.note("events that hold other events were counted as units only if they have occurrences of their own")
		} else if !d.excludes(unitRole, unit) {
			if _, _, err := d.table.addUnit(unit); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *darwinArchive) readOccurrences(p darwinPart) error {
	if d.events != nil { // the events name the units
		p.Fields = slices.DeleteFunc(p.Fields, func(f darwinField) bool { return key(termName(f.Term)) == "eventid" })
	}
	g, rows, err := d.openPart(p, p.CoreID)
	if err != nil {
		return err
	}
	if d.events != nil {
		rows.link, rows.events = slices.Index(g.header, linkHeader), d.events
		g.keys[rows.link] = "eventid"
	}
	return g.readRecords(darwinCore(true))
}

// openPart makes a grid of a part, with its terms for the header. The link, if
// there is one, gets a column of its own.
func (d *darwinArchive) openPart(p darwinPart, link *darwinField) (*grid, *darwinRows, error) {
	rows := &darwinRows{darwinArchive: d, darwinPart: p, delimiter: ','}
	if p.Delimiter != nil {
		mark := strings.ReplaceAll(*p.Delimiter, `\t`, "\t")
		if len(mark) != 1 || strings.IndexByte(text.Delimiters, mark[0]) < 0 {
			return nil, nil, invalid("the delimiter %s is not one of %q; unpack the archive, and convert its files to CSV", quote.Text(mark), text.Delimiters)
		}
		rows.delimiter = mark[0]
	}
	switch {
	case !among(" utf8 utf16 utf16le utf16be iso88591 latin1 windows1252 cp1252 ascii usascii ", cmp.Or(key(p.Encoding), "utf8")):
		return nil, nil, invalid("the encoding %s is not read; unpack the archive, and convert its files to UTF-8", quote.Text(p.Encoding))
	case p.Quote != nil && *p.Quote != "" && *p.Quote != `"`:
		return nil, nil, invalid("cells enclosed by %s are not read; unpack the archive, and convert its files to CSV", quote.Text(*p.Quote))
	case len(p.Files) == 0:
		return nil, nil, invalid("no file is listed for %s", quote.Text(termName(p.RowType)))
	}
	if link != nil {
		rows.Fields = append(slices.Clone(p.Fields), darwinField{Index: cmp.Or(link.Index, new(0)), Term: linkHeader})
	}
	var header []string
	for _, f := range rows.Fields {
		if f.Index != nil && (*f.Index < 0 || *f.Index >= text.MaxColumns) || len(rows.Fields) > 2000 {
			return nil, nil, invalid("the index of %s is out of range, or there are over 2,000 terms", quote.Text(f.Term))
		}
		header = append(header, termName(f.Term))
	}
	return d.gridOf(rows, 0, header, nil), rows, nil
}

// darwinRows yields the rows of a part's files, with a column for each term.
type darwinRows struct {
	*darwinArchive
	darwinPart
	delimiter byte
	split     *text.Splitter
	link      int
	events    map[string][]byte // if not nil, turns the link into a name
	row       text.Record
	cells     [][]byte // of the file's row, by column
}

func (*darwinRows) SkipZeros(int) {}

func (d *darwinRows) Next() (*text.Record, error) {
	for {
		if d.split == nil {
			if len(d.Files) == 0 {
				return nil, io.EOF
			}
			if err := d.openMember(d.archive, path.Join(d.folder, strings.TrimSpace(d.Files[0]))); err != nil {
				return nil, err
			}
			d.Files, d.lines = d.Files[1:], text.NewLines(d.text)
			d.split = text.NewSplitter(d.lines, d.delimiter)
			d.split.NoQuotes = d.Quote != nil && *d.Quote == ""
		}
		switch r, err := next(d.split); {
		case errors.Is(err, io.EOF):
			d.split = nil
		case err != nil:
			return nil, err
		case r.Line > d.HeaderLines:
			return d.byTerm(r)
		}
	}
}

func (d *darwinRows) byTerm(r *record) (*text.Record, error) {
	d.row = text.Record{Line: r.Line, Width: len(d.Fields), Cells: d.row.Cells[:0], Verbatim: true}
	if len(r.Cells) == 0 {
		return &d.row, nil
	}
	d.cells = append(d.cells[:0], make([][]byte, r.Width)...)
	for _, c := range r.Cells {
		d.cells[c.Column] = c.Text
	}
	d.row.Places = d.row.Places[:0]
	for column, f := range d.Fields {
		var value []byte
		place := -1
		if f.Index != nil {
			if place = *f.Index; place >= r.Width {
				return nil, r.fault(r.Width-1, invalid("this row has %d cells, but meta.xml puts %s in column %d", r.Width, quote.Text(termName(f.Term)), place+1))
			}
			value = d.cells[place]
		}
		if d.events != nil && column == d.link {
			if value = d.events[string(value)]; value == nil {
				return nil, r.fault(place, invalid("no event has this id"))
			}
		}
		if value == nil && f.Default != "" {
			value = []byte(f.Default)
		}
		if d.row.Places = append(d.row.Places, place); value != nil {
			d.row.Cells = append(d.row.Cells, text.Cell{Column: column, Text: value})
		}
	}
	return &d.row, nil
}
