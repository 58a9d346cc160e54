package table_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/table"
)

type options = table.Options

func read(text string, opt options) (*table.Table, error) {
	return table.Read(strings.NewReader(text), &opt)
}

// One table in every layout.
var (
	want    = cells{"A": {"oak": 1200, "érable": 1}, "B": {"oak": 2}, "C": {}}
	layouts = []string{
		"species,A,B,C\noak,1200,2,0\nérable,1,0,0\n",
		"plot,oak,érable\nA,1200,1\nB,2,0\nC,0,0\n",
		"unit,species,count\nA,oak,1200\nB,oak,1\nA,érable,1\nB,oak,1\nC,oak,0\n",
		"eventID,scientificName,individualCount,occurrenceStatus\nA,oak,1200,present\nA,érable,1,present\nB,oak,2,PRESENT\nC,oak,0,absent\n",
		"#OTU ID,A,B,C,taxonomy\noak,1200,2,0,k__Plantae\nérable,1,0,0,k__Plantae\n",
		"label,Group,numOtus,oak,érable\n0.03,A,2,1200,1\n0.03,B,2,2,0\n0.03,C,2,0,0\n",
	}
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	before := func(text string) func(string) string { return func(s string) string { return text + s } }
	for name, save := range map[string]func(string) string{
		"clean": replace(), "gzip": tk.Gzipped, "mark": before("\ufeff"), "CRLF": replace("\n", "\r\n"), "CR": replace("\n", "\r"),
		"no last line end": strings.TrimSpace,
		"UTF-16": func(s string) string {
			return tk.Must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(s))
		},
		"UTF-16 without mark": func(s string) string {
			return tk.Must(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(s))
		},
		"Windows-1252":    func(s string) string { return tk.Must(charmap.Windows1252.NewEncoder().String(s)) },
		"stray byte":      func(s string) string { return "# \xe9\n" + strings.Replace(s, "oak", "oak\xa0", 1) },
		"decomposed":      replace("é", "e\u0301"),
		"tabs":            replace(",", "\t"),
		"semicolons":      replace(",", ";", "1200", "1.200,0"),
		"spaces":          replace(",", "   ", "#OTU ID", `"#OTU ID"`),
		"Excel's sep":     func(s string) string { return "sep=;\n" + strings.ReplaceAll(s, ",", ";") },
		"thousands":       replace("1200", `"1,200"`),
		"thin space":      replace("1200", "1\u202f200"),
		"floats":          replace("1200", "1.2e3", ",2,0", ",2.0,0.0", ",1\n", ",0.99999999\n"),
		"empty zeros":     replace(",0\n", ",\n"),
		"padded":          replace(",", " ,\u00a0"),
		"quoted":          replace("oak", ` "oak" `, "1200", `"1200"`),
		"upper case":      replace("species", "SPECIES", "plot", "Plot", "unit", "UNIT", "count", "Count", "eventID", "EVENTID", "Group", "group"),
		"title":           before("Trees of the north, 2012\n\n"),
		"padded title":    before("Species list,,,\nYear:,2012,,\n,,,\n"),
		"comments":        func(s string) string { return "# species, by \"plot\n" + strings.ReplaceAll(s, "\n", "\n# a note\n") },
		"empty rows":      replace("\n", "\n\n,,\n"),
		"trailing column": replace("\n", ",\n"),
	} {
		for i, text := range layouts {
			t.Run(fmt.Sprint(name, "/", i), func(t *testing.T) {
				got, err := table.Read(iotest.OneByteReader(strings.NewReader(save(text))), nil)
				if err != nil {
					t.Fatal(err)
				}
				tk.Same(t, "cells", cellsOf(got), want)
			})
		}
	}
}

