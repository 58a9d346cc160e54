package summary_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/summary"
	"github.com/unseen/unseen/table"
)

func ExampleSites() {
	t, err := table.Read(strings.NewReader("species,wood,field\noak,30,2\nash,12,0\nelm,2,1\nyew,1,0\nbox,1,0\nrye,0,41\noat,0,9\n"), nil)
	if err != nil {
		log.Fatal(err)
	}
	sites, err := t.Sites(unseen.Abundance)
	if err != nil {
		log.Fatal(err)
	}
	r, err := summary.Sites(context.Background(), sites, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range r.Rows {
		fmt.Printf("%s: %d species seen, %.1f at %.1f%% coverage\n", row.Site, row.Species, row.AtCoverage[0].Diversity.Value, 100*r.Coverage)
	}
	// Output:
	// wood: 5 species seen, 5.0 at 95.7% coverage
	// field: 4 species seen, 3.1 at 95.7% coverage
}
