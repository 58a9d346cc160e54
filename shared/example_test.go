package shared_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/mds"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/shared"
)

func ExampleSharedLowerBound() {
	wood, err := unseen.NewAbundanceSurvey(map[string]int{"wren": 1, "tit": 1, "jay": 2, "robin": 5, "owl": 1})
	if err != nil {
		log.Fatal(err)
	}
	park, err := unseen.NewAbundanceSurvey(map[string]int{"wren": 1, "tit": 4, "jay": 2, "robin": 1, "dove": 2})
	if err != nil {
		log.Fatal(err)
	}
	r, err := shared.SharedLowerBound([]unseen.Survey{wood, park}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f seen in both, at least %.1f shared\n", r.Observed, r.Value)
	for _, term := range r.Terms {
		fmt.Printf("missed by %v: %.1f\n", term.Surveys, term.Unseen)
	}
	// Output:
	// 4 seen in both, at least 7.8 shared
	// missed by [0]: 1.8
	// missed by [1]: 1.8
	// missed by [0 1]: 0.2
}

// ponds are made-up catches in four ponds, of which the first two are alike.
func ponds() (surveys []unseen.Survey) {
	for _, counts := range []map[string]int{
		{"newt": 30, "frog": 14, "toad": 3, "beetle": 2, "leech": 1},
		{"newt": 26, "frog": 19, "toad": 2, "snail": 1, "beetle": 1},
		{"newt": 4, "frog": 9, "snail": 33, "leech": 2, "mayfly": 1},
		{"perch": 27, "snail": 16, "mayfly": 4, "leech": 2, "frog": 1},
	} {
		s, err := unseen.NewAbundanceSurvey(counts)
		if err != nil {
			log.Fatal(err)
		}
		surveys = append(surveys, s)
	}
	return surveys
}

func ExamplePartition() {
	rows, err := shared.Partition(context.Background(), ponds(), nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range rows {
		fmt.Printf("order %v: beta %.2f (%.2f to %.2f), uncorrected %.2f\n", c.Order, c.Beta.Value, c.Beta.Lower, c.Beta.Upper, c.Beta.Observed)
	}
	// Output:
	// order 0: beta 1.43 (1.04 to 1.83), uncorrected 1.60
	// order 1: beta 1.78 (1.58 to 1.97), uncorrected 1.86
	// order 2: beta 1.91 (1.70 to 2.12), uncorrected 1.99
}

// The matrix goes straight into gonum's classical scaling, which ecologists know as
// principal coordinates analysis.
func ExampleDistances() {
	d, err := shared.Distances(context.Background(), ponds(), shared.MorisitaIndex, nil)
	if err != nil {
		log.Fatal(err)
	}
	var coordinates mat.Dense
	if axes, _ := mds.TorgersonScaling(&coordinates, nil, d.Sym()); axes == 0 {
		log.Fatal("the scaling failed")
	}
	for pond := 1; pond < len(d.Values); pond++ {
		fmt.Printf("pond %d is %.2f from pond 1 on the first axis\n", pond+1, math.Abs(coordinates.At(pond, 0)-coordinates.At(0, 0)))
	}
	// Output:
	// pond 2 is 0.03 from pond 1 on the first axis
	// pond 3 is 0.71 from pond 1 on the first axis
	// pond 4 is 0.98 from pond 1 on the first axis
}
