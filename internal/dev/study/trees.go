package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"

	"github.com/unseen/unseen/internal/dev/design"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/rarefaction"
)

// yule is one pure-birth tree of 200 tips, as simulated and as the library reads it.
func yule() (design.Tree, *phylo.Tree, error) {
	simulated := design.Yule(rand.New(rand.NewPCG(1, 1)), 200)
	tree, err := phylo.ReadNewick(strings.NewReader(simulated.Newick))
	return simulated, tree, err
}

func treeSamplings() []sampling {
	c, wide := design.LogNormal(200), design.LogNormalWith(200, 2)
	return []sampling{
		{"log-normal 0.8", c, c.SizeFor(0.8)}, {"log-normal 0.95", c, c.SizeFor(0.95)}, {"log-normal σ 2, 0.8", wide, wide.SizeFor(0.8)},
		{"incidence IV", detection(nil, 3), detectionUnits}, {"incidence IV, 5 units", detection(nil, 3), 5},
	}
}

func trees() (all []scenario) {
	simulated, tree, treeErr := yule()
	orders := []float64{0, 1, 2}
	for _, s := range treeSamplings() {
		branches := simulated.Branches(s.Community)
		truths := sync.OnceValue(func() []float64 { return s.truths(branches, orders) })
		all = append(all, scenario{s.name, func(t *trial) {
			t.check(treeErr)
			survey := t.draw(s.Community, s.size)
			t.bothKinds(s.options(orders), func(o rarefaction.Options) {
				opt := &phylo.Options{Options: o}
				t.points("PD of order %v at %s", orders, truths())(phylo.BySize(t.ctx, tree, survey, opt))
				opt.Orders = orders[:1]
				t.points("PD of order %v at the coverage of %s", opt.Orders, truths())(phylo.ByCoverage(t.ctx, tree, survey, opt))
				for _, order := range orders[1:] {
					t.record(fmt.Sprint("PD asymptote ", order), branches.Asymptote(order), printed{})(phylo.Asymptote(t.ctx, tree, survey, order, opt))
				}
			})
			t.diagnose(survey.Sample())
			r, err := phylo.ChaoPD(t.ctx, tree, survey, &phylo.Options{Options: rarefaction.Options{Bootstrap: t.resampling()}})
			t.record("ChaoPD", branches.Asymptote(0), printed{})(r.Estimate, err)
		}})
	}
	return all
}
