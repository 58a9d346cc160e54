package main

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
)

func output(t *testing.T, args ...string) (string, error) {
	var out strings.Builder
	err := run(t.Context(), args, &out, &progress{w: io.Discard})
	return out.String(), err
}

func file(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	return tk.Must(path, os.WriteFile(path, []byte(text), 0o600))
}

// Chao and Colwell (2017), Table 4. They print 36.397 as 36.39.
func TestBarrington(t *testing.T) {
	text := tk.Must(output(t))
	for _, want := range []string{"27 species", "91.8%", "36.28", "46.47", "effort needed", "equal size, 24 units", "equal coverage", "36.397", "11.42"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestFilesAndFormats(t *testing.T) {
	counts := file(t, "plots.csv", ",=A1,B,empty\nx,1,4,0\ny,1,2,0\nz,2,1,0\n")
	tree, folder := file(t, "tree.nwk", "((x:1,y:1):1,z:2);"), t.TempDir()
	var r report
	tk.Same(t, "error", json.Unmarshal([]byte(tk.Must(output(t, counts, "-layout", "species", "-tree", tree, "-format", "json", "-figures", folder))), &r), nil)
	tk.Near(t, "Chao1", r.Sites[0].Richness[0].Estimate.Value, 3+0.75*4/2)
	tk.Near(t, "PD", r.Sites[1].PD.Observed, 5)
	tk.Same(t, "empty site", r.Sites[2].Problem, "no estimate for this sample: it is empty")
	tk.Same(t, "figures", len(tk.Must(filepath.Glob(filepath.Join(folder, "*.pdf")))), 10)

	rows := tk.Must(csv.NewReader(strings.NewReader(tk.Must(output(t, "-layout=species", "-format=csv", counts)))).ReadAll())
	tk.Same(t, "row", rows[2][:5], []string{"'=A1", "richness", "Chao1", "3", "4.5"})
	text := tk.Must(output(t, "-layout=frequencies", "-units=5", file(t, "ants.txt", "1 2\n2 1\n5 1\n")))
	if !strings.Contains(text, "5.60") {
		t.Errorf("no Chao2 of 5.60 in\n%s", text)
	}
}

func TestBadInput(t *testing.T) {
	_, err := output(t, file(t, "cover.csv", "species,A\nx,0.5\n"))
	tk.Fails(t, err, unseen.ErrInvalid, "cover.csv, line 2, column 2")
	if message := asFlags(err.Error()); !strings.Contains(message, "-presence") || strings.Contains(message, "Options.") {
		t.Errorf("the message speaks of Go options: %s", message)
	}
	for _, args := range [][]string{{"-kind", "cover"}, {"-units", "3"}, {"no such file"}, {"-replicates", "-7"}} {
		if text, err := output(t, args...); err == nil || text != "" {
			t.Errorf("%v gives %q, %v", args, text, err)
		}
	}
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	text := tk.Must(output(t, file(t, "a\x1b[2J.json", `{"format":"Biological Observation Matrix 1.0.0","matrix_type":"dense","shape":[2,2],
		"rows":[{"id":"x"},{"id":"y"}],"columns":[{"id":"A\u001b[31m"},{"id":"B\u009b\u202e"}],"data":[[1,2],[3,4]]}`)))
	if strings.ContainsAny(text, "\x1b\u009b\u202e") {
		t.Errorf("the report holds a control character: %q", text)
	}
}
