// Warehouse lets PostgreSQL reduce a table of records to frequency counts, and
// estimates richness from those. It is a module of its own, so that the library
// needs no driver.
//
//	go run . -url postgres://user@localhost/database
//
// The records are made up, and go into a temporary table that ends with the
// connection. With -existing it reads the database's own table records (unit,
// species, individuals) instead.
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

	_ "github.com/jackc/pgx/v5/stdlib"

	"github.com/unseen/unseen/richness"
)

func main() {
	url := flag.String("url", "", "the PostgreSQL database")
	existing := flag.Bool("existing", false, "read the table records, not made-up ones")
	flag.Parse()
	log.SetFlags(0)
	if err := run(context.Background(), *url, *existing, os.Stdout); err != nil {
		log.Fatal("warehouse: ", err)
	}
}

func run(ctx context.Context, url string, existing bool, out io.Writer) error {
	if url == "" {
		return errors.New("name a database with -url")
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
	if !existing {
		fmt.Fprintln(out, "Made-up records of", trueSpecies, "species")
		if err := load(ctx, conn, madeUp()); err != nil {
			return err
		}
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
