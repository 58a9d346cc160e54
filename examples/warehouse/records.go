package main

import (
	"context"
	"database/sql"
	"fmt"
	"math"
	"math/rand/v2"
)

const trueSpecies = 3000

// records are the columns of the table.
type records struct {
	units, species []string
	individuals    []int64
}

func (r *records) add(unit, species string, individuals int64) {
	r.units, r.species, r.individuals = append(r.units, unit), append(r.species, species), append(r.individuals, individuals)
}

// madeUp is catches in 50 plots of an uneven community. A species may have
// several records in a plot, and one more plot was searched in vain.
func madeUp() (r records) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		species := int(math.Pow(trueSpecies+1, rng.Float64()))
		r.add(fmt.Sprint("plot ", rng.IntN(50)), fmt.Sprint("species ", species), 1+int64(rng.ExpFloat64()/4))
	}
	r.add("bare plot", "", 0)
	return r
}

const columns = "(unit text, species text, individuals bigint)"

// load puts the records into a table that ends with the connection.
func load(ctx context.Context, conn *sql.Conn, r records) error {
	if err := execute(ctx, conn, "CREATE TEMPORARY TABLE records "+columns); err != nil {
		return err
	}
	return insert(ctx, conn, r)
}

func insert(ctx context.Context, conn *sql.Conn, r records) error {
	_, err := conn.ExecContext(ctx, `INSERT INTO records
		SELECT unit, NULLIF(species, ''), individuals
		FROM unnest($1::text[], $2::text[], $3::bigint[]) AS r (unit, species, individuals)`, r.units, r.species, r.individuals)
	return err
}
