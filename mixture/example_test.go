package mixture_test

import (
	"context"
	"fmt"
	"log"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/mixture"
)

func ExamplePenalized() {
	s, err := unseen.NewAbundanceFrequencies(map[int64]int64{1: 40, 2: 22, 3: 15, 4: 9, 5: 8, 6: 4, 8: 3, 11: 2, 30: 4})
	if err != nil {
		log.Fatal(err)
	}
	r, err := mixture.Penalized(context.Background(), s, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f seen, about %.0f in all (%.0f to %.0f)\n", r.Observed, r.Value, r.Lower, r.Upper)
	// Output: 107 seen, about 159 in all (127 to 227)
}
