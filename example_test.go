package unseen_test

import (
	"encoding/json"
	"fmt"
	"log"

	"github.com/unseen/unseen"
)

func ExampleNewAbundance() {
	s, err := unseen.NewAbundance([]int{1, 1, 1, 2, 5, 0, 9})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s)
	fmt.Println("singletons:", s.F(1))
	// Output:
	// 6 species, 19 individuals
	// singletons: 3
}

func ExampleNewUnitSurvey() {
	s, err := unseen.NewUnitSurvey([][]string{{"oak", "ash"}, {"oak"}, {}})
	if err != nil {
		log.Fatal(err)
	}
	for name, units := range s.Counts() {
		fmt.Println(name, "in", units, "of", s.Sample().Size())
	}
	// Output:
	// ash in 1 of 3
	// oak in 2 of 3
}

func ExampleSample_MarshalJSON() {
	s, err := unseen.NewIncidence([]int{1, 1, 3}, 4)
	if err != nil {
		log.Fatal(err)
	}
	text, err := json.Marshal(s)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(text))
	// Output:
	// {"version":1,"kind":"incidence","size":4,"frequencies":[{"count":1,"species":2},{"count":3,"species":1}]}
}
