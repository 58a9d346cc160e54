package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/bits"
	"slices"
	"unicode/utf8"
)

// A record is one row. It lists only the cells that are not empty.
type record struct {
	line, width int
	cells       []cell
	quoted      bool // its first cell was in quotes
}

type cell struct {
	column int
	text   []byte
}

func (r *record) at(column int) []byte {
	for _, c := range r.cells {
		if c.column >= column {
			if c.column == column {
				return c.text
			}
			break
		}
	}
	return nil
}

// hashed reports whether the row starts as a comment does.
func (r *record) hashed() bool {
	return len(r.cells) > 0 && r.cells[0].column == 0 && r.cells[0].text[0] == '#'
}

// values counts the cells after the first that look like numbers.
func (r *record) values() (n int) {
	for _, c := range r.cells[min(1, len(r.cells)):] {
		if looksNumeric(string(c.text)) {
			n++
		}
	}
	return n
}

// fault places an error at a cell.
func (r *record) fault(column int, err error) error {
	return &Error{Line: r.line, Column: column + 1, Cell: string(r.at(column)), Err: err}
}

// A splitter cuts lines into records. Unlike encoding/csv it takes runs of
// spaces as a delimiter and padding around quotes, and it passes over the zeros
// of a sparse table four at a time.
type splitter struct {
	*lines
	delimiter byte
	zerosFrom int // from this column on, a cell "0" counts as empty
	record    record
}

func newSplitter(l *lines, delimiter byte) *splitter {
	return &splitter{lines: l, delimiter: delimiter, zerosFrom: math.MaxInt}
}

// maxQuotedLines is the most lines that the quoted cells of a row may add.
const maxQuotedLines = 200

// read returns the next record, valid until the next call, or io.EOF.
func (s *splitter) read() (*record, error) {
	first, err := s.next()
	if err != nil {
		return nil, err
	}
	s.record.line = first.number
	cuts := -1 // the delimiters on each of the joined lines, or -1 if they differ
	for text, joined := first.text, 0; !s.split(text); joined++ {
		if joined == 0 {
			text, cuts = slices.Clone(text), bytes.Count(text, []byte{s.delimiter})
		}
		more, err := s.next()
		if errors.Is(err, io.EOF) || joined == maxQuotedLines || len(text) > maxLine {
			return nil, &Error{Line: first.number, Column: s.record.width + 1, Err: invalid("this cell opens a quote that is not closed")}
		}
		if err != nil {
			return nil, err
		}
		if text = append(append(text, ' '), more.text...); bytes.Count(more.text, []byte{s.delimiter}) != cuts {
			cuts = -1
		}
	}
	// Two stray quotes, such as ditto marks, would make one row of several.
	if cuts > 0 && cuts == s.record.width-1 {
		return nil, &Error{Line: first.number, Err: invalid("a quote on this line takes in lines that look like rows of their own; remove it, or quote its whole cell")}
	}
	if s.record.width > maxColumns {
		return nil, &Error{Line: first.number, Err: pastLimit(maxColumns, "columns")}
	}
	return &s.record, nil
}

// split fills the record. It is false if the text ends inside quotes.
func (s *splitter) split(text []byte) bool {
	r, d := &s.record, s.delimiter
	cells, column, zerosFrom := r.cells[:0], 0, s.zerosFrom
	comment := text[0] == '#'
	if comment || bytes.HasPrefix(text, []byte(`"#`)) {
		zerosFrom = math.MaxInt
	}
	if d == ' ' {
		text = bytes.TrimRight(text, " ")
	}
	zeros := (uint64(d)<<8 | '0') * 0x0001000100010001
	r.quoted = false
	for i := 0; i <= len(text) && column <= maxColumns; i, column = i+1, column+1 {
		if column >= zerosFrom {
			i, column = skipZeros(text, i, column, zeros)
		}
		for i < len(text) && text[i] == ' ' {
			i++
		}
		start := i
		var value []byte
		if i < len(text) && text[i] == '"' && !comment {
			var closed bool
			if value, i, closed = unquote(text, start, d); !closed {
				r.width = column
				return false
			}
			r.quoted = r.quoted || column == 0
		}
		if i == start {
			for i < len(text) && text[i] != d {
				i++
			}
			value = text[start:i]
		}
		if n := len(value); n > 0 && (value[0]-'!' >= utf8.RuneSelf-'!' || value[n-1]-'!' >= utf8.RuneSelf-'!') {
			value = bytes.TrimFunc(value, blank)
		}
		if len(value) > 1 || len(value) == 1 && (value[0] != '0' || column < zerosFrom) {
			cells = append(cells, cell{column, value})
		}
	}
	r.cells, r.width = cells, column
	return true
}

// unquote reads the quoted cell at start, and returns where its delimiter is. If
// other text follows the closing quote, the quotes are just characters of an
// unquoted cell, and it returns start.
func unquote(text []byte, start int, delimiter byte) (value []byte, end int, closed bool) {
	for end = start + 1; ; end += 2 {
		next := bytes.IndexByte(text[end:], '"')
		if next < 0 {
			return nil, 0, false
		}
		if end += next; end+1 == len(text) || text[end+1] != '"' {
			break
		}
	}
	if value = text[start+1 : end]; bytes.IndexByte(value, '"') >= 0 {
		value = bytes.ReplaceAll(value, []byte(`""`), []byte(`"`))
	}
	for end++; end < len(text) && text[end] != delimiter; end++ {
		if text[end] != ' ' {
			return nil, start, true
		}
	}
	return value, end, true
}

// skipZeros passes over cells that are just 0, given four of them with their
// delimiters as a word.
func skipZeros(text []byte, i, column int, zeros uint64) (int, int) {
	for i+8 <= len(text) {
		differ := binary.LittleEndian.Uint64(text[i:]) ^ zeros
		if differ != 0 {
			same := bits.TrailingZeros64(differ) / 16
			return i + 2*same, column + same
		}
		i, column = i+8, column+4
	}
	return i, column
}
