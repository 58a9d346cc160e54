package table_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/table"
)

type row = []driver.Value

// canned is a database that answers every query with its rows. A nil row is a
// lost connection.
type canned struct {
	driver.Conn
	rows []row
}

func (c *canned) Connect(context.Context) (driver.Conn, error) { return c, nil }
func (c *canned) Driver() driver.Driver                        { return nil }
func (c *canned) Close() error                                 { return nil }
func (c *canned) Columns() []string                            { return make([]string, len(c.rows[0])) }

func (c *canned) QueryContext(context.Context, string, []driver.NamedValue) (driver.Rows, error) {
	return c, nil
}

func (c *canned) Next(into []driver.Value) error {
	switch {
	case len(c.rows) == 0:
		return io.EOF
	case c.rows[0] == nil:
		return errors.New("connection lost")
	}
	copy(into, c.rows[0])
	c.rows = c.rows[1:]
	return nil
}

func query(t *testing.T, rows ...row) *sql.Rows {
	db := sql.OpenDB(&canned{rows: rows})
	t.Cleanup(func() { db.Close() })
	return tk.Must(db.QueryContext(t.Context(), ""))
}

func TestScan(t *testing.T) {
	got := tk.Must(table.Scan(query(t, row{"A", "oak", 1.2e3, "N"}, row{"A", []byte("érable"), "1.000", "N"}, row{"B", "oak", int64(2), "S"}, row{"C", nil, nil, "S"}), nil))
	tk.Same(t, "cells", cellsOf(got), want)
	tk.Same(t, "sites", len(tk.Must(got.Sites(unseen.Incidence))), 2)
	tk.Same(t, "records", cellsOf(tk.Must(table.Scan(query(t, row{int64(7), "x"}, row{int64(7), "x"}), nil))), cells{"7": {"x": 2}})
	tk.Same(t, "sample", tk.Must(table.ScanSample(query(t, row{"1", 4e9}, row{int64(2), int64(1)}), nil)), tk.Frequencies(map[int64]int64{1: 4e9, 2: 1}))
	tk.Same(t, "survey", tk.Must(table.ScanSurvey(query(t, row{tk.Name(0), int64(2)}), &options{Units: 3})), tk.Survey([]int64{2}, 3))
}

func TestScanErrors(t *testing.T) {
	tk.Fails(t, tk.Err(table.Scan(query(t, row{"A", "x", nil}), nil)), unseen.ErrInvalid, "line 1, column 3", "MissingAsZero")
	tk.Fails(t, tk.Err(table.Scan(query(t, row{"A", nil, 2.0}), nil)), unseen.ErrInvalid, "column 2")
	tk.Fails(t, tk.Err(table.Scan(query(t, row{"A"}), nil)), unseen.ErrInvalid, "unit, species")
	tk.Fails(t, tk.Err(table.Scan(query(t, row{"A", "x"}, nil), nil)), unseen.ErrInvalid, "connection lost")
	tk.Fails(t, tk.Err(table.ScanSurvey(query(t, row{"x", 1.0}, row{"x", 1.0}), nil)), unseen.ErrInvalid, "two rows")
	tk.Fails(t, tk.Err(table.ScanSample(query(t, row{1.5, 1.0}), nil)), unseen.ErrInvalid, "whole")
	tk.Fails(t, tk.Err(table.ScanSample(nil, nil)), unseen.ErrInvalid)
}
