package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A row is one estimator on one design.
type row struct {
	design, estimator, interval string
	paper                       printed
	trials                      float64
	values                      [][]float64 // by measure, over the trials with an answer
}

var columns = []string{
	"design", "estimator", "interval", "truth", "mean", "RMSE", "true SE", "reported SE", "covers", "width",
	"lower limit holds", "silent miss", "rejects", "warns", "no answer", "paper: mean, true SE, reported SE, covers",
}

// markdown is a table of the rows, without the columns that all leave empty.
func markdown(title string, rows []row) string {
	lines := [][]string{slices.Clone(columns)}
	for _, r := range rows {
		lines = append(lines, r.cells())
	}
	for column := range slices.Backward(columns) {
		if !slices.ContainsFunc(lines[1:], func(cells []string) bool { return cells[column] != "" }) {
			for i := range lines {
				lines[i] = slices.Delete(lines[i], column, column+1)
			}
		}
	}
	var b strings.Builder
	fmt.Fprintf(&b, "### %s\n\n", title)
	for _, cells := range slices.Insert(lines, 1, slices.Repeat([]string{"---"}, len(lines[0]))) {
		fmt.Fprintf(&b, "| %s |\n", strings.ReplaceAll(strings.Join(cells, " | "), "*", `\*`))
	}
	return b.String() + "\n"
}

func (r row) mean(measure int) float64 { return stat.Mean(r.values[measure], nil) }

func number(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return ""
	case size == 0:
		return "-"
	case size >= 1000:
		return fmt.Sprintf("%.0f", x)
	case size >= 10:
		return fmt.Sprintf("%.1f", x)
	case size >= 1:
		return fmt.Sprintf("%.2f", x)
	case size >= 0.01:
		return fmt.Sprintf("%.3f", x)
	}
	return fmt.Sprintf("%.4f", x)
}

func percent(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return fmt.Sprintf("%.1f%%", 100*x)
}

func (r row) cells() []string {
	n := float64(len(r.values[deviation]))
	if n < 2 {
		return slices.Concat([]string{r.design, r.estimator, r.interval}, make([]string, len(columns)-5), []string{percent(1 - n/r.trials), ""})
	}
	mean := r.mean
	errors := r.values[deviation]
	ours := printed{mean: mean(truth) + mean(deviation), se: stat.StdDev(errors, nil), reportedSE: mean(reportedSE), covers: mean(covered), trials: n}
	reported := number(ours.reportedSE)
	if math.Abs(ours.reportedSE-ours.se) > ours.se/4 {
		reported += " †"
	}
	return []string{
		r.design, r.estimator, r.interval, number(mean(truth)), number(ours.mean), number(floats.Norm(errors, 2) / math.Sqrt(n)),
		number(ours.se), reported, percent(ours.covers), number(mean(width)),
		percent(mean(lowerHolds)), percent(mean(silentMiss)), percent(mean(rejects)), percent(mean(warned)), percent(1 - n/r.trials), r.beside(ours),
	}
}

// noise is 3.5 Monte Carlo errors of the difference between two simulations'
// means, in standard deviations of one trial.
func noise(trials, otherTrials float64) float64 { return 3.5 * math.Sqrt(1/trials+1/otherTrials) }

// beside writes the paper's figures. A star marks each that is further from ours
// than its rounding and the noise.
func (r row) beside(ours printed) string {
	p := r.paper
	if p.trials == 0 {
		return ""
	}
	cell := func(text string, theirs, mine, spread, step float64) string {
		if math.Abs(theirs-mine) > noise(p.trials, ours.trials)*spread+step/2 {
			return text + "*"
		}
		return text
	}
	tail := math.Sqrt(max(0, stat.ExKurtosis(r.values[deviation], nil)+2)) / 2
	cells := []string{cell(number(p.mean), p.mean, ours.mean, ours.se, p.step), cell(number(p.se), p.se, ours.se, ours.se*tail, p.step), "-", "-"}
	if p.reportedSE > 0 {
		cells[2] = cell(number(p.reportedSE), p.reportedSE, ours.reportedSE, stat.StdDev(r.values[reportedSE], nil), 0.1)
	}
	if p.covers > 0 {
		both := (p.covers + ours.covers) / 2
		cells[3] = cell(percent(p.covers), p.covers, ours.covers, math.Sqrt(both*(1-both)), 0.01)
	}
	return strings.Join(cells, ", ")
}