func TestOtherWaysToWriteIt(t *testing.T) {
	rows := options{Layout: table.SpeciesInRows}
	for text, opt := range map[string]options{
		`"A" "B" "C"` + "\n\"oak\" 1200 2 0\n\"érable\" 1 0 0\n":                                                                                                               rows,
		"Trees\n,,A,,B,C\n,oak,1200,,2,\n,érable,1,,,\n":                                                                                                                       rows,
		`"","species","A","B","C"` + "\n1,oak,1200,2,0\n2,érable,1,0,0\n":                                                                                                      {},
		"A,B,C,species\n1200,2,0,oak\n1,0,0,érable\n":                                                                                                                          {},
		"unit species count\n1 A oak 1200\n2 A érable 1\n3 B oak 2\n4 C oak 0\n":                                                                                               {},
		"species,A,B,C,Total\noak,1200,2,0,1202\nérable,1,0,0,1\nGrand total,1201,2,0,1203\n":                                                                                  {},
		"family,taxon,A,B,C\nF,oak,1200,2,NA\nS,érable,1,-,0\nX,other,9,9,9\n":                                                                                                 {Exclude: []string{"FAMILY", "other"}, MissingAsZero: true},
		"species;A;B;C\noak;1.200;2,000;0\nérable;1;0;0\n":                                                                                                                     {Decimal: ','},
		"Art,Fläche,Anzahl,Notiz\noak,A,1200,\"two\nlines\"\nérable,A,1,\noak,B,2,\"x\" y\n,C,,\n":                                                                             {SpeciesColumn: "Art", UnitColumn: "fläche", CountColumn: "Anzahl"},
		"label\tGroup\tnumOtus\toak\térable\tx\n0\tA\t3\t1\t1\t1\n0.03\tA\t2\t1200\t1\t\n0.03\tB\t2\t2\t0\n0.03\tC\t2\t0\t0\n":                                                 {Label: "0.03"},
		`{"data":[[0,0,1200.0],[1,0,1],[0,1,2]],"shape":[2,3],"matrix_type":"sparse","rows":[{"id":"oak"},{"id":"\u00e9rable"}],"columns":[{"id":"A"},{"id":"B"},{"id":"C"}]}`: {},
		`{"shape":[2,3],"matrix_type":"dense","rows":[{"id":"oak"},{"id":"érable"}],"columns":[{"id":"A"},{"id":"B"},{"id":"C"}],"data":[ [1.2e3, 2, 0], [1, 0, 0] ]}`:         {},
	} {
		got, err := read(text, opt)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		tk.Same(t, text, cellsOf(got), want)
	}
}

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]int64{
		"104.0": 104, "0.99999999": 1, "1.2e3": 1200, "1,2E+03": 1200, "+7": 7, "007": 7, "104,0": 104, "1,234,567": 1234567, "1.234.567": 1234567,
		"1,234.00": 1234, "1.234,00": 1234, "1 234": 1234, "1'234": 1234, "1234.000": 1234, "9223372036854775807": 1<<63 - 1,
	} {
		tk.Same(t, cell, cellsOf(tk.Must(read("species\tA\nx\t"+cell, options{})))["A"]["x"], want)
	}
	for cell, word := range map[string]string{
		"0.5": "Presence", "1,234": "Decimal", "1.000": "Decimal", "-1": "negative", "NA": "MissingAsZero", "many": "Exclude", "Inf": "not a number",
		"0x10": "not a number", "1_000": "not a number", "1,23,456": "not a number", "1.234.5": "not a number", "1 2": "not a number", "12%": "not a number",
	} {
		tk.Fails(t, tk.Err(read("species\tA\nx\t"+cell, options{})), unseen.ErrInvalid, word, cell)
	}
	tk.Fails(t, tk.Err(read("species,A\nx,1e30", options{})), unseen.ErrLimit)
	tk.Same(t, "mark shown earlier", cellsOf(tk.Must(read("species\tA\tB\nx\t0.000\t5.000", options{})))["B"]["x"], 5)
}

func TestPresence(t *testing.T) {
	got := tk.Must(read("species,A,B\nx,0.5,0\ny,0.3,+\nz,1e-9,12%\n", options{Presence: true}))
	tk.Same(t, "incidence", tk.Must(got.Incidence()).String(), "3 species, 5 incidences in 2 units")
	tk.Fails(t, tk.Err(got.Abundance()), unseen.ErrKind, "Presence")

	got = tk.Must(read("eventID,scientificName,individualCount\nA,x,3\nA,y,\n", options{}))
	tk.Same(t, "incidence", tk.Must(got.Incidence()).Sample().Observed(), 2)
	tk.Fails(t, tk.Err(got.Sites(unseen.Abundance)), unseen.ErrKind, "line 3")
}

func TestSitesInFiles(t *testing.T) {
	for text, units := range map[string][]string{
		"site,plot,species\nN,1,x\nN,2,x\nN,2,y\nS,1,y\n": {"N/1", "N/2", "S/1"},
		"plot,site,x,y\na,N,1,0\nb,N,1,1\nc,S,0,1\n":      {"a", "b", "c"},
	} {
		got := tk.Must(read(text, options{}))
		tk.Same(t, "units", got.Units(), units)
		tk.Same(t, "sites", fmt.Sprint(tk.Must(got.Sites(unseen.Abundance))), "[{N 2 species, 3 individuals} {S 1 species, 1 individuals}]")
	}
}

func TestNotes(t *testing.T) {
	tk.Same(t, "notes", tk.Must(read("Survey\nspecies,A,TOTAL\n\xe9,1,1\nTotal:,1,1\n", options{})).Notes(), []string{
		`line 1, above the header, was read as a title: "Survey"`, `the column "TOTAL" was left out`, `the row "Total:" was left out`,
		"line 3 is not UTF-8, and was read as Windows-1252",
	})
}

