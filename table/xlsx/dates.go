package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io/fs"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A workbook stores a date as a number of days, which would pass for a count.
// Only the cell's style tells them apart.

// A cellValue value is a cell's name and its stored text.
type cellValue struct{ cell, value string }

// dateStyles says of each cell style whether it shows a date or a time.
func dateStyles(archive *zip.Reader) ([]bool, error) {
	part, err := archive.Open("xl/styles.xml")
	if errors.Is(err, fs.ErrNotExist) { // a workbook need have no styles
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	defer part.Close()
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var sheet struct {
		Formats []format `xml:"numFmts>numFmt"`
		Styles  []format `xml:"cellXfs>xf"`
	}
	if err := xml.NewDecoder(part).Decode(&sheet); err != nil {
		return nil, err
	}
	literals := regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].|general|standard`)
	custom := make(map[int]bool)
	for _, f := range sheet.Formats {
		custom[f.ID] = strings.ContainsAny(literals.ReplaceAllString(strings.ToLower(f.Code), ""), "ymdhs")
	}
	dates := make([]bool, len(sheet.Styles))
	for i, style := range sheet.Styles {
		id := style.ID
		date, defined := custom[id]
		if !defined { // one of the built-in formats
			date = 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58
		}
		dates[i] = date
	}
	return dates, nil
}

// spellDates rewrites the dates among the cells of a row, numbered from 1.
func spellDates(cells []string, row int, dates map[cellValue]bool, from1904 bool) {
	if len(dates) == 0 {
		return
	}
	for i, value := range cells {
		if name, _ := excelize.CoordinatesToCellName(i+1, row); !dates[cellValue{name, value}] {
			continue
		}
		days, notNumber := strconv.ParseFloat(value, 64)
		if date, err := excelize.ExcelDateToTime(days, from1904); notNumber == nil && err == nil {
			cells[i] = strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00")
		}
	}
}
