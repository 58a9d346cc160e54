package main

import (
	"database/sql"
	"fmt"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/richness"
	"github.com/unseen/unseen/table"
)

func databaseURL(t *testing.T) string {
	t.Helper()
	url := os.Getenv("UNSEEN_POSTGRES_URL")
	if url == "" {
		t.Skip("UNSEEN_POSTGRES_URL names no database")
	}
	return url
}

// both puts the records into PostgreSQL, and into a table in memory.
func both(t *testing.T, r records) (*sql.Conn, *table.Table) {
	db := tk.Must(sql.Open("pgx", databaseURL(t)))
	conn := tk.Must(db.Conn(t.Context()))
	t.Cleanup(func() { conn.Close(); db.Close() })
	tk.Same(t, "error", load(t.Context(), conn, r), nil)
	return conn, inMemory(t, r)
}

func inMemory(t *testing.T, r records) *table.Table {
	var memory table.Table
	for i, unit := range r.units {
		tk.Same(t, "error", memory.Add(unit, r.species[i], r.individuals[i]), nil)
	}
	return &memory
}

func TestDatabaseAgreesWithMemory(t *testing.T) {
	r := madeUp()
	r.add("plot 1", "never seen", 0)
	r.add("plot 1", "plankton", 1<<55+1) // more than a float holds exactly
	conn, memory := both(t, r)
	individuals, units := tk.Must(memory.Abundance()), tk.Must(memory.Incidence())
	query := func(text string) *sql.Rows { return tk.Must(conn.QueryContext(t.Context(), text)) }

	tk.Same(t, "abundance", tk.Must(abundance(t.Context(), conn)), individuals.Sample())
	tk.Same(t, "incidence", tk.Must(incidence(t.Context(), conn)), units.Sample())
	tk.Same(t, "units", units.Sample().Size(), 51)

	survey := tk.Must(table.ScanSurvey(query(`SELECT species, SUM(individuals) FROM records WHERE species IS NOT NULL GROUP BY species`), nil))
	tk.Same(t, "survey", maps.Collect(survey.Counts()), maps.Collect(individuals.Counts()))
	scanned := tk.Must(table.Scan(query(`SELECT unit, species, individuals FROM records`), nil))
	tk.Same(t, "table", tk.Must(scanned.Incidence()).Sample(), units.Sample())

	var shards []unseen.Sample
	for shard := range 3 {
		part := strings.Replace(abundanceSQL, "WHERE", fmt.Sprintf("WHERE MOD(LENGTH(species), 3) = %d AND", shard), 1)
		shards = append(shards, tk.Must(table.ScanSample(query(part), nil)))
	}
	tk.Same(t, "shards by species", tk.Must(unseen.CombineDisjoint(shards...)), individuals.Sample())
}

func TestReport(t *testing.T) {
	var out strings.Builder
	tk.Same(t, "error", run(t.Context(), databaseURL(t), false, &out), nil)
	want := tk.Must(richness.Chao2(tk.Must(inMemory(t, madeUp()).Incidence()).Sample(), nil))
	if !strings.Contains(out.String(), want.String()) {
		t.Errorf("the report lacks %v:\n%s", want, &out)
	}
}

func TestTheManualHasTheseQueries(t *testing.T) {
	manual := strings.ReplaceAll(string(tk.Must(os.ReadFile("../../docs/scale.md"))), "\r", "")
	for _, query := range []string{abundanceSQL, incidenceSQL, unitsSQL} {
		if !strings.Contains(manual, strings.ReplaceAll(query, "\r", "")) {
			t.Errorf("docs/scale.md lacks\n%s", query)
		}
	}
}
