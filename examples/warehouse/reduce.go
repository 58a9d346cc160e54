package main

import (
	"context"
	"database/sql"
	_ "embed"
	"fmt"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/table"
)

var (
	//go:embed abundance.sql
	abundanceSQL string
	//go:embed incidence.sql
	incidenceSQL string
	//go:embed units.sql
	unitsSQL string
	//go:embed refused.sql
	refusedSQL string
)

// checkRecords refuses the rows that the queries would drop or miscount in silence,
// and that table.Scan would refuse or mend.
func checkRecords(ctx context.Context, conn *sql.Conn) error {
	var refused int64
	if err := conn.QueryRowContext(ctx, refusedSQL).Scan(&refused); err != nil || refused == 0 {
		return err
	}
	return fmt.Errorf("%w: %d records have a missing, negative or fractional count, or a missing or padded name; refused.sql finds them", unseen.ErrInvalid, refused)
}

// reduce runs a query for frequency counts, in so many units or, with 0, of abundances.
func reduce(ctx context.Context, conn *sql.Conn, query string, units int64) (unseen.Sample, error) {
	rows, err := conn.QueryContext(ctx, query) //nolint:rowserrcheck // ScanSample checks rows.Err
	if err != nil {
		return unseen.Sample{}, err
	}
	return table.ScanSample(rows, &table.Options{Units: units})
}

func abundance(ctx context.Context, conn *sql.Conn) (unseen.Sample, error) {
	return reduce(ctx, conn, abundanceSQL, 0)
}

func incidence(ctx context.Context, conn *sql.Conn) (unseen.Sample, error) {
	var units int64
	if err := conn.QueryRowContext(ctx, unitsSQL).Scan(&units); err != nil {
		return unseen.Sample{}, err
	}
	return reduce(ctx, conn, incidenceSQL, units)
}
