// Convex sets the convex estimators and Chao1 beside the truth, on counts
// simulated from the Gamma-Poisson design of Durot and others (2015).
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/convex"
	"github.com/unseen/unseen/internal/dev/design"
	"github.com/unseen/unseen/richness"
)

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	community := design.GammaPoisson{Species: 1500, Nu: 1.3}
	s, err := community.Draw(rand.New(rand.NewPCG(1, 2)))
	if err != nil {
		return err
	}
	test, err := convex.Check(ctx, s, nil)
	if err != nil {
		return err
	}
	fmt.Printf("Simulated Gamma-Poisson counts (shape %g, %.0f%% of species unseen): %v\n", community.Nu, 100*community.P0(), s)
	fmt.Printf("Test of convexity: p = %.2f\n\n", test.P)
	fmt.Println("method           truth  estimate    SE  95% interval")
	for _, estimate := range []func() (unseen.Estimate, error){
		func() (unseen.Estimate, error) { return convex.Empirical(s, nil) },
		func() (unseen.Estimate, error) { return convex.PlugIn(ctx, s, nil) },
		func() (unseen.Estimate, error) { return convex.Bootstrap(ctx, s, nil) },
		func() (unseen.Estimate, error) { return richness.Chao1(s, nil) },
	} {
		e, err := estimate()
		if err != nil {
			return err
		}
		fmt.Printf("%-15s  %5d  %8.1f  %4.1f  %.0f to %.0f\n", e.Method, community.Species, e.Value, e.SE, e.Lower, e.Upper)
	}
	return nil
}
