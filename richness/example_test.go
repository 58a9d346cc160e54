package richness_test

import (
	"fmt"
	"log"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/richness"
)

// Birds in 12 point counts at Barrington Tops: Chao and Colwell (2017), Table 4.
func ExampleChao2() {
	north, err := unseen.NewIncidenceFrequencies(map[int64]int64{1: 9, 2: 4, 3: 3, 5: 5, 6: 1, 7: 2, 9: 1, 10: 1, 12: 1}, 12)
	if err != nil {
		log.Fatal(err)
	}
	e, err := richness.Chao2(north, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e)
	// Output:
	// Chao2 36.28 (SE 8.31, 95% interval 29.06 to 68.77, observed 27)
}

// With no doubletons, Method and a warning show the formula used instead.
func ExampleChao1_fallback() {
	s, err := unseen.NewAbundance([]int{1, 1, 1, 1})
	if err != nil {
		log.Fatal(err)
	}
	e, err := richness.Chao1(s, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(e.Method, e.Value, e.Warnings[0].Code)
	// Output:
	// Chao1 (bias-corrected) 8.5 fallback
}
