package main

import (
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"os"
	"regexp"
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

func shardURLs(t *testing.T) []string {
	t.Helper()
	urls := strings.Fields(os.Getenv("UNSEEN_POSTGRES_SHARDS"))
	if len(urls) < 2 {
		t.Skip("UNSEEN_POSTGRES_SHARDS names fewer than two servers")
	}
	return urls
}

func TestShardsAgreeWithMemory(t *testing.T) {
	ctx, r, urls := t.Context(), madeUp(), shardURLs(t)
	db := tk.Must(sql.Open("pgx", databaseURL(t)))
	defer db.Close()
	conn := tk.Must(db.Conn(ctx))
	defer conn.Close()
	c := tk.Must(shard(ctx, conn, urls))
	defer func() { tk.Same(t, "error", c.drop(ctx), nil) }()
	tk.Same(t, "error", errors.Join(insert(ctx, conn, r), c.analyse(ctx), checkRecords(ctx, conn)), nil)
	memory := inMemory(t, r)
	individuals, units := tk.Must(memory.Abundance()).Sample(), tk.Must(memory.Incidence()).Sample()

	tk.Same(t, "abundance", tk.Must(abundance(ctx, conn)), individuals)
	tk.Same(t, "incidence", tk.Must(incidence(ctx, conn)), units)
	tk.Same(t, "abundance, combined", tk.Must(c.combine(ctx, abundanceSQL, 0)), individuals)
	tk.Same(t, "incidence, combined", tk.Must(c.combine(ctx, incidenceSQL, units.Size())), units)
	for _, one := range c.shards {
		tk.Within(t, "a shard's share of the species", float64(tk.Must(abundance(ctx, one)).Observed())/float64(individuals.Observed()), 1/float64(len(urls)), 0.05)
	}
	for _, query := range []string{abundanceSQL, incidenceSQL} {
		var plan string
		tk.Same(t, "error", conn.QueryRowContext(ctx, "EXPLAIN (VERBOSE, FORMAT JSON) "+query).Scan(&plan), nil)
		tk.Same(t, "shards that do their own grouping", len(regexp.MustCompile(`"Remote SQL": .*GROUP BY`).FindAllString(plan, -1)), len(urls))
	}
}

// The query must find a row if and only if Scan refuses it, or changes its names.
func TestRefusedRowsAreThoseOfScan(t *testing.T) {
	conn, _ := both(t, records{})
	for _, unit := range []string{"'u'", "''", "NULL"} {
		for _, species := range []string{"'x'", "''", "' '", "NULL"} {
			for _, count := range []string{"2", "0", "-1", "NULL"} {
				row := fmt.Sprintf("(%s, %s, %s)", unit, species, count)
				tk.Same(t, "error", execute(t.Context(), conn, "TRUNCATE records", "INSERT INTO records VALUES "+row), nil)
				_, refused := table.Scan(tk.Must(conn.QueryContext(t.Context(), "SELECT * FROM records")), nil)
				tk.Same(t, row+" is found", checkRecords(t.Context(), conn) != nil, refused != nil)
			}
		}
	}
	tk.Same(t, "error", execute(t.Context(), conn, "TRUNCATE records", "INSERT INTO records VALUES ('u', 'x ', 1)"), nil)
	tk.Fails(t, checkRecords(t.Context(), conn), unseen.ErrInvalid, "padded")
}

func TestReport(t *testing.T) {
	want := tk.Must(richness.Chao2(tk.Must(inMemory(t, madeUp()).Incidence()).Sample(), nil))
	check := func(shards []string) {
		var out strings.Builder
		tk.Same(t, "error", run(t.Context(), databaseURL(t), false, shards, &out), nil)
		if !strings.Contains(out.String(), want.String()) {
			t.Errorf("the report lacks %v:\n%s", want, &out)
		}
	}
	check(nil)
	check(shardURLs(t))
}

func TestTheManualHasTheseQueries(t *testing.T) {
	manual := strings.ReplaceAll(string(tk.Must(os.ReadFile("../../docs/scale.md"))), "\r", "")
	for _, query := range []string{abundanceSQL, incidenceSQL, unitsSQL, refusedSQL} {
		if !strings.Contains(manual, strings.ReplaceAll(query, "\r", "")) {
			t.Errorf("docs/scale.md lacks\n%s", query)
		}
	}
}
