package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/unseen/unseen/internal/input"
)

// A line is a line of UTF-8 that is not empty, without its end.
type line struct {
	number int
	text   []byte
}

// lines reads the lines of a text, first those held in ahead.
type lines struct {
	scanner   *bufio.Scanner // nil if there are only those ahead
	ahead     []line
	ended     bool // there are no others
	number    int
	converted int // the first line that was not UTF-8
}

func newLines(r io.Reader) *lines {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, 64<<10), maxLine)
	searched := 0
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		end := lineEnd(data, searched)
		next := end + 1
		switch {
		case end >= len(data)-1 && !atEOF: // an LF may yet follow a CR
			searched = end
			return 0, nil, nil
		case len(data) == 0:
			return 0, nil, nil
		case bytes.HasPrefix(data[end:], []byte("\r\n")):
			next++
		}
		searched = 0
		return min(next, len(data)), data[:end], nil
	})
	return &lines{scanner: scanner}
}

// lineEnd finds the first CR or LF. It looks a piece at a time, so that a file
// with only one of the two is not searched to the end for the other.
func lineEnd(data []byte, from int) int {
	for ; from < len(data); from += 512 {
		piece := data[from:min(from+512, len(data))]
		lf := bytes.IndexByte(piece, '\n')
		if lf >= 0 {
			piece = piece[:lf]
		}
		if cr := bytes.IndexByte(piece, '\r'); cr >= 0 {
			return from + cr
		}
		if lf >= 0 {
			return from + lf
		}
	}
	return len(data)
}

// next returns io.EOF at the end. The line is valid until the next call.
func (l *lines) next() (line, error) {
	if len(l.ahead) > 0 {
		first := l.ahead[0]
		l.ahead = l.ahead[1:]
		return first, nil
	}
	if l.scanner == nil {
		return line{}, io.EOF
	}
	for start := l.number; l.scanner.Scan() && l.scanner.Err() == nil; {
		l.number++
		text, converted := input.UTF8(l.scanner.Bytes())
		if converted && l.converted == 0 {
			l.converted = l.number
		}
		switch {
		case bytes.IndexByte(text, 0) >= 0:
			return line{}, &Error{Line: l.number, Err: invalid("this is not a text file; save it as CSV")}
		case len(text) > 0 && string(text) != "\x1a": // DOS ends a file with that
			return line{l.number, text}, nil
		case l.number-start > maxIdleLines:
			return line{}, errIdle(l.number)
		}
	}
	switch err := l.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return line{}, &Error{Line: l.number + 1, Err: pastLimit(maxLine, "bytes in a line")}
	case err != nil:
		return line{}, err
	}
	return line{}, io.EOF
}

func errIdle(line int) error {
	return &Error{Line: line, Err: pastLimit(maxIdleLines, "empty or comment lines in a row")}
}

// lookAhead reads the first lines into ahead: enough to find the delimiter and
// the header below any comments.
func (l *lines) lookAhead() error {
	var head []line
	for size, wanted := 0, 60; wanted > 0 && len(head) < 100_000 && (size < 1<<20 || len(head) < 4); {
		next, err := l.next()
		if l.ended = errors.Is(err, io.EOF); l.ended {
			break
		}
		if err != nil {
			return err
		}
		head, size = append(head, line{next.number, bytes.Clone(next.text)}), size+len(next.text)
		if next.text[0] != '#' && len(bytes.Trim(next.text, delimiters)) > 0 {
			wanted--
		}
	}
	l.ahead = head
	return nil
}
