package xlsx

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A workbook stores a date as a number of days, and 100% as 1. Either would pass
// for a count, and only the cell's style tells them apart.

// A style is how a cell shows its number.
type style int

const (
	plain style = iota
	date
	percentage
)

func (w *workbook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var sheet struct {
		Formats []format `xml:"numFmts>numFmt"`
		Styles  []format `xml:"cellXfs>xf"`
	}
	if err := w.decode(part, &sheet); err != nil {
		return err
	}
	literals := regexp.MustCompile(`"[^"]*"|\[[^]]*]|[\\_*].|general|standard`)
	custom := make(map[int]style)
	for _, f := range sheet.Formats {
		switch code := literals.ReplaceAllString(strings.ToLower(f.Code), ""); {
		case strings.ContainsAny(code, "ymdhs"):
			custom[f.ID] = date
		case strings.Contains(code, "%"):
			custom[f.ID] = percentage
		default:
			custom[f.ID] = plain
		}
	}
	w.styles = make([]style, len(sheet.Styles))
	for i, f := range sheet.Styles {
		switch s, defined := custom[f.ID]; {
		case defined:
			w.styles[i] = s
		// The others are built in.
		case 14 <= f.ID && f.ID <= 22 || 27 <= f.ID && f.ID <= 36 || 45 <= f.ID && f.ID <= 47 || 50 <= f.ID && f.ID <= 58:
			w.styles[i] = date
		case f.ID == 9 || f.ID == 10:
			w.styles[i] = percentage
		}
	}
	return nil
}

// spell rewrites a stored number that is a date or a percentage.
func (s style) spell(stored string, from1904 bool) string {
	if s == plain {
		return stored
	}
	number, err := strconv.ParseFloat(stored, 64)
	if err == nil && s == percentage && number != 0 {
		return strconv.FormatFloat(100*number, 'g', 12, 64) + "%"
	}
	if day, notDay := excelize.ExcelDateToTime(number, from1904); err == nil && notDay == nil && s == date {
		return strings.TrimSuffix(day.Format(time.DateTime), " 00:00:00")
	}
	return stored
}
