package testkit

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/unseen/unseen"
)

// Input names the data of a reference case. It reads them by itself, so that
// the estimators' tests do not lean on package table.
type Input struct {
	File, Column, Tree string
	Columns            string // a range of units, as "plot01 to plot25"
	Units              int64
	Counts             []int64

	madeUp *unseen.Survey // from testdata/portable.json
}

// Inputs are the surveys of a case: one for most, and several for package shared.
type Inputs []Input

// UnmarshalJSON reads one input, a list of them, or a name of made-up data.
func (in *Inputs) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		*in = madeUp(decoded[string](data))
	case '{':
		*in = Inputs{decoded[Input](data)}
	default:
		*in = decoded[[]Input](data)
	}
	return nil
}

// Surveys reads all the inputs.
func (in Inputs) Surveys(t testing.TB) (surveys []unseen.Survey) {
	t.Helper()
	for _, one := range in {
		surveys = append(surveys, one.Survey(t))
	}
	return surveys
}

// Newick is the text of the input's tree.
func (in Input) Newick(t testing.TB) string {
	t.Helper()
	if in.madeUp != nil {
		return in.Tree
	}
	return string(Must(os.ReadFile(External(t, "data/"+in.Tree))))
}

func (in Input) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s %s %d", in.File, in.Column, in.Units+int64(len(in.Counts))))
}

func (in Input) rows(t testing.TB) [][]string {
	t.Helper()
	text := string(Must(os.ReadFile(External(t, "data/"+in.File))))
	return Must(csv.NewReader(strings.NewReader(text)).ReadAll())
}

func number(cell string) int64 { return Must(strconv.ParseInt(cell, 10, 64)) }

// Sample reads the input.
func (in Input) Sample(t testing.TB) unseen.Sample {
	t.Helper()
	if !strings.HasSuffix(in.File, ".freq.csv") {
		return in.Survey(t).Sample()
	}
	f := map[int64]int64{}
	for _, row := range in.rows(t)[1:] {
		f[number(row[0])] = number(row[1])
	}
	if in.Units > 0 {
		return Must(unseen.NewIncidenceFrequencies(f, in.Units))
	}
	return Must(unseen.NewAbundanceFrequencies(f))
}

// Survey reads an input that names its species.
func (in Input) Survey(t testing.TB) unseen.Survey {
	t.Helper()
	if in.madeUp != nil {
		return *in.madeUp
	}
	if in.File == "" {
		return Survey(in.Counts, in.Units)
	}
	rows := in.rows(t)
	counts, units := map[string]int64{}, make([][]string, len(rows[0])-1)
	only := slices.Index(rows[0], in.Column)
	for _, row := range rows[1:] {
		for j := 1; j < len(row); j++ {
			if k := number(row[j]); k > 0 && (only < 0 || j == only) {
				counts[row[0]] += k
				units[j-1] = append(units[j-1], row[0])
			}
		}
	}
	if first, last, ok := strings.Cut(in.Columns, " to "); ok {
		units = units[slices.Index(rows[0], first)-1 : slices.Index(rows[0], last)]
	}
	if in.Units > 0 {
		return Must(unseen.NewUnitSurvey(units))
	}
	return Must(unseen.NewAbundanceSurvey(counts))
}
