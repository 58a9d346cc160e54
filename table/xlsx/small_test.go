package xlsx_test

import (
	"bytes"
	"errors"
	"maps"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/table"
	"github.com/unseen/unseen/table/xlsx"
)

func TestSmallWorkbooks(t *testing.T) {
	read := func(name string, opt *xlsx.Options) *table.Table { return tk.Must(xlsx.ReadFile(tk.Small(name), opt)) }
	tk.Same(t, "merged species", maps.Collect(tk.Must(read("merged-species.xlsx", nil).Incidence()).Counts()), map[string]int64{"oak": 3, "ash": 1})
	tk.Same(t, "merged genus", tk.Must(read("merged-genus.xlsx", nil).Abundance()).String(), "4 species, 6 individuals")
	tk.Same(t, "percentages", tk.Must(read("percent.xlsx", &xlsx.Options{Options: table.Options{Presence: true}}).Incidence()).String(), "2 species, 3 incidences in 2 units")
	visible := read("hidden-sheet.xlsx", nil)
	tk.Same(t, "the visible sheet", tk.Must(visible.Abundance()).String(), "2 species, 10 individuals")
	tk.Noted(t, visible.Notes(), "lookup")
	if spent := tk.Allocated(func() {
		tk.Same(t, "species", tk.Must(read("formula-memory.xlsx", &xlsx.Options{Sheet: "counts"}).Abundance()).Sample().Observed(), 100)
	}); spent > 10<<20 {
		t.Errorf("a small workbook took %d bytes", spent)
	}
	for name, words := range map[string][]string{
		"formula-not-computed.xlsx":    {"cell B2", "recalculate", "save"},
		"error-cells.xlsx":             {"cell B2", "#REF!"},
		"missing-shared-string.xlsx":   {"cell B2", "missing"},
		"date-without-references.xlsx": {"cell B2", "2020-01-02"},
		"percent.xlsx":                 {"cell B2", "Presence"},
	} {
		tk.Fails(t, tk.Err(xlsx.ReadFile(tk.Small(name), nil)), unseen.ErrInvalid, words...)
	}
}

func TestWhatLiesOutsideTheCountsDoesNoHarm(t *testing.T) {
	rows := [][]any{{"species", "A"}, {"oak", 1}, {"ash", 4}}
	for name, change := range map[string]func(*excelize.File) error{
		"a stray cell": func(book *excelize.File) error { return book.SetCellValue("Data 1", "XFD90000", "x") },
		"a time on another sheet": func(book *excelize.File) error {
			return book.SetCellStyle("Data 2", "B2", "B2", tk.Must(book.NewStyle(&excelize.Style{NumFmt: 20})))
		},
		"a total that was never calculated": func(book *excelize.File) error {
			return errors.Join(book.SetCellValue("Data 1", "A4", "Total"), book.SetCellFormula("Data 1", "B4", "SUM(B2:B3)"))
		},
	} {
		book := tk.Must(excelize.OpenReader(bytes.NewReader(workbook(rows, rows))))
		tk.Same(t, "error", change(book), nil)
		got := tk.Must(xlsx.Read(tk.Must(book.WriteToBuffer()), &xlsx.Options{Sheet: "Data 1"}))
		tk.Same(t, name, tk.Must(got.Abundance()).String(), "2 species, 5 individuals")
	}
}

func TestAMergedCountIsRefused(t *testing.T) {
	book := tk.Must(excelize.OpenReader(bytes.NewReader(workbook([][]any{{"species", "A"}, {"oak", 3}, {"ash"}}))))
	tk.Same(t, "error", book.MergeCell("Data 1", "B2", "B3"), nil)
	tk.Fails(t, tk.Err(xlsx.Read(tk.Must(book.WriteToBuffer()), nil)), unseen.ErrInvalid, "cell B3", "unmerge")
}
