package text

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

// A Splitter cuts lines into records. Unlike encoding/csv it takes runs of
// spaces as a delimiter and padding around quotes, and it passes over the zeros
// of a sparse table four at a time.
type Splitter struct {
	*Lines
	delimiter byte
	zerosFrom int // from this column on, a cell "0" counts as empty
	record    Record
}

// NewSplitter cuts at one of the Delimiters.
func NewSplitter(l *Lines, delimiter byte) *Splitter {
	return &Splitter{Lines: l, delimiter: delimiter, zerosFrom: math.MaxInt}
}

// SkipZeros makes a cell "0" count as empty from a column on.
func (s *Splitter) SkipZeros(from int) { s.zerosFrom = from }

// maxQuotedLines is the most lines that the quoted cells of a row may add.
const maxQuotedLines = 200

// Next returns the next record, valid until the next call, or io.EOF.
func (s *Splitter) Next() (*Record, error) {
	first, err := s.next()
	if err != nil {
		return nil, err
	}
	s.record.Line = first.Number
	cuts := -1 // the delimiters on each of the joined lines, or -1 if they differ
	for text, joined := first.Text, 0; !s.split(text); joined++ {
		if joined == 0 {
			text, cuts = slices.Clone(text), bytes.Count(text, []byte{s.delimiter})
		}
		more, err := s.next()
		if errors.Is(err, io.EOF) || joined == maxQuotedLines || len(text) > MaxLine {
			return nil, &Error{Line: first.Number, Column: s.record.Width + 1, Err: Invalid("this cell opens a quote that is not closed")}
		}
		if err != nil {
			return nil, err
		}
		if text = append(append(text, ' '), more.Text...); bytes.Count(more.Text, []byte{s.delimiter}) != cuts {
			cuts = -1
		}
	}
	// Two stray quotes, such as ditto marks, would make one row of several.
	if cuts > 0 && cuts == s.record.Width-1 {
		return nil, &Error{Line: first.Number, Err: Invalid("a quote on this line takes in lines that look like rows of their own; remove it, or quote its whole cell")}
	}
	if s.record.Width > MaxColumns {
		return nil, &Error{Line: first.Number, Err: PastLimit(MaxColumns, "columns")}
	}
	return &s.record, nil
}

// split fills the record. It is false if the text ends inside quotes.
func (s *Splitter) split(text []byte) bool {
	r, d := &s.record, s.delimiter
	cells, column, zerosFrom := r.Cells[:0], 0, s.zerosFrom
	comment := text[0] == '#'
	if comment || bytes.HasPrefix(text, []byte(`"#`)) {
		zerosFrom = math.MaxInt
	}
	if d == ' ' {
		text = bytes.TrimRight(text, " ")
	}
	zeros := (uint64(d)<<8 | '0') * 0x0001000100010001
	r.Quoted = false
	for i := 0; i <= len(text) && column <= MaxColumns; i, column = i+1, column+1 {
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
				r.Width = column
				return false
			}
			r.Quoted = r.Quoted || column == 0
		}
		if i == start {
			for i < len(text) && text[i] != d {
				i++
			}
			value = text[start:i]
		}
		if n := len(value); n > 0 && (value[0]-'!' >= utf8.RuneSelf-'!' || value[n-1]-'!' >= utf8.RuneSelf-'!') {
			value = bytes.TrimFunc(value, Blank)
		}
		if len(value) > 1 || len(value) == 1 && (value[0] != '0' || column < zerosFrom) {
			cells = append(cells, Cell{column, value})
		}
	}
	r.Cells, r.Width = cells, column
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
