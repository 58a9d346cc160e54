package rarefaction_test

import (
	"fmt"
	"testing"

	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/coverage"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/rarefaction"
)

func TestReference(t *testing.T) {
	type point struct {
		Size, Coverage         float64
		Order0, Order1, Order2 *float64
	}
	tk.Cases(t, "rarefaction.json", "rarefaction", func(t *testing.T, in tk.Inputs, c struct {
		BySize, ByCoverage []point
		Asymptote          []float64
	}) {
		s := in[0].Sample(t)
		for _, want := range c.BySize {
			tk.Near(t, fmt.Sprint("coverage at ", want.Size), tk.Must(coverage.At(s, want.Size)), want.Coverage)
			curve := tk.Must(rarefaction.BySize(t.Context(), s, &rarefaction.Options{Orders: allOrders, Sizes: []int64{int64(want.Size)}, Bootstrap: none}))
			for order, value := range []*float64{want.Order0, want.Order1, want.Order2} {
				if value != nil {
					what := fmt.Sprint("order ", order, " at ", want.Size)
					tk.Near(t, what, tk.Must(rarefaction.Diversity(s, float64(order), want.Size)).Value, *value)
					tk.Near(t, what, curve.Points[order].Diversity.Value, *value)
				}
			}
		}
		for _, want := range c.ByCoverage {
			p := tk.Must(rarefaction.ByCoverage(t.Context(), s, &rarefaction.Options{Coverages: []float64{want.Coverage}, Bootstrap: none})).Points[0]
			tk.Near(t, "size", p.Size, want.Size)
			tk.Near(t, "SizeFor", tk.Must(coverage.SizeFor(s, want.Coverage)), want.Size)
			tk.Near(t, "richness", p.Diversity.Value, *want.Order0)
		}
		for order, want := range c.Asymptote {
			e := tk.Must(rarefaction.Asymptote(t.Context(), s, float64(order), &rarefaction.Options{Bootstrap: none}))
			tk.Near(t, e.Method, e.Value, want)
		}
	})
}

func TestStandardErrorsAgainstINEXT(t *testing.T) {
	for _, c := range tk.Reference[struct {
		Input tk.Input
		SE    []struct {
			Size      int64
			Order, SE float64
		}
	}](t, "bootstrap-se.json") {
		for _, want := range c.SE {
			curve := tk.Must(rarefaction.BySize(t.Context(), c.Input.Sample(t), &rarefaction.Options{
				Orders: []float64{want.Order}, Sizes: []int64{want.Size}, Bootstrap: bootstrap.Options{Replicates: 3000},
			}))
			tk.Within(t, fmt.Sprint(c.Input, want), curve.Points[0].Diversity.SE, want.SE, 0.1*want.SE)
		}
	}
}
