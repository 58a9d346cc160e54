package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
)

// inspect looks for what excelize would pass over in silence: a sheet whose XML
// breaks off, which it reads as a shorter sheet, and formulas saved without a
// value, which it reads as empty. It returns the cells of those, of all sheets.
func inspect(data []byte, limit int64) (unsaved []string, err error) {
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
	for _, part := range archive.File {
		if path.Base(path.Dir(part.Name)) != "worksheets" || path.Ext(part.Name) != ".xml" {
			continue
		}
		cells, err := inspectSheet(part)
		if err != nil {
			return nil, damaged(err)
		}
		unsaved = append(unsaved, cells...)
	}
	return unsaved, nil
}

func inspectSheet(part *zip.File) (unsaved []string, err error) {
	r, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	for decoder := xml.NewDecoder(r); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return unsaved, nil
		}
		if err != nil {
			return nil, err
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local != "c" {
			continue
		}
		var cell struct {
			Name    string  `xml:"r,attr"`
			Type    string  `xml:"t,attr"`
			Formula *string `xml:"f"`
			Value   *string `xml:"v"`
		}
		if err := decoder.DecodeElement(&cell, &start); err != nil {
			return nil, err
		}
		// Only a formula for text may have an empty value.
		if cell.Formula != nil && (cell.Value == nil || *cell.Value == "" && cell.Type != "str") {
			unsaved = append(unsaved, cell.Name)
		}
	}
}