func TestRefusals(t *testing.T) {
	const biom = `{"rows":[{"id":"x"}],"columns":[{"id":"A"}],"shape":[1,1],"matrix_type":"sparse",` + "\n"
	for text, words := range map[string][]string{
		"":                                    {"empty"},
		"one\ncolumn\n":                       {"no header"},
		"species,A\n":                         {"no rows"},
		",A,B\nx,1,2\n":                       {"Options.Layout"},
		"species,A\nx,1\nx ,2\n":              {"line 3, column 1", "two rows"},
		"species,A,A\nx,1,2\n":                {"line 1, column 3", "two columns"},
		"plot,x\nA,1\nA,2\n":                  {"line 3", "two rows"},
		"species,A,B\r\nx,1,2\r\n\r\ny,1\r\n": {"line 4", "2 cells"},
		"species,A\nx,1\ny,1,2\nz,1\n":        {"line 3, column 3", "3 cells"},
		"species,A,\nx,1,5\n":                 {"column 3", "no header"},
		"species,A,B\nx,1,2\n,1,2\n":          {"line 3", "no name"},
		"species,A,note\nx,1,tall\n":          {`cell "tall"`, `"note"`, "Exclude"},
		"plot,Depth,x\nA,30,1\n":              {`"Depth"`, "Exclude"},
		"species,A\nx,1\nSum,1\n":             {`"Sum"`, "Exclude"},
		"species,A\nunits,9\nx,1\n":           {"ReadIncidenceCounts"},
		"count,species\n1,5\n2,3\n":           {"ReadFrequencies"},
		"ID,plot,x\n1,A,5\n":                  {`"ID"`, "Exclude"},
		"plot,x\n#1,0\n":                      {"line 2", "comment or data"},
		"species,A\n\"x,1\ny,2\n":             {"line 2", "quote"},
		"species,A\nx\x00,1\n":                {"not a text file"},
		"plot,species,Anzahl\nA,x,5\n":        {`"Anzahl"`, "CountColumn"},
		"plot,species,n,count\nA,x,5,6\n":     {"CountColumn"},
		"plot,species,n\n,x,5\n":              {"line 2, column 1", "no unit"},
		"plot,species,n\nA,NA,5\n":            {"line 2, column 2", "no species"},
		"plot,species\nA,x\nplot,species\n":   {"line 3", "repeated"},
		"scientificName,occurrenceID\nx,1\n":  {"UnitColumn"},
		"eventID,scientificName,individualCount,occurrenceStatus\nA,x,2,absent\n": {"contradicts"},
		"eventID,scientificName,occurrenceStatus\nA,x,doubtful\n":                 {"doubtful"},
		"label\tGroup\tnumOtus\ta\tb\n0\tA\t2\t1\n":                               {"line 2", "numOtus"},
		tk.Gzipped("species,A\nx,1\n")[:30]:                                       {"damaged"},
		`{"a":1}`:                                                                 {"not BIOM"},
		biom + `"data":[[0,0,1]`:                                                  {"line 2", "JSON"},
		biom + `"data":[[0,1,1]]}`:                                                {"line 2, column 9", "outside"},
		biom + `"data":[[0,0,0.5]]}`:                                              {`cell "0.5"`},
		biom + `"data":[[0,0,1],[0,0,1]]}`:                                        {"twice"},
		biom + `"data":[[0,0,"]"]]}`:                                              {"lists of numbers"},
	} {
		err := tk.Err(read(text, options{}))
		if tk.Fails(t, err, unseen.ErrInvalid, words...); !errors.As(err, new(*table.Error)) {
			t.Errorf("%q: %v is no *table.Error", text, err)
		}
	}
	tk.Fails(t, tk.Err(read("oak,5,0\nelm,1,2\n", options{Layout: table.SpeciesInRows})), unseen.ErrInvalid, "looks like data")
	tk.Fails(t, tk.Err(read("oak,elm\n5,0\n1,2\n", options{Layout: table.UnitsInRows})), unseen.ErrInvalid, "column of names")
	for _, text := range []string{"species,North total\nx,1\n", "plot,x\nNorth total,1\n", "plot,species\nNorth total,x\n"} {
		tk.Fails(t, tk.Err(read(text, options{})), unseen.ErrInvalid, "North total", "Options.Keep")
		tk.Same(t, "kept", cellsOf(tk.Must(read(text, options{Keep: []string{"north total"}}))), cells{"North total": {"x": 1}})
	}
	tk.Fails(t, tk.Err(read(layouts[0], options{Exclude: []string{"Z"}})), unseen.ErrInvalid, `"Z"`)
	for _, opt := range []options{{Layout: 9}, {Delimiter: '"'}, {Decimal: 'x'}, {MaxBytes: -1}, {Units: -1}, {Units: 30}} {
		tk.Fails(t, tk.Err(read(layouts[0], opt)), unseen.ErrInvalid, "Options.")
	}
	tk.Fails(t, tk.Err(table.Read(nil, nil)), unseen.ErrInvalid)
	tk.Fails(t, tk.Err(table.ReadFile("no such file", nil)), unseen.ErrInvalid, "no such file")
	tk.Fails(t, tk.Err(table.Read(io.MultiReader(strings.NewReader(layouts[0]), iotest.ErrReader(io.ErrClosedPipe)), nil)), io.ErrClosedPipe)
}

