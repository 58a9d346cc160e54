package richness

import (
	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

// A Row is one estimator's answer in [All]: an estimate, or a failure.
type Row struct {
	// Name is that of the estimator's function, whatever formula it fell back to.
	Name     string          `json:"name"`
	Estimate unseen.Estimate `json:"estimate,omitzero"`
	Failure  *unseen.Failure `json:"failure,omitempty"`
}

type named struct {
	name     string
	estimate func(unseen.Sample, *Options) (unseen.Estimate, error)
}

// All applies every estimator that suits the sample's kind and needs no further
// argument, the Chao estimator first. Later releases may add rows.
//
// An estimator that does not exist for the sample has a Failure in its row. The
// error is for bad options and the zero Sample.
func All(s unseen.Sample, opt *Options) ([]Row, error) {
	if _, err := settings(opt); err != nil {
		return nil, err
	}
	if err := check.Made(s); err != nil {
		return nil, err
	}
	estimators := []named{
		{"Chao1", Chao1}, {"Chao1BiasCorrected", Chao1BiasCorrected}, {"IChao1", IChao1},
		{"ACE", ACE}, {"ACE1", ACE1}, {"Homogeneous", Homogeneous},
		{"ChaoBunge", ChaoBunge}, {"LanumteangBohning", LanumteangBohning},
	}
	if s.Kind() == unseen.Incidence {
		estimators = []named{
			{"Chao2", Chao2}, {"Chao2BiasCorrected", Chao2BiasCorrected}, {"IChao2", IChao2},
			{"ICE", ICE}, {"ICE1", ICE1},
		}
	}
	var rows []Row
	for _, x := range append(estimators, named{"Jackknife1", Jackknife1}, named{"Jackknife2", Jackknife2}) {
		e, err := x.estimate(s, opt)
		rows = append(rows, Row{x.name, e, check.Failure(err)})
	}
	return rows, nil
}
