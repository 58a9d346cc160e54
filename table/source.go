package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/decode/archive"
	"github.com/unseen/unseen/internal/decode/text"
	"github.com/unseen/unseen/internal/quote"
)

// Read reads a table of counts in any of the formats of this package. For
// errors in the input it returns an [*Error].
func Read(r io.Reader, opt *Options) (*Table, error) {
	return read(r, opt, func(s *source) (*Table, error) {
		err := s.readTable()
		if err == nil {
			s.keepOneRank()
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
	exclusions
	numbers numbers
	table   *Table

	name    string            // of the file, if the reader tells it
	member  string            // the file being read inside an archive
	inPlace *io.SectionReader // an archive that can be read at any place
	magic   []byte            // the first bytes, after gzip
	text    *bufio.Reader     // of a workbook, it is empty
	sheet   *text.Sheet       // nil unless the input is a workbook
	lines   *text.Lines       // nil until the text has been cut

	// The formats share these, which are made when the first of them asks.
	preview func() (*preview, error)
	grid    func() (*grid, error)
}

func newSource(opt *Options) (*source, error) {
	o, err := checkOptions(opt)
	if err != nil {
		return nil, err
	}
	s := &source{Options: o, exclusions: newExclusions(o), numbers: newNumbers(o), table: new(Table)}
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
	if err := s.open(r); err != nil {
		return result, inFile(s.name, err)
	}
	parsed, err := parse(s)
	if err != nil {
		if s.member != "" {
			s.name = strings.TrimPrefix(s.name+", "+quote.Text(path.Base(s.member)), ", ")
		}
		return result, inFile(s.name, err)
	}
	return parsed, nil
}

func (s *source) open(r io.Reader) error {
	s.name, s.inPlace = text.Name(r), archive.InPlace(r)
	if s.sheet, _ = r.(*text.Sheet); s.sheet != nil {
		for _, note := range s.sheet.Notes {
			s.table.note(note)
		}
	}
	plain, err := text.Unzip(text.Metered(r, s.Progress), s.MaxBytes)
	if err == nil {
		s.start(plain)
	}
	return err
}

// start makes a decompressed file the input.
func (s *source) start(plain *bufio.Reader) {
	magic, _ := plain.Peek(8)
	s.magic, s.text = bytes.Clone(magic), text.Decoded(plain)
	s.preview, s.grid = sync.OnceValues(s.newPreview), sync.OnceValues(s.newGrid)
}

// checkText refuses the binary files that users mistake for text.
func (s *source) checkText() error {
	for magic, advice := range map[string]string{
		"\x89HDF":          "an HDF5 file; read BIOM 2.1 with Read",
		"PK\x03\x04":       "a zip archive; read an xlsx workbook with package table/xlsx, and unpack any other",
		"\xd0\xcf\x11\xe0": "an xls workbook, or a locked one; save it as xlsx or CSV",
		"\xfd7zXZ":         "compressed with xz; unpack it, or use gzip",
		"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
		"BZh91AY&":         "compressed with bzip2; unpack it, or use gzip",
	} {
		if bytes.HasPrefix(s.magic, []byte(magic)) {
			return invalid("this is %s", advice)
		}
	}
	return nil
}

// fileName splits the base name of the file being read, which may be unknown, at
// its extension. That is in lower case, and ".gz" does not count as one.
func (s *source) fileName() (stem, extension string) {
	name := cmp.Or(s.member, s.name)
	if name == "" || s.sheet != nil {
		return "", ""
	}
	name = strings.TrimSuffix(filepath.Base(name), ".gz")
	extension = filepath.Ext(name)
	return strings.TrimSuffix(name, extension), strings.ToLower(extension)
}

// each visits the rows that are not empty. isData tells a row that starts with a
// hash from a comment.
func (s *source) each(rows text.Rows, isData func(*record) bool, visit func(*record) error) error {
	var comments tallyOfLines
	for idle := 0; ; idle++ {
		r, err := next(rows)
		switch {
		case errors.Is(err, io.EOF):
			if comments.n > 0 {
				s.table.note(comments.say("line") + " taken for comments, and passed over")
			}
			if s.lines != nil && s.lines.Converted > 0 {
				s.table.note(fmt.Sprintf("line %d is not UTF-8, and was read as Windows-1252", s.lines.Converted))
			}
			return nil
		case err != nil:
			return err
		case idle > text.MaxIdleLines:
			return text.ErrIdle(r.Line)
		case len(r.Cells) == 0:
			continue
		case !r.hashed() || isSheetError(string(r.at(0))):
		case !isData(r):
			comments.add(r)
			continue
		case !r.Quoted:
			return r.fault(0, invalid("this line may be a comment or data; put its first cell in quotes if it is data, or else delete it"))
		}
		if err := visit(r); err != nil {
			return err
		}
		idle = 0
	}
}

// A tallyOfLines counts rows of one kind, for a note.
type tallyOfLines struct{ n, first int }

func (t *tallyOfLines) add(r *record) {
	if t.n++; t.n == 1 {
		t.first = r.Line
	}
}

// say starts a sentence, as in "2 records, the first on line 5, were".
func (t tallyOfLines) say(noun string) string {
	if t.n == 1 {
		return fmt.Sprintf("1 %s, on line %d, was", noun, t.first)
	}
	return fmt.Sprintf("%d %ss, the first on line %d, were", t.n, noun, t.first)
}

func (s *source) finish() error {
	if err := s.checkExclusions(); err != nil {
		return err
	}
	if len(s.table.columns) == 0 {
		return invalid("the file has no sampling units")
	}
	if t := s.table; len(t.columns) > 1 && t.uncounted == "" && t.onlyOnes() {
		t.note("every count is 0 or 1, so these are probably incidence data, which should not be analysed as abundances")
	}
	return nil
}
