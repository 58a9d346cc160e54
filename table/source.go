package table

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/decode/text"
	"github.com/unseen/unseen/internal/quote"
)

// Read reads a table of counts in any of the formats of this package. For
// errors in the input it returns an [*Error].
func Read(r io.Reader, opt *Options) (*Table, error) {
	return read(r, opt, func(s *source) (*Table, error) {
		err := s.readTable()
		if err == nil {
			err = s.finish()
		}
		return s.table, err
	})
}

// ReadFile is [Read] on the named file.
func ReadFile(path string, opt *Options) (*Table, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", unseen.ErrInvalid, err)
	}
	defer f.Close()
	return Read(f, opt)
}

// A source is an input on its way into a table.
type source struct {
	Options
	numbers  numbers
	table    *Table
	excluded map[string]bool // by folded name, whether it has been met

	text  *bufio.Reader // of a workbook, it is empty
	sheet *text.Sheet   // nil unless the input is a workbook
	lines *text.Lines   // nil until the text has been cut

	// The formats share these, which are made when the first of them asks.
	preview func() (*preview, error)
	grid    func() (*grid, error)
}

func newSource(opt *Options) (*source, error) {
	o, err := checkOptions(opt)
	if err != nil {
		return nil, err
	}
	s := &source{Options: o, numbers: newNumbers(o), table: new(Table), excluded: make(map[string]bool)}
	for _, name := range o.Exclude {
		s.excluded[fold(name)] = false
	}
	if o.Presence {
		s.table.uncounted = "it was read with Options.Presence"
	}
	return s, nil
}

// read opens r for parse, and names the file in any error.
func read[T any](r io.Reader, opt *Options, parse func(*source) (T, error)) (result T, err error) {
	s, err := newSource(opt)
	if err != nil {
		return result, err
	}
	name := text.Name(r)
	if err := s.open(r); err != nil {
		return result, inFile(name, err)
	}
	parsed, err := parse(s)
	if err != nil {
		return result, inFile(name, err)
	}
	return parsed, nil
}

func (s *source) open(r io.Reader) error {
	s.preview, s.grid = sync.OnceValues(s.newPreview), sync.OnceValues(s.newGrid)
	if s.sheet, _ = r.(*text.Sheet); s.sheet != nil {
		for _, note := range s.sheet.Notes {
			s.table.note(note)
		}
	}
	plain, err := text.Unzip(text.Metered(r, s.Progress), s.MaxBytes)
	if err != nil {
		return err
	}
	head, _ := plain.Peek(8)
	for magic, advice := range map[string]string{
		"\x89HDF":          "an HDF5 file, such as BIOM 2.1; convert it with `biom convert --to-json`",
		"PK\x03\x04":       "a zip archive; read an xlsx workbook with package table/xlsx, and unpack any other",
		"\xd0\xcf\x11\xe0": "an xls workbook, or a locked one; save it as xlsx or CSV",
		"\xfd7zXZ":         "compressed with xz; unpack it, or use gzip",
		"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
		"BZh91AY&":         "compressed with bzip2; unpack it, or use gzip",
	} {
		if bytes.HasPrefix(head, []byte(magic)) {
			return invalid("this is %s", advice)
		}
	}
	s.text = text.Decoded(plain)
	return nil
}

func fold(name string) string { return strings.ToLower(clean(name)) }

// excludes reports whether Options.Exclude has the name.
func (s *source) excludes(name string) bool {
	if len(s.excluded) == 0 {
		return false
	}
	name = fold(name)
	_, ok := s.excluded[name]
	if ok {
		s.excluded[name] = true
	}
	return ok
}

func (s *source) finish() error {
	for _, name := range s.Exclude {
		if !s.excluded[fold(name)] {
			return invalid("Options.Exclude names %s, which is not in the file", quote.Text(name))
		}
	}
	if len(s.table.columns) == 0 {
		return invalid("the file has no sampling units")
	}
	return nil
}
