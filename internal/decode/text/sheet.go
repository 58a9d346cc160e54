package text

import "io"

// A Sheet is a table that is already cut into cells, as a workbook's is. It is an
// io.Reader only so that it can be given to the readers of package table, which
// take its records and never its bytes.
type Sheet struct {
	Title   string   // names the sheet in errors
	Records []Record // the rows that are not empty, all of one width
	Notes   []string // what was passed over or interpreted in making it
}

// Name returns the title.
func (s *Sheet) Name() string { return s.Title }

// Read yields no bytes.
func (s *Sheet) Read([]byte) (int, error) { return 0, io.EOF }

// Rows yields the records from the first.
func (s *Sheet) Rows() Rows { return &sheetRows{s.Records} }

type sheetRows struct{ rest []Record }

func (s *sheetRows) Next() (*Record, error) {
	if len(s.rest) == 0 {
		return nil, io.EOF
	}
	first := &s.rest[0]
	s.rest = s.rest[1:]
	return first, nil
}

// SkipZeros does nothing, since the cells are made already.
func (s *sheetRows) SkipZeros(int) {}
