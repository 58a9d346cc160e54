package table_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/table"
)

func ExampleRead() {
	const file = `species;north;south;Total
oak;12;3;15
ash;1;;1
elm;;2;2
`
	t, err := table.Read(strings.NewReader(file), nil)
	if err != nil {
		log.Fatal(err)
	}
	sites, err := t.Sites(unseen.Abundance)
	if err != nil {
		log.Fatal(err)
	}
	for _, site := range sites {
		fmt.Println(site.Name+":", site.Survey.Sample())
	}
	fmt.Println(t.Notes())
	// Output:
	// north: 2 species, 13 individuals
	// south: 2 species, 5 individuals
	// [the column "Total" was left out]
}

func ExampleTable_Add() {
	var t table.Table
	for _, record := range [][2]string{{"trap 1", "ant"}, {"trap 1", "ant"}, {"trap 2", "ant"}, {"trap 2", "mite"}} {
		if err := t.Add(record[0], record[1], 1); err != nil {
			log.Fatal(err)
		}
	}
	s, err := t.Incidence()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Sample())
	// Output:
	// 2 species, 3 incidences in 2 units
}
