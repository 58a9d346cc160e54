package main

import (
	"context"
	"database/sql"
	_ "embed"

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
)

func abundance(ctx context.Context, conn *sql.Conn) (unseen.Sample, error) {
	rows, err := conn.QueryContext(ctx, abundanceSQL) //nolint:rowserrcheck // ScanSample checks rows.Err
	if err != nil {
		return unseen.Sample{}, err
	}
	return table.ScanSample(rows, nil)
}

func incidence(ctx context.Context, conn *sql.Conn) (unseen.Sample, error) {
	var opt table.Options
	if err := conn.QueryRowContext(ctx, unitsSQL).Scan(&opt.Units); err != nil {
		return unseen.Sample{}, err
	}
	rows, err := conn.QueryContext(ctx, incidenceSQL) //nolint:rowserrcheck // ScanSample checks rows.Err
	if err != nil {
		return unseen.Sample{}, err
	}
	return table.ScanSample(rows, &opt)
}
