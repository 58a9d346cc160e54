package bootstrap

import (
	"fmt"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/infer"
)

// A Result holds the replicates of a run.
type Result struct {
	// Replicates is the number of resamples drawn.
	Replicates int `json:"replicates"`
	// Values[s] is statistic s in replicate order, without the replicates in
	// which it had no answer.
	Values [][]float64 `json:"values"`
}

// SE is the standard error of a statistic: the standard deviation of its
// values. With fewer than two of them it is unseen.ErrUndefined.
func (r Result) SE(statistic int) (float64, error) {
	values, err := r.atLeast(2, statistic)
	if err != nil {
		return 0, err
	}
	return infer.StdDev(values), nil
}

// Quantile is the p-quantile of a statistic's values. It interpolates between
// order statistics as R does by default (type 7), which gonum's stat.Quantile
// cannot.
func (r Result) Quantile(statistic int, p float64) (float64, error) {
	if err := check.Fraction("quantile", p); err != nil {
		return 0, err
	}
	values, err := r.atLeast(1, statistic)
	if err != nil {
		return 0, err
	}
	return infer.Quantile(values, p), nil
}

func (r Result) atLeast(n, statistic int) ([]float64, error) {
	if statistic < 0 || statistic >= len(r.Values) {
		return nil, fmt.Errorf("%w: there is no statistic %d among %d", unseen.ErrInvalid, statistic, len(r.Values))
	}
	values := r.Values[statistic]
	if len(values) < n {
		return nil, fmt.Errorf("%w: statistic %d had an answer in only %d of %d replicates", unseen.ErrUndefined, statistic, len(values), r.Replicates)
	}
	return values, nil
}
