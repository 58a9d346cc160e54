package table

import "github.com/unseen/unseen/internal/decode/text"

// A record is one row of a file. It lists only the cells that are not empty.
type record text.Record

func next(rows text.Rows) (*record, error) {
	r, err := rows.Next()
	return (*record)(r), err
}

func (r *record) at(column int) []byte {
	for _, c := range r.Cells {
		if c.Column >= column {
			if c.Column == column {
				return c.Text
			}
			break
		}
	}
	return nil
}

// hashed reports whether the row starts as a comment does.
func (r *record) hashed() bool {
	return len(r.Cells) > 0 && r.Cells[0].Column == 0 && r.Cells[0].Text[0] == '#'
}

// values counts the cells after the first that look like numbers.
func (r *record) values() (n int) {
	for _, c := range r.Cells[min(1, len(r.Cells)):] {
		if looksNumeric(string(c.Text)) {
			n++
		}
	}
	return n
}

// fault places an error at a cell.
func (r *record) fault(column int, err error) error {
	return &Error{Line: r.Line, Column: column + 1, Cell: string(r.at(column)), Err: err}
}
