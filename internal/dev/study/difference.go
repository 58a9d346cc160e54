package main

import (
	"fmt"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/dev/design"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/rarefaction"
)

// poorer is the community without every fifth species.
func poorer(c design.Community) design.Community {
	kept := design.Community{P: slices.Clone(c.P), Incidence: c.Incidence}
	for i := 2; i < len(kept.P); i += 5 {
		kept.P[i] = 0
	}
	return kept
}

type differenceTest func(t *trial, a, b unseen.Survey, opt rarefaction.Options) ([]rarefaction.Contrast, error)

// contrasts tests a sample against others of the same size and of five times that:
// from the same community for false alarms, and from a poorer one for power. The
// truth recorded is always the ratio 1 that is being tested.
func contrasts(name string, s sampling, test differenceTest) scenario {
	return scenario{name, func(t *trial) {
		a := t.draw(s.Community, s.size)
		for i, other := range []design.Community{s.Community, poorer(s.Community)} {
			for _, times := range []int{1, 5} {
				results, err := test(t, a, t.draw(other, times*s.size), rarefaction.Options{Orders: []float64{0, 1, 2}, Bootstrap: t.resampling()})
				t.check(err)
				for _, c := range results {
					t.record(fmt.Sprintf("%s, order %v, sizes 1 to %d", []string{falseAlarms, "power"}[i], c.Order, times), 1, printed{})(c.Ratio, failed(c.Failure))
					t.set(rejects, flagged(c.P < 0.05))
				}
			}
		}
	}}
}

const falseAlarms = "false alarms"

func differences() (all []scenario) {
	for _, s := range curveSamplings() {
		all = append(all, contrasts(s.name, s, func(t *trial, a, b unseen.Survey, opt rarefaction.Options) ([]rarefaction.Contrast, error) {
			return rarefaction.Difference(t.ctx, a.Sample(), b.Sample(), &opt)
		}))
	}
	_, tree, treeErr := yule()
	for _, s := range treeSamplings() {
		all = append(all, contrasts("PD, "+s.name, s, func(t *trial, a, b unseen.Survey, opt rarefaction.Options) ([]rarefaction.Contrast, error) {
			t.check(treeErr)
			return phylo.Difference(t.ctx, tree, a, b, &phylo.Options{Options: opt})
		}))
	}
	return all
}
