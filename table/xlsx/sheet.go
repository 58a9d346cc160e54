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

// openSheet returns the chosen sheet.
func openSheet(r io.Reader, o Options) (rows *text.Sheet, err error) {
	if o.MaxBytes < 0 {
		return nil, fmt.Errorf("%w: Options.MaxBytes %d is negative", unseen.ErrInvalid, o.MaxBytes)
	}
	limit := cmp.Or(o.MaxBytes, defaultMaxBytes)
	plain, err := text.Unzip(text.Metered(r, o.Progress), limit)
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
	rows = &text.Sheet{Title: "sheet " + quote.Text(name)}
	line, width, size := 0, 0, int64(0)
	err = eachRow(book, name, func(cells []string) bool {
		line++
		spellDates(cells, line, found.dates, from1904)
		if r := newRecord(line, cells); len(r.Cells) > 0 {
			rows.Records = append(rows.Records, r)
		}
		width = max(width, len(cells))
		size = int64(line) * int64(width)
		return size <= limit
	})
	for i := range rows.Records {
		rows.Records[i].Width = width
	}
	if err == nil && size > limit {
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

// newRecord lists the cells of a row that are not empty.
func newRecord(line int, cells []string) text.Record {
	r := text.Record{Line: line, Quoted: true}
	for column, value := range cells {
		if value = strings.TrimFunc(value, text.Blank); value != "" {
			r.Cells = append(r.Cells, text.Cell{Column: column, Text: []byte(value)})
		}
	}
	return r
}
