package table

import (
	"fmt"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/decode/text"
)

// Layout says what the rows of a text table are.
type Layout int

// The layouts.
const (
	// Detect reads the layout from the header, and fails if that does not name it.
	Detect Layout = iota
	// SpeciesInRows has a row for each species and a column for each unit.
	SpeciesInRows
	// UnitsInRows has a row for each unit and a column for each species.
	UnitsInRows
	// Long has a row for each record: a unit, a species, and perhaps a count and
	// a site. Without a count, each row is one individual.
	Long
)

// Options adjust the readers. Names of rows and columns match in any letter case.
type Options struct {
	// Layout is that of a text table. BIOM and mothur files have their own.
	Layout Layout
	// Exclude names columns, species or units to leave out. A name that is not
	// in the file is an error.
	Exclude []string
	// Keep names rows or columns that are counts, though their names, such as
	// "Total" or "Depth", say otherwise.
	Keep []string
	// Presence reads any positive value, such as a cover or a biomass, as
	// present. The table then gives incidence data only.
	Presence bool
	// MissingAsZero reads NA and other marks of a missing value as 0.
	MissingAsZero bool

	// UnitColumn, SpeciesColumn, CountColumn and SiteColumn name columns whose
	// headers are not recognised. CountColumn is for the Long layout.
	UnitColumn, SpeciesColumn, CountColumn, SiteColumn string
	// Label picks one label of a mothur shared file that has several.
	Label string
	// Units is the number of sampling units behind frequencies or totals of
	// incidences, for ReadFrequencies, ScanSample and ScanSurvey. With 0 they
	// read abundances.
	Units int64

	// Delimiter is ',', ';', '\t', '|', or ' ' for runs of spaces. By default it
	// is detected.
	Delimiter rune
	// Decimal is the decimal mark, '.' or ','. It is needed only where a file
	// does not show whether 1,234 or 1.234 is a thousand or one.
	Decimal rune

	// MaxBytes limits the input after decompression; 2 GiB.
	MaxBytes int64
	// Progress, if not nil, is told how many bytes of the file have been read.
	// total is 0 if it is not known.
	Progress func(done, total int64)
}

// The limits of the readers. They bound memory whatever the input.
const (
	defaultMaxBytes = 2 << 30
	maxNames        = 10_000_000  // species, and units
	maxCells        = 100_000_000 // that are not zero
	maxBIOM         = 256 << 20   // bytes
)

func checkOptions(opt *Options) (Options, error) {
	o := check.Options(opt)
	var problem string
	switch {
	case o.Layout < Detect || o.Layout > Long:
		problem = fmt.Sprintf("Layout %d is not one of the layouts", o.Layout)
	case o.Delimiter != 0 && !strings.ContainsRune(text.Delimiters, o.Delimiter):
		problem = fmt.Sprintf("Delimiter %q is not one of %q", o.Delimiter, text.Delimiters)
	case o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',':
		problem = fmt.Sprintf("Decimal %q is neither a point nor a comma", o.Decimal)
	case o.Units < 0:
		problem = fmt.Sprintf("Units %d is negative", o.Units)
	case o.MaxBytes < 0:
		problem = fmt.Sprintf("MaxBytes %d is negative", o.MaxBytes)
	case o.MaxBytes == 0:
		o.MaxBytes = defaultMaxBytes
	}
	if problem != "" {
		return Options{}, fmt.Errorf("%w: Options.%s", unseen.ErrInvalid, problem)
	}
	return o, nil
}
