package table_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/table"
)

// fuzzTable wants what is accepted to pass the constructors' checks, which
// reading it back from JSON applies.
func fuzzTable(t *testing.T, text string, opt options) {
	if got, err := read(text, opt); tk.Accepted(t, err) {
		tk.RoundTrip(t, tk.Must(got.Sites(unseen.Incidence)))
		if sites, err := got.Sites(unseen.Abundance); !errors.Is(err, unseen.ErrKind) {
			tk.RoundTrip(t, tk.Must(sites, err))
		}
	}
}

func FuzzRead(f *testing.F) {
	for i, text := range append(layouts, "Title\n\"A\" \"B\"\n\"x\" 1 0\n", "site;plot;x\r\nN;1;1.234,0\r\n") {
		f.Add(text, uint8(i%2))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		opt := options{Layout: table.Layout(choice % 4), Presence: choice&4 != 0, MissingAsZero: choice&8 != 0}
		if choice&16 != 0 {
			opt.Exclude = []string{"A"}
		}
		fuzzTable(t, text, opt)
	})
}

func FuzzBIOM(f *testing.F) {
	f.Add(`"sparse","data":[[0,0,1],[1,0,2.0]]`)
	f.Add(`"dense","data":[[1], [2e0]]`)
	f.Fuzz(func(t *testing.T, rest string) {
		fuzzTable(t, `{"rows":[{"id":"x"},{"id":2}],"columns":[{"id":"A"}],"shape":[2,1],"matrix_type":`+rest+"}", options{})
	})
}

func FuzzSummaries(f *testing.F) {
	f.Add("count,species\n1,5\n2,3\n")
	f.Add("N S\nplots 12 17\nx 12 0\n")
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := table.ReadFrequencies(strings.NewReader(text), nil); tk.Accepted(t, err) {
			tk.RoundTrip(t, s)
		}
		if sites, err := table.ReadIncidenceCounts(strings.NewReader(text), nil); tk.Accepted(t, err) {
			tk.RoundTrip(t, sites)
		}
	})
}
