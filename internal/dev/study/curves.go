package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/dev/design"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/rarefaction"
)

// Bands are judged at half, once and twice the sample, and at the true
// coverages of those sizes.
var places = []string{"n/2", "n", "2n"}

func (s sampling) sizes() []int { return []int{s.size / 2, s.size, 2 * s.size} }

func (s sampling) options() (o rarefaction.Options) {
	for _, size := range s.sizes() {
		o.Sizes, o.Coverages = append(o.Sizes, int64(size)), append(o.Coverages, s.Coverage(size))
	}
	return o
}

// points records a curve's diversities, given their truths in the same order.
func (t *trial) points(names []string, truths []float64) func(rarefaction.Curve, error) {
	return func(c rarefaction.Curve, err error) {
		for i, want := range truths {
			var e unseen.Estimate
			if err == nil {
				e = c.Points[i].Diversity
			}
			t.record(names[i/len(places)]+" "+places[i%len(places)], want, printed{})(e, err)
		}
	}
}

const z95 = 1.959963984540054

func curves() (all []scenario) {
	for _, s := range append(samplings(), sampling{"incidence IV", detection(nil, 3), detectionUnits}) {
		var truths []float64
		for order := range 3 {
			for _, size := range s.sizes() {
				truths = append(truths, s.Diversity(float64(order), size))
			}
		}
		base := s.options()
		all = append(all, scenario{s.name, func(t *trial) {
			sample, opt := t.draw(s.Community, s.size).Sample(), base
			opt.Bootstrap = t.resampling()
			t.points([]string{"order 0 at the coverage of"}, truths[:len(places)])(rarefaction.ByCoverage(t.ctx, sample, &opt))
			opt.Orders = []float64{0, 1, 2}
			c, err := rarefaction.BySize(t.ctx, sample, &opt)
			t.points([]string{"order 0 at", "order 1 at", "order 2 at"}, truths)(c, err)
			for i := 0; i < len(places) && err == nil; i++ {
				t.record("coverage at "+places[i], opt.Coverages[i], printed{})(c.Points[i].Coverage, nil)
			}
			for order := 1; order <= 2; order++ {
				e, err := rarefaction.Asymptote(t.ctx, sample, float64(order), &opt)
				t.record(fmt.Sprint("asymptote ", order), s.Asymptote(float64(order)), printed{})(e, err)
			}
		}})
	}
	return all
}

// trees puts three communities on one pure-birth tree of 200 tips.
func trees() (all []scenario) {
	simulated, c := design.Yule(rand.New(rand.NewPCG(1, 1)), 200), design.LogNormal(200)
	tree, treeErr := phylo.ReadNewick(strings.NewReader(simulated.Newick))
	for _, s := range []sampling{
		{"log-normal 0.8", c, c.SizeFor(0.8)}, {"log-normal 0.95", c, c.SizeFor(0.95)}, {"incidence IV", detection(nil, 3), detectionUnits},
	} {
		var truths []float64
		for _, size := range s.sizes() {
			truths = append(truths, simulated.PD(s.Community, float64(size)))
		}
		whole, base := simulated.PD(s.Community, math.Inf(1)), s.options()
		all = append(all, scenario{s.name, func(t *trial) {
			t.check(treeErr)
			survey, opt := t.draw(s.Community, s.size), &phylo.Options{Options: base}
			opt.Bootstrap = t.resampling()
			r, err := phylo.ChaoPD(t.ctx, tree, survey, opt)
			t.record("ChaoPD", whole, printed{})(r.Estimate, err)
			t.points([]string{"PD at"}, truths)(phylo.BySize(t.ctx, tree, survey, opt))
			t.points([]string{"PD at the coverage of"}, truths)(phylo.ByCoverage(t.ctx, tree, survey, opt))
		}})
	}
	return all
}
