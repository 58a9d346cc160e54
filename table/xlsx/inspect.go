package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
)

// findings are the cells, of all sheets, that excelize would misread.
type findings struct {
	unsaved []string           // formulas saved without a value, which it reads as empty
	dates   map[cellValue]bool // which it reads as numbers
}

// inspect looks for what excelize would pass over in silence. That includes a
// sheet whose XML breaks off, which it reads as a shorter sheet.
func inspect(data []byte, limit int64) (*findings, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	left := uint64(limit)
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return nil, tooLarge(limit)
		}
		left -= part.UncompressedSize64
	}
	isDate, err := dateStyles(archive)
	if err != nil {
		return nil, damaged(err)
	}
	found := &findings{dates: make(map[cellValue]bool)}
	for _, part := range archive.File {
		if path.Base(path.Dir(part.Name)) != "worksheets" || path.Ext(part.Name) != ".xml" {
			continue
		}
		if err := found.inspectSheet(part, isDate); err != nil {
			return nil, damaged(err)
		}
	}
	return found, nil
}

func (f *findings) inspectSheet(part *zip.File, isDate []bool) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	for decoder := xml.NewDecoder(r); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local != "c" {
			continue
		}
		var cell struct {
			Name    string  `xml:"r,attr"`
			Type    string  `xml:"t,attr"`
			Style   uint    `xml:"s,attr"`
			Formula *string `xml:"f"`
			Value   *string `xml:"v"`
		}
		if err := decoder.DecodeElement(&cell, &start); err != nil {
			return err
		}
		// Only a formula for text may have an empty value.
		if cell.Formula != nil && (cell.Value == nil || *cell.Value == "" && cell.Type != "str") {
			f.unsaved = append(f.unsaved, cell.Name)
		}
		if (cell.Type == "" || cell.Type == "n") && cell.Value != nil && cell.Style < uint(len(isDate)) && isDate[cell.Style] {
			f.dates[cellValue{cell.Name, *cell.Value}] = true
		}
	}
}
