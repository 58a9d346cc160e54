package bootstrap_test

import (
	"context"
	"fmt"
	"log"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
)

// The Berger-Parker index is the share of the commonest species.
func ExampleStatistic() {
	s, err := unseen.NewAbundance([]int{40, 25, 15, 10, 5, 2, 1, 1, 1})
	if err != nil {
		log.Fatal(err)
	}
	dominance := func(s unseen.Sample) (float64, error) {
		var largest int64
		for count := range s.Frequencies() {
			largest = max(largest, count)
		}
		return float64(largest) / float64(s.Total()), nil
	}
	opt := &bootstrap.StatisticOptions{Bootstrap: bootstrap.Options{Replicates: 2000, Seed: 1}}
	e, err := bootstrap.Statistic(context.Background(), s, dominance, opt)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f (SE %.2f)\n", e.Value, e.SE)
	// Output:
	// 0.40 (SE 0.05)
}
