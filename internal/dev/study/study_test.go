package main

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
)

func TestEveryDesignRuns(t *testing.T) {
	var out strings.Builder
	all, folder := sections(), t.TempDir()
	tk.Same(t, "error", run(t.Context(), all, 2, 1, &out, io.Discard), nil)
	tk.Same(t, "error", cmp.Or(writeCSV(filepath.Join(folder, "rows.csv"), all), drawCoverage(filepath.Join(folder, "rows.png"), all)), nil)
	for _, word := range []string{"NaN", "Inf"} {
		if strings.Contains(out.String(), word) {
			t.Errorf("the tables hold %s", word)
		}
	}
	tk.Same(t, "tables", strings.Count(out.String(), "### "), len(all))
}

// A standard normal with its exact interval, answered four times in five.
func TestRowOfAKnownLaw(t *testing.T) {
	rows := tk.Must(simulate(t.Context(), scenario{"normal", func(t *trial) {
		x := 50 + t.rng.NormFloat64()
		if t.rng.IntN(5) == 0 {
			t.record("x", 50, printed{mean: 51, se: 1, trials: 1000})(unseen.Estimate{}, unseen.ErrUndefined)
		} else {
			t.record("x", 50, printed{mean: 51, se: 1, trials: 1000})(unseen.Estimate{Value: x, SE: 2, Lower: x - 1.96, Upper: x + 1.96, Level: 0.95}, nil)
		}
	}}, 200_000, 1))
	cells := rows[0].cells()
	tk.Same(t, "cells", slices.Concat(cells[:5], cells[7:8], cells[9:10], cells[15:]), []string{"normal", "x", "", "50.0", "50.0", "2.00 †", "3.92", "51.0*, 1.00, -, -"})
	for column, want := range map[int]float64{8: 95, 10: 97.5, 13: 0, 14: 20} {
		tk.Within(t, columns[column], tk.Must(strconv.ParseFloat(strings.TrimSuffix(cells[column], "%"), 64)), want, 0.25)
	}
}
