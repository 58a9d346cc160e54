package chart_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/chart"
	"github.com/unseen/unseen/rarefaction"
)

func ExampleDiversityBySize() {
	s, err := unseen.NewAbundance([]int{34, 18, 14, 2, 1, 1, 1, 1})
	if err != nil {
		log.Fatal(err)
	}
	curve, err := rarefaction.BySize(context.Background(), s, nil)
	if err != nil {
		log.Fatal(err)
	}
	curve.Name = "Pond"
	p, err := chart.DiversityBySize([]rarefaction.Curve{curve}, nil)
	if err != nil {
		log.Fatal(err)
	}
	p.Y.Label.Text = "Beetle species" // restyle it as any gonum plot

	var svg strings.Builder
	if err := chart.Write(&svg, chart.SVG, p, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.X.Label.Text, strings.Contains(svg.String(), "Beetle species"))
	// Output:
	// Number of individuals true
}
