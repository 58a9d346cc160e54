package coverage_test

import (
	"fmt"
	"log"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/coverage"
)

// Birds in 12 point counts at Barrington Tops: Chao and Colwell (2017), Table 4.
func Example() {
	north, err := unseen.NewIncidenceFrequencies(map[int64]int64{1: 9, 2: 4, 3: 3, 5: 5, 6: 1, 7: 2, 9: 1, 10: 1, 12: 1}, 12)
	if err != nil {
		log.Fatal(err)
	}
	now, err := coverage.Of(north)
	if err != nil {
		log.Fatal(err)
	}
	later, err := coverage.At(north, 34)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f%% now, %.1f%% at 34 units\n", 100*now, 100*later)
	// Output:
	// 91.8% now, 98.5% at 34 units
}
