// Package csvtext formats the cells of the CSV files that the project writes.
package csvtext

import (
	"slices"
	"strconv"
	"strings"

	"github.com/unseen/unseen"
)

// Text puts an apostrophe before a name that a spreadsheet would run as a
// formula.
func Text(name string) string {
	if rest := strings.TrimLeft(name, " \t\r\n"); rest != "" && strings.IndexByte("=+-@", rest[0]) >= 0 {
		return "'" + name
	}
	return name
}

// Number writes x with every digit needed to read it back.
func Number(x float64) string {
	if x >= 1 && x < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Estimate gives the value, standard error and limits. The last three are
// empty where no interval was computed.
func Estimate(e unseen.Estimate) []string {
	if e.Level == 0 {
		return []string{Number(e.Value), "", "", ""}
	}
	return []string{Number(e.Value), Number(e.SE), Number(e.Lower), Number(e.Upper)}
}

// Warnings joins the warnings' codes with spaces.
func Warnings(warnings []unseen.Warning) string {
	var codes []string
	for _, w := range warnings {
		if !slices.Contains(codes, string(w.Code)) {
			codes = append(codes, string(w.Code))
		}
	}
	return Text(strings.Join(codes, " "))
}
