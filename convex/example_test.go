package convex_test

import (
	"fmt"
	"log"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/convex"
)

// Frequencies that fall in a straight line are carried on to the count 0.
func ExampleConvexLSE() {
	s, err := unseen.NewAbundanceFrequencies(map[int64]int64{1: 40, 2: 30, 3: 20, 4: 10})
	if err != nil {
		log.Fatal(err)
	}
	fit, err := convex.ConvexLSE(s)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d seen, %.0f in all, knots %v\n", s.Observed(), fit.Richness(), fit.Knots())
	// Output:
	// 100 seen, 150 in all, knots [5]
}

func ExampleEmpirical() {
	s, err := unseen.NewAbundanceFrequencies(map[int64]int64{1: 54, 2: 28, 3: 12, 4: 6})
	if err != nil {
		log.Fatal(err)
	}
	e, err := convex.Empirical(s, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f (SE %.0f)\n", e.Value, e.SE)
	// Output:
	// 180 (SE 18)
}