func TestLimits(t *testing.T) {
	for filler, word := range map[string]string{"0": "in a line", "\n": "in a row", "#\n": "in a row"} {
		bomb := tk.Gzipped(layouts[0]) + strings.Repeat(tk.Gzipped(strings.Repeat(filler, 1<<20)), 5000)
		tk.Fails(t, tk.Err(read(bomb, options{})), unseen.ErrLimit, word)
	}
	tk.Fails(t, tk.Err(read(layouts[0]+"x"+strings.Repeat(",", 3e6), options{})), unseen.ErrLimit, "columns")
	tk.Fails(t, tk.Err(read(tk.Gzipped(layouts[0]+strings.Repeat("\n", 9000)), options{MaxBytes: 1000})), unseen.ErrLimit, "1000 bytes")
	tk.Fails(t, tk.Err(read("species,A,B\nx,9000000000000000000,9000000000000000000\n", options{})), unseen.ErrLimit, "column 3")
}

func TestProgress(t *testing.T) {
	text, calls := layouts[2]+strings.Repeat("A,oak,1\n", 50_000), [][2]int64{}
	tk.Must(read(text, options{Progress: func(done, total int64) { calls = append(calls, [2]int64{done, total}) }}))
	if n := int64(len(text)); len(calls) < 2 || calls[len(calls)-1] != [2]int64{n, n} {
		t.Errorf("progress %v for %d bytes", calls, n)
	}
}

func TestReadFrequencies(t *testing.T) {
	for _, text := range []string{
		"1,5\n2,3\n", "count;species\n0;9\n2;3\n1;5,0\n", "Title\n\nNo. of species\tk\n5\t1\n3\t2\nTotal\t8\n", "k f\n1 1 5\n2 2 3\n",
		"Individuals per species,Frequency\n1,5\n2,3\n", "species abundance,frequency\n1,5\n2,3\n", ",k,f\n,1,5\n,2,3\n,3,\n",
	} {
		got, err := table.ReadFrequencies(strings.NewReader(text), nil)
		tk.Same(t, text, err, nil)
		tk.Same(t, text, got, tk.Frequencies(map[int64]int64{1: 5, 2: 3}))
	}
	tk.Same(t, "incidence", tk.Must(table.ReadFrequencies(strings.NewReader("1,5\n"), &options{Units: 4})).String(), "5 species, 5 incidences in 4 units")
	for text, word := range map[string]string{
		"1,5\n1,2\n": "twice", "#DIV/0!,5\n2,3\n": "comment or data", "1,5,2\n": "two columns", "k,f\n": "no rows", "oak,5\n2,3\n": `"oak"`, "1,5\n11+,2\n": `"11+"`, "1,5\n560,1\n": "abundances?", "1,5\n,3\n": "no count",
	} {
		tk.Fails(t, tk.Err(table.ReadFrequencies(strings.NewReader(text), &options{Units: 190})), unseen.ErrInvalid, word)
	}
}

func TestReadIncidenceCounts(t *testing.T) {
	for _, first := range []string{"plots", "", "Total"} {
		sites := tk.Must(table.ReadIncidenceCounts(strings.NewReader("species,N,S\n"+first+",12,17\nx,12,0\ny,1,3\n"), nil))
		tk.Same(t, "sites", fmt.Sprint(sites), "[{N 2 species, 13 incidences in 12 units} {S 1 species, 3 incidences in 17 units}]")
	}
	for text, word := range map[string]string{",N\nT,190\nx,560\n": "line 3, column 2", ",N,S\nT,3,\nx,1,0\n": "number of sampling units", "species,N\n": "no rows", "N,S\n9,8\n3,1\n": "column of names"} {
		tk.Fails(t, tk.Err(table.ReadIncidenceCounts(strings.NewReader(text), nil)), unseen.ErrInvalid, word)
	}
}
