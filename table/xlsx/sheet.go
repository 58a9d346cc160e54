package xlsx

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/decode/text"
	"github.com/unseen/unseen/internal/quote"
)

const defaultMaxBytes = 512 << 20

func damaged(cause any) error {
	return fmt.Errorf("%w: this is not an xlsx workbook, or it is damaged or locked: %v", unseen.ErrInvalid, cause)
}

func tooLarge(limit int64) error {
	return fmt.Errorf("%w: the workbook is larger than %d bytes after decompression; save the sheet as CSV", unseen.ErrLimit, limit)
}

// openSheet returns the chosen sheet as CSV.
func openSheet(r io.Reader, o Options) (rows *sheet, err error) {
	if o.MaxBytes < 0 {
		return nil, fmt.Errorf("%w: Options.MaxBytes %d is negative", unseen.ErrInvalid, o.MaxBytes)
	}
	limit := cmp.Or(o.MaxBytes, defaultMaxBytes)
	plain, err := text.Unzip(r, limit)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(plain)
	if err != nil {
		return nil, err
	}
	found, err := inspect(data, limit)
	if err != nil {
		return nil, err
	}
	defer func() { // excelize can panic on a malformed workbook
		if cause := recover(); cause != nil {
			rows, err = nil, damaged(cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return nil, damaged(err)
	}
	defer book.Close()
	name, err := choose(book, o.Sheet)
	if err != nil {
		return nil, err
	}
	for _, cell := range found.unsaved {
		formula, _ := book.GetCellFormula(name, cell)
		if value, _ := book.GetCellValue(name, cell); formula != "" && value == "" {
			return nil, fmt.Errorf("%w: the formula in cell %s of sheet %q was saved without its value; open the workbook in a spreadsheet program and save it",
				unseen.ErrInvalid, cell, name)
		}
	}
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	from1904 := properties.Date1904 != nil && *properties.Date1904
	rows = &sheet{name: "sheet " + quote.Text(name)}
	err = eachRow(book, name, func(cells []string) bool {
		spellDates(cells, len(rows.rows)+1, found.dates, from1904)
		rows.add(cells)
		return rows.size() <= limit
	})
	if err == nil && rows.size() > limit {
		err = tooLarge(limit)
	}
	return rows, err
}

func choose(book *excelize.File, wanted string) (string, error) {
	names := book.GetSheetList()
	if wanted != "" {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
			return names[i], nil
		}
		return "", fmt.Errorf("%w: Options.Sheet %s is not one of %s", unseen.ErrInvalid, quote.Text(wanted), quote.List(names, 50))
	}
	var used []string
	for _, name := range names {
		err := eachRow(book, name, func(cells []string) bool {
			if len(cells) > 0 {
				used = append(used, name)
			}
			return len(cells) == 0
		})
		if err != nil {
			return "", err
		}
	}
	switch len(used) {
	case 0:
		return "", fmt.Errorf("%w: the workbook is empty", unseen.ErrInvalid)
	case 1:
		return used[0], nil
	}
	return "", fmt.Errorf("%w: several sheets have data; set Options.Sheet to one of %s", unseen.ErrInvalid, quote.List(used, 50))
}

func eachRow(book *excelize.File, name string, visit func(cells []string) (more bool)) error {
	rows, err := book.Rows(name)
	if err != nil {
		return damaged(err)
	}
	for more := true; more && err == nil && rows.Next(); {
		var cells []string
		if cells, err = rows.Columns(); err == nil {
			more = visit(cells)
		}
	}
	if err = cmp.Or(err, rows.Close()); err != nil {
		return damaged(err)
	}
	return nil
}

// A sheet reads as CSV. A workbook omits the empty cells at the end of a row, so
// rows are padded to the widest as they are read.
type sheet struct {
	name    string
	rows    []row
	width   int
	bytes   int64 // of the rows, without padding
	cells   int64
	pending bytes.Buffer
}

type row struct {
	text  string
	width int
}

var inQuotes = strings.NewReplacer("\r", " ", "\n", " ", `"`, `""`)

func (s *sheet) add(cells []string) {
	for i, text := range cells {
		// Quotes also tell a name that starts with a hash from a comment.
		if strings.ContainsAny(text, ",\"#\r\n") {
			cells[i] = `"` + inQuotes.Replace(text) + `"`
		}
	}
	r := row{strings.Join(cells, ","), max(len(cells), 1)}
	s.rows, s.width = append(s.rows, r), max(s.width, r.width)
	s.bytes, s.cells = s.bytes+int64(len(r.text)), s.cells+int64(r.width)
}

func (s *sheet) size() int64 {
	return s.bytes + int64(len(s.rows))*int64(s.width+1) - s.cells
}

// Name and Len let package table name the sheet in errors, and report progress.
func (s *sheet) Name() string { return s.name }
func (s *sheet) Len() int     { return int(s.size()) }

func (s *sheet) Read(p []byte) (int, error) {
	for ; len(s.rows) > 0 && s.pending.Len() < len(p); s.rows = s.rows[1:] {
		s.pending.WriteString(s.rows[0].text + strings.Repeat(",", s.width-s.rows[0].width) + "\n")
	}
	return s.pending.Read(p)
}
