package main

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/unseen/unseen"
)

// A cluster is a table of records that is spread over several servers by a hash of
// the species. It lives in a schema of its own on each, which drop removes.
type cluster struct {
	schema string
	conn   *sql.Conn   // to the server that coordinates
	shards []*sql.Conn // to the servers that hold the records
	dbs    []*sql.DB
}

// literal quotes a text for SQL, since statements that define things take no parameters.
func literal(text string) string {
	return "E'" + strings.NewReplacer(`'`, `''`, `\`, `\\`).Replace(text) + "'"
}

func execute(ctx context.Context, conn *sql.Conn, statements ...string) error {
	for _, statement := range statements {
		if _, err := conn.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

// shard makes the table records on conn a partitioned one, with a partition on each of
// the servers. Call drop on the cluster even if there is an error.
func shard(ctx context.Context, conn *sql.Conn, urls []string) (*cluster, error) {
	c := &cluster{schema: "unseen_" + strings.ToLower(rand.Text()), conn: conn}
	ownSchema := []string{"CREATE SCHEMA " + c.schema, "SET search_path = " + c.schema}
	err := execute(ctx, conn, slices.Concat([]string{"CREATE EXTENSION IF NOT EXISTS postgres_fdw"}, ownSchema, []string{
		"CREATE TABLE records " + columns + " PARTITION BY HASH (species)",
		// Without this, every record would be fetched, and grouped by the coordinator.
		"SET enable_partitionwise_aggregate = on",
	})...)
	for i := 0; i < len(urls) && err == nil; i++ {
		if err = c.connect(ctx, urls[i]); err == nil {
			err = execute(ctx, c.shards[i], append(ownSchema, "CREATE TABLE records "+columns)...)
		}
		if err == nil {
			err = c.attach(ctx, urls[i], i, len(urls))
		}
	}
	return c, err
}

func (c *cluster) connect(ctx context.Context, url string) error {
	db, err := sql.Open("pgx", url)
	if err != nil {
		return err
	}
	c.dbs = append(c.dbs, db)
	conn, err := db.Conn(ctx)
	if err == nil {
		c.shards = append(c.shards, conn)
	}
	return err
}

func (c *cluster) server(i int) string { return fmt.Sprint(c.schema, "_", i) }

// attach makes the table on one server partition number i of n.
func (c *cluster) attach(ctx context.Context, url string, i, n int) error {
	at, err := pgconn.ParseConfig(url)
	if err != nil {
		return err
	}
	return execute(ctx, c.conn,
		fmt.Sprintf("CREATE SERVER %s FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host %s, port '%d', dbname %s, batch_size '1000', use_remote_estimate 'on')",
			c.server(i), literal(at.Host), at.Port, literal(at.Database)),
		fmt.Sprintf("CREATE USER MAPPING FOR CURRENT_USER SERVER %s OPTIONS (user %s, password %s)", c.server(i), literal(at.User), literal(at.Password)),
		fmt.Sprintf("CREATE FOREIGN TABLE records_%d PARTITION OF records FOR VALUES WITH (MODULUS %d, REMAINDER %d) SERVER %s OPTIONS (schema_name '%s', table_name 'records')",
			i, n, i, c.server(i), c.schema))
}

// analyse gives the planner the statistics from which it sees that grouping on the
// shards is cheaper.
func (c *cluster) analyse(ctx context.Context) (err error) {
	for _, conn := range c.shards {
		err = errors.Join(err, execute(ctx, conn, "ANALYZE records"))
	}
	return err
}

// combine reduces each shard on its own, with no coordinator, and adds up the results.
// For incidence, units is the number in the whole study.
func (c *cluster) combine(ctx context.Context, query string, units int64) (unseen.Sample, error) {
	samples := make([]unseen.Sample, len(c.shards))
	for i, conn := range c.shards {
		var err error
		if samples[i], err = reduce(ctx, conn, query, units); err != nil {
			return unseen.Sample{}, err
		}
	}
	return unseen.CombineDisjoint(samples...)
}

// drop removes what shard made, but for the extension.
func (c *cluster) drop(ctx context.Context) error {
	dropSchema := "DROP SCHEMA IF EXISTS " + c.schema + " CASCADE"
	err := execute(ctx, c.conn, dropSchema)
	for i, conn := range c.shards {
		err = errors.Join(err, execute(ctx, c.conn, "DROP SERVER IF EXISTS "+c.server(i)+" CASCADE"), execute(ctx, conn, dropSchema), conn.Close())
	}
	for _, db := range c.dbs {
		err = errors.Join(err, db.Close())
	}
	return err
}
