// Phylo estimates the phylogenetic diversity that a sample missed. Its tree and
// its counts are made up.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/phylo"
	"github.com/unseen/unseen/rarefaction"
)

const newick = `((((A:4,B:4):6,(C:7,D:7):3):8,((E:2,F:2):9,G:11):7):12,
	(((H:5,I:5):10,(J:9,(K:3,L:3):6):6):9,(M:20,N:20):4):6);`

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	tree, err := phylo.ReadNewick(strings.NewReader(newick))
	if err != nil {
		return err
	}
	survey, err := unseen.NewAbundanceSurvey(map[string]int{"A": 21, "B": 1, "C": 9, "E": 2, "G": 1, "H": 5, "I": 2, "J": 1, "K": 6, "M": 2})
	if err != nil {
		return err
	}
	opt := &phylo.Options{Options: rarefaction.Options{Knots: 6, Calibrated: true, Bootstrap: bootstrap.Options{Replicates: 2000}}}
	pd, err := phylo.ChaoPD(ctx, tree, survey, opt)
	if err != nil {
		return err
	}
	curve, err := phylo.BySize(ctx, tree, survey, opt)
	if err != nil {
		return err
	}
	fmt.Printf("A made-up tree of %d tips, and a made-up sample: %v\n\n%v\n", len(tree.Tips()), survey, pd)
	fmt.Printf("branches seen once: %d, of length %g; twice: %d, of length %g\n\n", pd.Q1, pd.R1, pd.Q2, pd.R2)
	fmt.Println("individuals  coverage     PD  95% band")
	for _, p := range curve.Points {
		fmt.Printf("%11.0f  %7.1f%%  %5.1f  %5.1f to %5.1f  %s\n", p.Size, 100*p.Coverage.Value, p.Diversity.Value, p.Diversity.Lower, p.Diversity.Upper, p.Region)
	}
	return nil
}
