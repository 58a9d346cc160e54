package main

import (
	"io"
	"strings"
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
)

func TestEveryDesignRuns(t *testing.T) {
	var out strings.Builder
	tk.Same(t, "error", run(t.Context(), sections(), 2, 1, &out, io.Discard), nil)
	for _, word := range []string{"NaN", "Inf"} {
		if strings.Contains(out.String(), word) {
			t.Errorf("the tables hold %s", word)
		}
	}
	tk.Same(t, "tables", strings.Count(out.String(), "### "), len(sections()))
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
	tk.Same(t, "cells", append(cells[:4:4], cells[6:]...), []string{"normal", "x", "50.0", "50.0", "2.00 †", "95%", "0%", "20%", `51.0\*, 1.00, -, -`})
}
