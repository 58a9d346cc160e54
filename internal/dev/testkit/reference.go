package testkit

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
	"unicode"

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

// Cases runs check on each case of a reference file, and on the same part of
// each line of testdata/portable.json, which needs no outside data. A part
// that starts with a capital letter is a result, and selects the whole line.
func Cases[Case any](t *testing.T, file, part string, check func(t *testing.T, in Inputs, want Case)) {
	t.Helper()
	run := func(t *testing.T, input, results json.RawMessage) {
		in, want := decoded[Inputs](input), decoded[Case](results)
		t.Run(in[0].String(), func(t *testing.T) { check(t, in, want) })
	}
	t.Run("portable", func(t *testing.T) {
		found := false
		for _, line := range portable() {
			if results, ok := line[part]; ok {
				if found = true; unicode.IsUpper(rune(part[0])) {
					results = Must(json.Marshal(line))
				}
				run(t, line["input"], results)
			}
		}
		Same(t, "has the part "+part, found, true)
	})
	t.Run(file, func(t *testing.T) {
		for _, line := range Reference[map[string]json.RawMessage](t, file) {
			input := line["input"]
			delete(line, "input")
			run(t, input, Must(json.Marshal(line)))
		}
	})
}

func decoded[V any](data []byte) (value V) {
	err := json.Unmarshal(data, &value)
	return Must(value, err)
}
