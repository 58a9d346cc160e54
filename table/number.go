package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// tolerance is how far from a whole number a count may be.
const tolerance = 1e-6

// numbers reads the cells of one file as counts.
type numbers struct {
	presence, missingAsZero bool
	decimal                 byte // the mark, once it is given or the file has shown it
	fixed                   bool // it was given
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

// looksNumeric reports whether a cell is more like a value than a name.
func looksNumeric(text string) bool {
	return isMissing(text) || strings.ContainsAny(text, "0123456789") &&
		strings.Trim(text, "0123456789.,+-eE '%\u00a0\u202f") == "" && text[0] != 'e' && text[0] != 'E'
}

// count reads a cell.
func (n *numbers) count(text []byte) (int64, error) {
	var count int64
	for i, c := range text {
		if c == '.' && i > 0 && i == len(text)-2 && text[i+1] == '0' && n.decimal == '.' {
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
	if n.presence {
		switch text = strings.TrimSpace(strings.TrimSuffix(text, "%")); strings.ToLower(text) {
		case "r", "+", "2m", "2a", "2b", "<1", "x", "y", "yes", "true", "present":
			return 1, nil
		case "n", "no", "false", "absent":
			return 0, nil
		}
	}
	plain, err := n.plain(text)
	if err != nil {
		return 0, err
	}
	value, err := strconv.ParseFloat(plain, 64)
	whole := math.Round(value)
	switch {
	case err != nil && !math.IsInf(value, 0) || strings.Trim(plain, "0123456789.eE+-") != "":
		return 0, invalid("this is not a number; for marks such as x set Options.Presence, and leave a column that is not counts out with Options.Exclude")
	case value < -tolerance || value < 0 && n.presence:
		return 0, invalid("a count cannot be negative")
	case n.presence && value > 0:
		return 1, nil
	case value >= 1<<53:
		// A float no longer holds every whole number here.
		if count, err := strconv.ParseInt(plain, 10, 64); err == nil {
			return count, nil
		}
		return 0, pastLimit(1<<53, "in a count not written in plain digits, or more than an int64 holds")
	case math.Abs(value-whole) > tolerance:
		return 0, invalid("a count must be a whole number; for cover, biomass or proportions set Options.Presence, " +
			"and leave a column of measurements out with Options.Exclude")
	}
	return int64(whole), nil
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
	case eitherWay && separator[0] == n.decimal:
		separator, mark = "", separator
	case eitherWay:
	case separator == ".":
		mark = ","
	case separator == ",":
		mark = "."
	case separator == "" && strings.Contains(text, ","):
		mark = ","
	case separator == "" && strings.Contains(text, "."):
		mark = "."
	}
	if separator != "" {
		text = strings.ReplaceAll(text, separator, "")
	}
	if mark == "" {
		return text, nil
	}
	if n.fixed && mark[0] != n.decimal {
		return "", invalid("this number does not have the decimal mark %q of Options.Decimal", n.decimal)
	}
	n.decimal = mark[0]
	return strings.Replace(text, mark, ".", 1), nil
}
