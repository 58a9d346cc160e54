package xlsx_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/table"
	"github.com/unseen/unseen/table/xlsx"
)

// workbook has an empty first sheet, then sheets named Data 1, Data 2, ….
func workbook(sheets ...[][]any) []byte {
	book := excelize.NewFile()
	for i, rows := range sheets {
		name := fmt.Sprint("Data ", i+1)
		tk.Must(book.NewSheet(name))
		for j, row := range rows {
			tk.Must(0, book.SetSheetRow(name, fmt.Sprint("A", j+1), &row))
			for k, value := range row {
				if text, _ := value.(string); strings.HasPrefix(text, "=") {
					cell := tk.Must(excelize.CoordinatesToCellName(k+1, j+1))
					tk.Must(0, errors.Join(book.SetCellValue(name, cell, nil), book.SetCellFormula(name, cell, text[1:])))
				}
			}
		}
	}
	return tk.Must(book.WriteToBuffer()).Bytes()
}

var birds = [][]any{
	{"Birds, 2012"}, {}, {"Species", "North", "South\nsite"},
	{`the "wren", small`, 1234}, {"#2", 1.0, "3"}, {"robin", nil, 0.99999999}, {"Total", 1235, 4},
}

func TestRead(t *testing.T) {
	got := tk.Must(xlsx.Read(bytes.NewReader(workbook(birds)), nil))
	tk.Same(t, "units", got.Units(), []string{"North", "South site"})
	tk.Same(t, "counts", maps.Collect(tk.Must(got.Abundance()).Counts()), map[string]int64{`the "wren", small`: 1234, "#2": 4, "robin": 1})
	tk.Same(t, "notes", len(got.Notes()), 2)
}

func TestDatesAreNotCounts(t *testing.T) {
	day := time.Date(2020, 5, 1, 0, 0, 0, 0, time.UTC)
	got := tk.Must(xlsx.Read(bytes.NewReader(workbook([][]any{{}, {"species", day}, {"oak", 43952}})), nil))
	tk.Same(t, "units", got.Units(), []string{"2020-05-01"})
	tk.Same(t, "total", tk.Must(got.Abundance()).Sample().Total(), 43952)

	for format, isDate := range map[string]bool{"dd.mm.yyyy": true, "d-mmm": true, `#,##0" birds"`: false, "[Red]0.0": false, "General": false} {
		book := tk.Must(excelize.OpenReader(bytes.NewReader(workbook([][]any{{"plot", "oak"}, {"A", 43952}}))))
		tk.Must(0, book.SetCellStyle("Data 1", "B2", "B2", tk.Must(book.NewStyle(&excelize.Style{CustomNumFmt: &format}))))
		if err := tk.Err(xlsx.Read(tk.Must(book.WriteToBuffer()), nil)); isDate {
			tk.Fails(t, err, unseen.ErrInvalid, "line 2, column 2", "2020-05-01")
		} else {
			tk.Same(t, format, err, nil)
		}
	}
}

func TestSheets(t *testing.T) {
	book := workbook(birds, [][]any{{"count", "species"}, {1, 5}, {2, 3}}, [][]any{{nil, "A"}, {"plots", 4}, {"oak", 3}})
	tk.Fails(t, tk.Err(xlsx.Read(bytes.NewReader(book), nil)), unseen.ErrInvalid, "Options.Sheet", `"Data 1", "Data 2"`)
	tk.Fails(t, tk.Err(xlsx.Read(bytes.NewReader(book), &xlsx.Options{Sheet: "x"})), unseen.ErrInvalid, `"Sheet1"`)
	tk.Same(t, "frequencies", tk.Must(xlsx.ReadFrequencies(bytes.NewReader(book), &xlsx.Options{Sheet: "data 2"})).String(), "8 species, 11 individuals")
	sites := tk.Must(xlsx.ReadIncidenceCounts(bytes.NewReader(book), &xlsx.Options{Sheet: "Data 3"}))
	tk.Same(t, "incidence", sites[0].Survey.String(), "1 species, 3 incidences in 4 units")
}

// rewritten is the workbook with the XML of its first data sheet changed.
func rewritten(book []byte, change func(xml []byte) []byte) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range tk.Must(zip.NewReader(bytes.NewReader(book), int64(len(book)))).File {
		data := tk.Must(io.ReadAll(tk.Must(part.Open())))
		if part.Name == "xl/worksheets/sheet2.xml" {
			data = change(data)
		}
		tk.Must(tk.Must(w.Create(part.Name)).Write(data))
	}
	return tk.Must(&out, w.Close()).Bytes()
}

func TestErrors(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plots.xlsx")
	tk.Must(0, os.WriteFile(path, workbook([][]any{{}, {"species", "A"}, {"oak", 1.234}}), 0o600))
	tk.Fails(t, tk.Err(xlsx.ReadFile(path, nil)), unseen.ErrInvalid, `plots.xlsx, sheet "Data 1", line 3, column 2, cell "1.234"`, "whole")
	tk.Fails(t, tk.Err(table.ReadFile(path, nil)), unseen.ErrInvalid, "table/xlsx")
	tk.Fails(t, tk.Err(xlsx.ReadFile(path, &xlsx.Options{Options: table.Options{MaxBytes: 8000}})), unseen.ErrLimit)
	for word, book := range map[string][]byte{
		"cell B2":     workbook([][]any{{"species", "A"}, {"oak", "=1+1"}}),
		"empty":       workbook(),
		"not an xlsx": []byte("species,A\n"),
		"damaged":     rewritten(workbook(birds), func(xml []byte) []byte { return bytes.Split(xml, []byte(`<row r="6"`))[0] }),
	} {
		tk.Fails(t, tk.Err(xlsx.Read(bytes.NewReader(book), nil)), unseen.ErrInvalid, word)
	}
}

func FuzzSheet(f *testing.F) {
	book := workbook(birds)
	f.Add([]byte(`<worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>species</t></is></c><c r="B1" t="s"><v>1</v></c></row>` +
		`<row r="3"><c r="A3" t="s"><v>4</v></c><c r="B3"><f>1+1</f><v>2</v></c></row></sheetData></worksheet>`))
	f.Fuzz(func(t *testing.T, xml []byte) {
		changed := rewritten(book, func([]byte) []byte { return xml })
		got, err := xlsx.Read(bytes.NewReader(changed), &xlsx.Options{Options: table.Options{MaxBytes: 1 << 20}})
		if tk.Accepted(t, err) {
			tk.RoundTrip(t, tk.Must(got.Incidence()))
		}
	})
}
