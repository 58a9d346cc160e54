package testkit

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/unseen/unseen"
)

// Root is the folder of the module.
func Root() string {
	dir := Must(os.Getwd())
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}

// External is the path of a file among the reference data, which other
// people's licences keep out of the repository. Without it the test is
// skipped, or fails if CI is set.
func External(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") != "" {
			t.Fatalf("CI needs the reference data: %v", err)
		}
		t.Skipf("no reference data: %v", err)
	}
	return path
}

// Reference reads a file of expected results.
func Reference[Case any](t testing.TB, name string) []Case {
	t.Helper()
	var cases []Case
	if err := json.Unmarshal(Must(os.ReadFile(External(t, "reference/"+name))), &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%s: %d cases, error %v", name, len(cases), err)
	}
	return cases
}

// Expected is a reference estimate, or the word "undefined".
type Expected struct {
	Value, SE, Lower, Upper float64
	Undefined               bool
}

// UnmarshalJSON reads an object, a bare value, or "undefined".
func (x *Expected) UnmarshalJSON(data []byte) error {
	type plain Expected
	switch data[0] {
	case '"':
		x.Undefined = true
		return nil
	case '{':
		return json.Unmarshal(data, (*plain)(x))
	}
	return json.Unmarshal(data, &x.Value)
}

// Check wants the estimate to agree in all four numbers.
func (x Expected) Check(t T, what string, e unseen.Estimate, err error) {
	t.Helper()
	if x.Undefined {
		Fails(t, err, unseen.ErrUndefined)
		return
	}
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	Near(t, what, e.Value, x.Value)
	Near(t, what+" SE", e.SE, x.SE)
	Near(t, what+" lower", e.Lower, x.Lower)
	Near(t, what+" upper", e.Upper, x.Upper)
}

// Input names the data of a reference case. It reads them by itself, so that
// the estimators' tests do not lean on package table.
type Input struct {
	File, Column, Tree string
	Units              int64
	Counts             []int64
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
	if in.File == "" {
		return Must(unseen.NewAbundance(in.Counts))
	}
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
	if in.Units > 0 {
		return Must(unseen.NewUnitSurvey(units))
	}
	return Must(unseen.NewAbundanceSurvey(counts))
}
