package main

import (
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/dev/design"
	"github.com/unseen/unseen/shared"
)

// A mix is communities, by the digits of their models, with the paper's mean,
// standard error, reported standard error and coverage for two estimators.
type mix struct {
	models string
	paper  [2][4]float64
}

func (m mix) name() string {
	var names []string
	for _, digit := range m.models {
		names = append(names, numerals[digit-'1'])
	}
	return strings.Join(names, ", ")
}

// communities gives those of one model the same probabilities, as the papers'
// numbers of species seen show that they did.
func (m mix) communities(model func(int) design.Community) (all []design.Community) {
	for i, digit := range m.models {
		if first := strings.IndexRune(m.models, digit); first < i {
			all = append(all, all[first])
		} else {
			all = append(all, model(int(digit-'1')))
		}
	}
	return all
}

func (m mix) printed(estimator int, trials, step float64) printed {
	p := m.paper[estimator]
	return printed{p[0], p[1], p[2], p[3], trials, step}
}

// incidenceShared is Table 3 of Pan, Chao and Foissner (2009), and some of their
// Table 4, for the classic and the bias-corrected bound.
func incidenceShared() (all []scenario) {
	for _, m := range []mix{
		{"11", [2][4]float64{{122.1, 11.32, 11.14, 0.93}, {119.8, 10.63, 11.16, 0.96}}},
		{"12", [2][4]float64{{119.0, 8.47, 8.85, 0.96}, {117.1, 7.84, 7.95, 0.96}}},
		{"13", [2][4]float64{{116.9, 10.02, 9.84, 0.94}, {114.3, 9.01, 8.84, 0.91}}},
		{"14", [2][4]float64{{121.6, 9.61, 9.56, 0.94}, {119.5, 8.87, 9.20, 0.96}}},
		{"15", [2][4]float64{{115.7, 20.65, 19.36, 0.93}, {110.4, 17.66, 18.24, 0.93}}},
		{"22", [2][4]float64{{116.6, 5.56, 5.32, 0.89}, {115.2, 4.62, 4.14, 0.83}}},
		{"23", [2][4]float64{{112.1, 6.73, 6.08, 0.84}, {111.2, 6.35, 5.49, 0.80}}},
		{"24", [2][4]float64{{117.6, 6.59, 6.69, 0.95}, {116.2, 6.06, 5.92, 0.94}}},
		{"25", [2][4]float64{{110.4, 16.26, 15.81, 0.90}, {107.9, 15.45, 14.63, 0.87}}},
		{"33", [2][4]float64{{113.4, 7.81, 7.44, 0.85}, {111.2, 6.47, 6.17, 0.79}}},
		{"34", [2][4]float64{{115.5, 7.94, 7.66, 0.93}, {113.6, 7.15, 6.77, 0.90}}},
		{"35", [2][4]float64{{108.6, 16.74, 16.94, 0.90}, {104.7, 15.23, 15.19, 0.85}}},
		{"44", [2][4]float64{{120.5, 7.94, 7.94, 0.95}, {118.5, 7.08, 7.49, 0.96}}},
		{"45", [2][4]float64{{114.1, 17.83, 18.04, 0.94}, {109.1, 15.68, 16.31, 0.92}}},
		{"55", [2][4]float64{{106.9, 27.90, 26.21, 0.88}, {98.0, 21.95, 23.22, 0.87}}},
		{"111", [2][4]float64{{84.3, 13.29, 13.20, 0.94}, {79.8, 11.31, 11.15, 0.95}}},
		{"145", [2][4]float64{{81.5, 13.71, 14.09, 0.95}, {76.7, 11.72, 11.60, 0.95}}},
		{"222", [2][4]float64{{78.0, 5.63, 5.76, 0.89}, {75.6, 4.12, 3.37, 0.80}}},
		{"333", [2][4]float64{{75.5, 7.87, 7.58, 0.90}, {72.3, 5.98, 5.00, 0.78}}},
		{"444", [2][4]float64{{81.6, 4.88, 5.26, 0.91}, {79.6, 3.94, 4.08, 0.95}}},
		{"555", [2][4]float64{{77.7, 20.65, 21.91, 0.94}, {68.6, 16.08, 15.63, 0.87}}},
	} {
		common := 200 - 40*len(m.models)
		all = append(all, scenario{m.name(), func(t *trial) {
			communities := m.communities(func(model int) design.Community { return detection(t.rng, model) })
			surveys := t.drawSharing(communities, detectionUnits, common)
			t.diagnose(check.Samples(surveys)...)
			for i, name := range []string{"SharedLowerBound", "bias-corrected"} {
				r, err := shared.SharedLowerBound(surveys, &shared.Options{BiasCorrected: i == 1})
				t.record(name, float64(common), m.printed(i, 2000, 0.1))(r.Estimate, err)
			}
			if m.models == "11" || m.models == "33" || m.models == "55" {
				t.similarities(communities, surveys, common)
			}
		}})
	}
	return all
}

func (t *trial) similarities(c []design.Community, s []unseen.Survey, common int) {
	t.loose = nil
	u, v := floats.Sum(c[0].P[:common])/floats.Sum(c[0].P), floats.Sum(c[1].P[:common])/floats.Sum(c[1].P)
	opt := &shared.Options{Bootstrap: t.resampling()}
	t.recordBoth("Jaccard", 1/(1/u+1/v-1))(shared.Jaccard(t.ctx, s[0], s[1], opt))
	t.recordBoth("Sorensen", 2/(1/u+1/v))(shared.Sorensen(t.ctx, s[0], s[1], opt))
}

// abundanceShared is some of Table 1 of Chao, Hwang, Chen and Kuo (2000), for the
// homogeneous and the heterogeneous estimator: 400 individuals from each of two
// communities of 200 species, the first 120 of them shared.
func abundanceShared() (all []scenario) {
	shapes := []func(i float64) float64{
		func(float64) float64 { return 1 },
		func(i float64) float64 { return 1 / (i + 10) },
		func(i float64) float64 { return []float64{10, 5, 3, 2}[int(i-1)/50] },
		func(i float64) float64 { return 1 / i },
	}
	for _, m := range []mix{
		{"11", [2][4]float64{{121, 9.1, 9.9}, {130, 13.5, 15.9}}},
		{"14", [2][4]float64{{100, 9.7, 11.0}, {130, 21.0, 26.0}}},
		{"22", [2][4]float64{{96, 5.2, 4.0}, {129, 15.3, 16.0}}},
		{"33", [2][4]float64{{105, 5.2, 4.1}, {115, 8.3, 8.2}}},
		{"44", [2][4]float64{{74, 6.0, 4.7}, {128, 28.0, 29.7}}},
	} {
		communities := m.communities(func(model int) design.Community { return design.Shaped(200, false, shapes[model]) })
		all = append(all, scenario{m.name(), func(t *trial) {
			s, opt := t.drawSharing(communities, 400, 120), &shared.Options{Bootstrap: t.resampling()}
			t.diagnose(check.Samples(s)...)
			r, err := shared.Homogeneous(t.ctx, s[0], s[1], opt)
			t.record("Homogeneous", 120, m.printed(0, 200, 1))(r.Estimate, err)
			r, err = shared.ACE(t.ctx, s[0], s[1], opt)
			t.record("ACE", 120, m.printed(1, 200, 1))(r.Estimate, err)
			bound, err := shared.SharedLowerBound(s, nil)
			t.record("SharedLowerBound", 120, printed{})(bound.Estimate, err)
			t.similarities(communities, s, 120)
		}})
	}
	return all
}
