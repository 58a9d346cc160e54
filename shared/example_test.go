package shared_test

import (
	"fmt"
	"log"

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
