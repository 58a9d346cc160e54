// Warehouse lets PostgreSQL reduce a table of records to frequency counts, and
// estimates richness from those. It is a module of its own, so that the library
// needs no driver.
//
//	go run . -url postgres://user@localhost/database
//
// The records are made up, and go into a temporary table that ends with the
// connection. With -existing it reads the database's own table records (unit,
// species, individuals) instead.
//
// With -shards and the URLs of two or more other servers, it spreads the made-up records
// over those by a hash of the species, through postgres_fdw, and runs the same queries.
// That needs a superuser. It removes its tables and servers when it ends.
package main

import (
	"context"
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	_ "github.com/jackc/pgx/v5/stdlib"

	"github.com/unseen/unseen/richness"
)

func main() {
	url := flag.String("url", "", "the PostgreSQL database")
	existing := flag.Bool("existing", false, "read the table records, not made-up ones")
	shards := flag.String("shards", "", "the `URLs` of servers to spread the made-up records over, divided by spaces")
	flag.Parse()
	log.SetFlags(0)
	if err := run(context.Background(), *url, *existing, strings.Fields(*shards), os.Stdout); err != nil {
		log.Fatal("warehouse: ", err)
	}
}

func run(ctx context.Context, url string, existing bool, shards []string, out io.Writer) (err error) {
	if url == "" {
		return errors.New("name a database with -url")
	}
	if existing && len(shards) > 0 {
		return errors.New("-shards is for the made-up records, so it does not go with -existing")
	}
	db, err := sql.Open("pgx", url)
	if err != nil {
		return err
	}
	defer db.Close()
	conn, err := db.Conn(ctx) // a temporary table belongs to one connection
	if err != nil {
		return err
	}
	defer conn.Close()
	switch {
	case len(shards) > 0:
		fmt.Fprintln(out, "Made-up records of", trueSpecies, "species, on", len(shards), "shards")
		var c *cluster
		c, err = shard(ctx, conn, shards)
		defer func() { err = errors.Join(err, c.drop(context.WithoutCancel(ctx))) }()
		if err == nil {
			err = errors.Join(insert(ctx, conn, madeUp()), c.analyse(ctx))
		}
		if err == nil {
			err = c.report(ctx, out)
		}
	case !existing:
		fmt.Fprintln(out, "Made-up records of", trueSpecies, "species")
		err = load(ctx, conn, madeUp())
	}
	if err != nil {
		return err
	}
	return report(ctx, conn, out)
}

// report shows that the shards need no coordinator.
func (c *cluster) report(ctx context.Context, out io.Writer) error {
	combined, err := c.combine(ctx, abundanceSQL, 0)
	if err == nil {
		_, err = fmt.Fprintf(out, "Combined from the shards one by one: %v\n", combined)
	}
	return err
}

func report(ctx context.Context, conn *sql.Conn, out io.Writer) error {
	if err := checkRecords(ctx, conn); err != nil {
		return err
	}
	individuals, err := abundance(ctx, conn)
	if err != nil {
		return err
	}
	chao1, err := richness.Chao1(individuals, nil)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%v\n  %v\n", individuals, chao1)

	units, err := incidence(ctx, conn)
	if err != nil {
		return err
	}
	chao2, err := richness.Chao2(units, nil)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "%v\n  %v\n", units, chao2)
	return err
}
