package rarefaction_test

import (
	"context"
	"fmt"
	"log"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/rarefaction"
)

// Birds in 12 point counts at Barrington Tops: Chao and Colwell (2017), Table 4.
func ExampleBySize() {
	north, err := unseen.NewIncidenceFrequencies(map[int64]int64{1: 9, 2: 4, 3: 3, 5: 5, 6: 1, 7: 2, 9: 1, 10: 1, 12: 1}, 12)
	if err != nil {
		log.Fatal(err)
	}
	curve, err := rarefaction.BySize(context.Background(), north, &rarefaction.Options{Sizes: []int64{1, 12, 24}})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range curve.Points {
		fmt.Printf("%2.0f units: %4.1f species (SE %.0f), %s\n", p.Size, p.Diversity.Value, p.Diversity.SE, p.Region)
	}
	// Output:
	//  1 units:  8.5 species (SE 1), interpolated
	// 12 units: 27.0 species (SE 2), observed
	// 24 units: 32.6 species (SE 4), extrapolated
}

// The two sites of Chao and Colwell (2017), Table 4.
func ExampleCompare() {
	north, err := unseen.NewIncidenceFrequencies(map[int64]int64{1: 9, 2: 4, 3: 3, 5: 5, 6: 1, 7: 2, 9: 1, 10: 1, 12: 1}, 12)
	if err != nil {
		log.Fatal(err)
	}
	south, err := unseen.NewIncidenceFrequencies(map[int64]int64{1: 12, 2: 8, 3: 3, 4: 3, 5: 2, 6: 2, 7: 3, 8: 1, 9: 1, 11: 2, 17: 1}, 17)
	if err != nil {
		log.Fatal(err)
	}
	c, err := rarefaction.Compare(context.Background(), []unseen.Sample{north, south}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range c.Rows {
		if row.Failure != nil {
			log.Fatal(row.Failure)
		}
		fmt.Printf("%.1f species at coverage %.3f\n", row.AtCoverage[0].Diversity.Value, c.Coverage)
	}
	// Output:
	// 32.6 species at coverage 0.968
	// 42.8 species at coverage 0.968
}
