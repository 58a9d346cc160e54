package shared

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
	"github.com/unseen/unseen/internal/parallel"
	"github.com/unseen/unseen/internal/quote"
)

// An Index is a measure of the similarity of two communities.
type Index string

// The indexes of [Distances].
const (
	JaccardIndex  Index = "jaccard"  // as [Jaccard] estimates it
	SorensenIndex Index = "sorensen" // as [Sorensen] estimates it
	MorisitaIndex Index = "morisita" // as [Morisita] estimates it
)

// A DistanceMatrix holds one minus the similarity of every pair of surveys.
type DistanceMatrix struct {
	Index Index `json:"index"`
	// Values is square and symmetric, with zeros on its diagonal. Its rows and its
	// columns are in the order of the surveys.
	Values   [][]float64      `json:"values"`
	Warnings []unseen.Warning `json:"warnings,omitempty"`
}

// Sym copies the values into a gonum matrix, which stat/mds can ordinate. The
// matrix is empty if Values is empty or not square.
func (d DistanceMatrix) Sym() *mat.SymDense {
	n := len(d.Values)
	if n == 0 || slices.ContainsFunc(d.Values, func(row []float64) bool { return len(row) != n }) {
		return new(mat.SymDense)
	}
	return mat.NewSymDense(n, slices.Concat(d.Values...))
}

// Distances gives, for every pair of 2 to 10,000 surveys, one minus the value that
// [Jaccard], [Sorensen] or [Morisita] gives for that pair. Use it for an ordination
// or a clustering. These distances need not obey the triangle inequality, so
// classical scaling can have negative eigenvalues.
//
// It does not resample, but runs on Options.Bootstrap.Workers goroutines, and tells
// Options.Bootstrap.Progress how much of the work is done, counted in pairs.
//
// A matrix cannot have holes. So a survey that is empty or has size 1 is an error
// that names it, and so is a pair that has no Morisita index. The warnings of the
// pairs are summed up, one for each kind.
func Distances(ctx context.Context, surveys []unseen.Survey, index Index, opt *Options) (DistanceMatrix, error) {
	s, err := newSettings(opt)
	if err = cmp.Or(err, check.Context(ctx)); err != nil {
		return DistanceMatrix{}, err
	}
	var l lineup
	var method pairMethod
	switch index {
	case JaccardIndex, SorensenIndex:
		if l, err = lineUpSound(surveys, maxSurveys); err == nil {
			method = byShares(l, map[Index]shareIndex{JaccardIndex: jaccard, SorensenIndex: sorensen}[index])
		}
	case MorisitaIndex:
		if l, err = lineUpAbundances(surveys); err == nil {
			method, err = byMorisita(l)
		}
	default:
		err = fmt.Errorf("%w: the index %s is not JaccardIndex, SorensenIndex or MorisitaIndex", unseen.ErrInvalid, quote.Text(string(index)))
	}
	if err != nil {
		return DistanceMatrix{}, err
	}
	n := len(surveys)
	d := DistanceMatrix{Index: index, Values: slices.Collect(slices.Chunk(make([]float64, n*n), n))}
	err = parallel.Run(ctx, n, s.Bootstrap.Workers, func() parallel.Task {
		fill := method.newRowFiller(ctx.Done())
		return func(a int) error { fill(a, d.Values[a]); return nil }
	}, parallel.Progress{Report: s.Bootstrap.Progress, Total: n * (n - 1) / 2, Size: func(a int) int { return n - 1 - a }})
	if err != nil {
		return DistanceMatrix{}, err
	}
	disjoint := 0
	for a, row := range d.Values {
		if err := ctx.Err(); err != nil {
			return DistanceMatrix{}, err
		}
		for b := a + 1; b < n; b++ {
			if row[b] == 0 {
				disjoint++
			}
			row[b] = 1 - method.similarity(a, b, row[b], d.Values[b][a])
			d.Values[b][a] = row[b]
		}
	}
	d.Warnings = l.warnMatrix(index, disjoint)
	return d, nil
}

// warnMatrix gives the warnings of the pairs, with the surveys that cause them.
func (l lineup) warnMatrix(index Index, disjoint int) []unseen.Warning {
	var all unseen.Estimate
	if disjoint > 0 {
		infer.Warn(&all, unseen.WarnNoSharedSpecies, fmt.Sprintf(
			"in %d of the pairs no species was seen in both surveys, so the distance is 1; check that the surveys spell their names alike", disjoint))
	}
	warnings := []func(*unseen.Estimate, []*freq.List){warnSingletons, warnThin}
	if index == MorisitaIndex {
		warnings = append(warnings[:0], warnSparse)
	}
	for _, warn := range warnings {
		var first unseen.Estimate
		var surveys []string
		for i, list := range l.lists() {
			var e unseen.Estimate
			if warn(&e, []*freq.List{list}); len(e.Warnings) > 0 {
				surveys, first.Warnings = append(surveys, fmt.Sprintf("surveys[%d]", i)), append(first.Warnings, e.Warnings[0])
			}
		}
		if len(surveys) > 0 {
			infer.Warn(&all, first.Warnings[0].Code, fmt.Sprintf("%s (this concerns %d of the surveys, beginning with %s)",
				first.Warnings[0].Message, len(surveys), strings.Join(surveys[:min(len(surveys), 5)], ", ")))
		}
	}
	return all.Warnings
}
