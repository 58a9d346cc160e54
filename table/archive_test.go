package table_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/dev/design"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/table"
)

// writeBIOM has the biom package of Python write a table as BIOM 2.1.
func writeBIOM(t testing.TB, csv []byte, storage ...string) []byte {
	t.Helper()
	const python = "/usr/bin/python3" // the one for which Debian installs python3-biom-format
	if err := exec.CommandContext(t.Context(), python, "-c", "import importlib.util as u; assert u.find_spec('biom')").Run(); err != nil {
		if os.Getenv("UNSEEN_NEED_BIOM") != "" {
			t.Fatalf("python3-biom-format is needed: %v", err)
		}
		t.Skip("python3-biom-format is not installed")
	}
	source, target := filepath.Join(t.TempDir(), "table.csv"), filepath.Join(t.TempDir(), "table.biom")
	tk.Must(0, os.WriteFile(source, csv, 0o600))
	if out, err := exec.CommandContext(t.Context(), python, append([]string{"testdata/write_biom.py", source, target}, storage...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return tk.Must(os.ReadFile(target))
}

func TestBIOMAsPythonWritesIt(t *testing.T) {
	large, small := design.OTUTable(tk.Rand(1), 3000, 300), append(design.OTUTable(tk.Rand(2), 300, 10), "érable,1,0,0,0,0,0,0,0,0,5\n"...)
	for name, c := range map[string]struct {
		csv     []byte
		storage []string
	}{
		"many chunks": {csv: large}, "empty samples": {csv: design.OTUTable(tk.Rand(3), 4, 50)}, "no counts": {csv: []byte("species,A,B\nx,0,0\n")},
		"a deep tree of chunks": {small, []string{"small chunks"}}, "shuffled": {small, []string{"shuffled"}}, "contiguous": {small, []string{"contiguous"}},
		"fixed strings": {small, []string{"fixed strings"}}, "single precision": {small, []string{"single precision"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got, want := tk.Must(table.Read(bytes.NewReader(writeBIOM(t, c.csv, c.storage...)), nil)), tk.Must(table.Read(bytes.NewReader(c.csv), nil))
			if !reflect.DeepEqual(tk.Must(got.Sites(unseen.Abundance)), tk.Must(want.Sites(unseen.Abundance))) {
				t.Error("the BIOM file reads differently from the CSV file")
			}
		})
	}
	for storage, feature := range map[string]string{"big-endian": "big-endian", "lzf": "lzf", "checksums": "fletcher32", "latest": "superblock version"} {
		t.Run(storage, func(t *testing.T) {
			t.Parallel()
			tk.Fails(t, tk.Err(table.Read(bytes.NewReader(writeBIOM(t, small, storage)), nil)), unseen.ErrInvalid, feature, "biom convert")
		})
	}
	t.Run("fractions", func(t *testing.T) {
		file := string(writeBIOM(t, []byte("species,A\nx,0.5\n")))
		tk.Fails(t, tk.Err(read(file, options{})), unseen.ErrInvalid, `"x" in "A"`, "Presence")
		tk.Same(t, "presence", cellsOf(tk.Must(read(file, options{Presence: true}))), cells{"A": {"x": 1}})
	})
}

func BenchmarkReadBIOM2(b *testing.B) {
	file := writeBIOM(b, design.OTUTable(tk.Rand(1), 20_000, 1000))
	b.ReportAllocs()
	for b.Loop() {
		tk.Must(table.Read(bytes.NewReader(file), nil))
	}
}

func smallBIOM() string { return tk.Unzipped(tk.ReadSmall("table.qza"), ".biom") }

func TestCutFilesAreRefused(t *testing.T) {
	for _, whole := range []string{smallBIOM(), tk.ReadSmall("table.qza"), tk.ReadSmall("darwin-core-events.zip")} {
		for length := 4; length < len(whole); length += 1 + len(whole)/200 {
			tk.Fails(t, tk.Err(read(whole[:length], options{})), unseen.ErrInvalid, "cut short")
		}
	}
}

func TestLoopsOfAddresses(t *testing.T) {
	// The root group's B-tree is made an inner node whose child is itself.
	file := []byte(smallBIOM())
	node := bytes.Index(file, []byte("TREE"))
	file[node+5] = 1
	binary.LittleEndian.PutUint64(file[node+32:], uint64(node))
	tk.Fails(t, tk.Err(read(string(file), options{})), unseen.ErrInvalid, "loop")

	// The root's header is made to continue with itself, for as many messages as it can have.
	file = []byte(smallBIOM())
	root := binary.LittleEndian.Uint64(file[64:])
	copy(file[root+2:], "\xff\xff")
	copy(file[root+16:], binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64([]byte{0x10, 0, 16, 0, 0, 0, 0, 0}, root+16), 24))
	tk.Fails(t, tk.Err(read(string(file), options{})), unseen.ErrInvalid, "loop")
}

func TestSmallFilesThatExpand(t *testing.T) {
	huge := []byte(smallBIOM())
	binary.LittleEndian.PutUint64(huge[40:], 1<<40)
	for text, opt := range map[string]options{
		tk.Zipped("a.csv", strings.Repeat("0", 20<<20)): {MaxBytes: 1 << 20},
		tk.Gzipped(string(huge)):                        {},
		"0.03\t1\t999999999\n":                          {Layout: table.SpeciesAbundance},
	} {
		if spent := tk.Allocated(func() { tk.Fails(t, tk.Err(read(text, opt)), unseen.ErrLimit) }); spent > 5<<20 {
			t.Errorf("refusing %d bytes took %d", len(text), spent)
		}
	}
}

const (
	occurrenceCore = `<archive><core rowType="http://rs.tdwg.org/dwc/terms/Occurrence" encoding="ISO-8859-1" ignoreHeaderLines="1">
		<files><location>a.csv</location><location>b.csv</location></files><id index="0"/>
		<field index="2" term="http://rs.tdwg.org/dwc/terms/scientificName"/>
		<field index="1" term="http://rs.tdwg.org/dwc/terms/eventID" default="A"/>
		<field term="http://rs.tdwg.org/dwc/terms/individualCount" default="2"/></core></archive>`
	eventCore = `<archive><core rowType="dwc:Event"><files><location>a.csv</location></files><id index="0"/>
		<field index="1" term="dwc:eventID"/><field index="2" term="dwc:parentEventID"/></core>
		<extension rowType="dwc:Occurrence"><files><location>b.csv</location></files><coreid index="1"/>
		<field index="0" term="dwc:scientificName"/></extension></archive>`
)

func TestDarwinCoreArchives(t *testing.T) {
	archive := func(meta, a, b string) string { return tk.Zipped("d/meta.xml", meta, "d/a.csv", a, "d/b.csv", b) }
	tk.Same(t, "occurrences", cellsOf(tk.Must(read(archive(occurrenceCore, "h\n#1,,\"x, y\"\n", "h\n2,B,\xe9\n"), options{}))), cells{"A": {"x, y": 2}, "B": {"é": 2}})
	const events = "1,trip,\n2,A,trip\n3,B,trip\n"
	tk.Same(t, "events", cellsOf(tk.Must(read(archive(eventCore, events, "x,2\nx,2\n"), options{}))), cells{"A": {"x": 2}, "B": {}})
	bySite := tk.Must(read(archive(eventCore, events, "x,2\n"), options{UnitColumn: "eventID", SiteColumn: "parentEventID"}))
	tk.Same(t, "sites from a column of the events", fmt.Sprint(tk.Must(bySite.Sites(unseen.Incidence))), "[{trip 1 species, 1 incidences in 2 units}]")
	for text, words := range map[string][]string{
		archive(eventCore, events, "x,2\nx,9\n"):                         {`"b.csv", line 2, column 2`, "no event"},
		archive(eventCore, events+"3,C,\n", ""):                          {`"a.csv", line 4, column 1`, "id of its own"},
		archive(occurrenceCore, "h\n1,A\n", ""):                          {"2 cells", "scientificName"},
		archive(strings.Replace(eventCore, "Event", "Taxon", 1), "", ""): {"Taxon"},
		archive(eventCore[:99], "", ""):                                  {"meta.xml", "damaged"},
		tk.Zipped("meta.xml", eventCore):                                 {"lacks", "a.csv"},
	} {
		tk.Fails(t, tk.Err(read(text, options{})), unseen.ErrInvalid, words...)
	}
}
