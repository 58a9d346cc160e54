package phylo_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/phylo"
)

func ExampleChaoPD() {
	tree, err := phylo.ReadNewick(strings.NewReader("((A:1,X:1):1,B:2,C:2);"))
	if err != nil {
		log.Fatal(err)
	}
	s, err := unseen.NewAbundanceSurvey(map[string]int{"A": 1, "B": 1, "C": 5})
	if err != nil {
		log.Fatal(err)
	}
	r, err := phylo.ChaoPD(context.Background(), tree, s, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f seen, at least %.3f in all\n", r.Observed, r.Value)
	// Output:
	// 6 seen, at least 7.714 in all
}
