package table

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/unseen/unseen/internal/quote"
)

// tolerance is how far from a whole number a count may be.
const tolerance = 1e-6

// numbers reads the cells of one file as counts.
type numbers struct {
	presence, missingAsZero bool
	decimal                 byte      // the mark, once it is given or the file has shown it
	fixed                   bool      // it was given
	shown                   [2]string // the first cells to show a point, and a comma, as the mark
	assumed                 string    // the first cell that could be read only by knowing the mark
}

func newNumbers(o Options) numbers {
	return numbers{presence: o.Presence, missingAsZero: o.MissingAsZero, decimal: byte(o.Decimal), fixed: o.Decimal != 0}
}

func isMissing(text string) bool {
	switch strings.ToLower(text) {
	case "na", "n/a", "#n/a", "nan", "null", "none", "?", "-", ".", "–", "—":
		return true
	}
	return false
}

// isSheetError reports whether a cell is what a spreadsheet shows for a formula
// that failed.
func isSheetError(text string) bool {
	switch text {
	case "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#N/A", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!":
		return true
	}
	return false
}

var errSheetError = invalid("this cell holds the error of a spreadsheet formula; mend the formula, or delete it")

// looksNumeric reports whether a cell is more like a value than a name.
func looksNumeric(text string) bool {
	return isMissing(text) || isSheetError(text) || strings.ContainsAny(text, "0123456789") &&
		strings.Trim(text, "0123456789.,+-eE '%\u00a0\u202f") == "" && text[0] != 'e' && text[0] != 'E'
}

// count reads a cell.
func (n *numbers) count(text []byte) (int64, error) {
	var count int64
	for i, c := range text {
		if c == '.' && i > 0 && i == len(text)-2 && text[i+1] == '0' && n.decimal == '.' && n.shown[0] != "" {
			break
		}
		if c < '0' || c > '9' || i >= 18 {
			return n.unusual(string(text))
		}
		count = 10*count + int64(c-'0')
	}
	if n.presence {
		return min(count, 1), nil
	}
	return count, nil
}

// unusual reads a cell that is not just digits.
func (n *numbers) unusual(text string) (int64, error) {
	if isMissing(text) {
		if n.missingAsZero {
			return 0, nil
		}
		return 0, invalid("the value is missing, which is not the same as zero; mend it, or set Options.MissingAsZero")
	}
	if isSheetError(text) {
		return 0, errSheetError
	}
	bare := strings.TrimSpace(strings.TrimSuffix(text, "%"))
	mark, isMark := presenceMark(bare)
	switch {
	case n.presence && isMark:
		return mark, nil
	case n.presence:
		text = bare
	case isMark || bare != text && looksNumeric(bare):
		return 0, invalid("this is not a number of individuals; for percentages, or marks such as x, set Options.Presence")
	}
	plain, err := n.plain(text)
	if err != nil {
		return 0, err
	}
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil && !math.IsInf(value, 0) || strings.Trim(plain, "0123456789.eE+-") != "" {
		return 0, invalid("this is not a number; mend it or, if its row or column does not hold counts, leave that out with Options.Exclude")
	}
	// A float does not hold every large whole number.
	if count, err := strconv.ParseInt(plain, 10, 64); err == nil && count >= 1<<53 && !n.presence {
		return count, nil
	}
	return n.whole(value)
}

// presenceMark reads the words and the cover classes that stand for 1 and 0.
func presenceMark(text string) (count int64, ok bool) {
	switch strings.ToLower(text) {
	case "r", "+", "2m", "2a", "2b", "<1", "x", "y", "yes", "true", "present":
		return 1, true
	case "n", "no", "false", "absent":
		return 0, true
	}
	return 0, false
}

// whole turns a number into a count.
func (n *numbers) whole(value float64) (int64, error) {
	whole := math.Round(value)
	switch {
	case math.IsNaN(value):
		return n.unusual("NaN")
	case value < -tolerance || value < 0 && n.presence:
		return 0, invalid("a count cannot be negative")
	case n.presence && value > 0:
		return 1, nil
	case value >= 1<<53:
		return 0, pastLimit(1<<53, "in a count not written in plain digits, or more than an int64 holds")
	case math.Abs(value-whole) > tolerance:
		return 0, invalid("a count must be a whole number; for cover, biomass or proportions set Options.Presence, " +
			"and leave a column of measurements out with Options.Exclude")
	}
	return int64(whole), nil
}

// try reports whether a cell could be a count under either decimal mark, or else
// a presence. It leaves the state of the file as it is.
func (n *numbers) try(text []byte) (count int64, isCount, isPresence bool) {
	for _, mark := range []byte(".,") {
		trial := numbers{presence: n.presence, missingAsZero: true, decimal: cmp.Or(n.decimal, mark)}
		if count, err := trial.count(text); err == nil || isSheetError(string(text)) {
			return count, true, true
		}
	}
	_, err := (&numbers{presence: true}).count(text)
	return 0, false, err == nil
}

// grouped matches digits in threes, then perhaps a decimal part.
var grouped = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[1-9]\d{0,2}([.,'’ \x{a0}\x{202f}\x{2009}])\d{3}(?:[.,'’ \x{a0}\x{202f}\x{2009}]\d{3})*?(?:([.,])\d*)?$`)
})

// plain removes thousands separators, and makes the decimal mark a point.
func (n *numbers) plain(text string) (string, error) {
	var separator, mark string
	if m := grouped().FindStringSubmatch(text); m != nil {
		separator, mark = m[1], m[2]
	}
	if separator != "" && separator == mark { // 1,234,567
		if mark = ""; len(text)-strings.LastIndex(text, separator) != 4 {
			return text, nil
		}
	}
	eitherWay := mark == "" && strings.Count(text, separator) == 1 && (separator == "." || separator == ",")
	switch {
	case eitherWay && n.decimal == 0 && !n.presence:
		return "", invalid("%q may mark thousands or decimals here; set Options.Decimal to the file's decimal mark", separator)
	case eitherWay && n.shown[0] != "" && n.shown[1] != "" && !n.presence:
		return "", invalid("this may be thousands or decimals, since the file has both decimal marks, in %s and %s; write them all with one",
			quote.Text(n.shown[0]), quote.Text(n.shown[1]))
	case eitherWay:
		if n.assumed = cmp.Or(n.assumed, text); separator[0] == n.decimal {
			return strings.Replace(text, separator, ".", 1), nil
		}
	case separator == ".":
		mark = ","
	case separator == ",":
		mark = "."
	case separator == "" && strings.Contains(text, ","):
		mark = ","
	case separator == "" && strings.Contains(text, "."):
		mark = "."
	}
	cell := text
	if separator != "" {
		text = strings.ReplaceAll(text, separator, "")
	}
	if mark == "" {
		return text, nil
	}
	if n.fixed && mark[0] != n.decimal {
		return "", invalid("this number does not have the decimal mark %q of Options.Decimal", n.decimal)
	}
	if n.assumed != "" && mark[0] != n.decimal && !n.presence {
		return "", invalid("this number has another decimal mark than the one by which %s was read; write them all with one", quote.Text(n.assumed))
	}
	i := strings.Index(".,", mark)
	n.decimal, n.shown[i] = mark[0], cmp.Or(n.shown[i], cell)
	return strings.Replace(text, mark, ".", 1), nil
}
