package xlsx_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/xuri/excelize/v2"

	"github.com/unseen/unseen/table/xlsx"
)

func ExampleRead() {
	// A workbook, as a user would upload it.
	book := excelize.NewFile()
	err := errors.Join(
		book.SetSheetRow("Sheet1", "A1", &[]string{"species", "north", "south"}),
		book.SetCellStr("Sheet1", "A2", "oak"), book.SetSheetRow("Sheet1", "B2", &[]int{12, 3}),
	)
	if err != nil {
		log.Fatal(err)
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		log.Fatal(err)
	}

	t, err := xlsx.Read(file, &xlsx.Options{Sheet: "Sheet1"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Units())
	// Output:
	// [north south]
}
