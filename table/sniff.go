package table

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// A preview is the first records of a file, cut at one delimiter.
type preview struct {
	delimiter byte
	records   []record // those that are not empty
	width     int      // the commonest, if that is at least 2
	agree     int      // how many rows have it
	split     int      // how many rows have at least 2 cells
	rows      int      // how many are not comments
	values    int
	named     bool
	err       error // what cut the preview short
}

func newPreview(head []line, delimiter byte) preview {
	p := preview{delimiter: delimiter}
	widths := make(map[int]int)
	for s := newSplitter(&lines{ahead: head}, delimiter); ; {
		r, err := s.read()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				p.err = err
			}
			return p
		}
		if len(r.cells) == 0 {
			continue
		}
		p.records = append(p.records, record{r.line, r.width, slices.Clone(r.cells), r.quoted})
		if p.named = p.named || r.named(); r.hashed() {
			continue
		}
		if p.rows++; r.width >= 2 {
			p.split, p.values = p.split+1, p.values+r.values()
			if widths[r.width]++; widths[r.width] >= p.agree {
				p.width, p.agree = r.width, widths[r.width]
			}
		}
	}
}

// sniff picks the delimiter that cuts the most rows alike. Spaces are in names
// and titles too, so they serve only where nothing else does.
func sniff(l *lines, given rune) preview {
	if len(l.ahead) > 0 { // Excel's way to name it
		if d, ok := bytes.CutPrefix(bytes.Trim(l.ahead[0].text, `"`), []byte("sep=")); ok && len(d) == 1 && bytes.ContainsAny(d, delimiters) {
			if l.ahead = l.ahead[1:]; given == 0 {
				given = rune(d[0])
			}
		}
	}
	if given != 0 {
		return newPreview(l.ahead, byte(given))
	}
	var best preview
	for i, d := range []byte(delimiters) {
		if d == ' ' && (best.split > 0 && 2*best.split >= best.rows || best.named && best.split > 1) {
			break
		}
		if p := newPreview(l.ahead, d); i == 0 || p.agree > best.agree || p.agree == best.agree && p.values > best.values && d != ' ' {
			best = p
		}
	}
	return best
}

// named reports whether a row has the words of a header.
func (r *record) named() bool {
	if len(r.cells) < 2 {
		return false
	}
	first := key(string(r.cells[0].text))
	return namesRows(first) || first == "label" && key(string(r.cells[1].text)) == "group" ||
		r.values() == 0 && slices.ContainsFunc(r.cells, func(c cell) bool { return among(speciesWords, key(string(c.text))) })
}

// header is the index of the header among the records, or -1.
func (p preview) header() int {
	for i := range p.records {
		r := &p.records[i]
		// QIIME starts its header with a hash.
		if r.hashed() && (!r.named() || r.width != p.width && p.width > 0) {
			continue
		}
		if !p.isTitle(r, p.records[i+1:]) {
			return i
		}
	}
	return -1
}

// isTitle reports whether a row has one cell, or stands above a row that is
// more like a header than it is.
func (p preview) isTitle(r *record, below []record) bool {
	if len(r.cells) == 1 && r.cells[0].column == 0 {
		// R's header of a table with one column has one cell too.
		return len(below) == 0 || r.width > 1 || below[0].width != 2 || below[0].values() == 0 || below[0].named()
	}
	for i := range below[:min(len(below), 30)] {
		h := &below[i]
		textual, fits := h.values() == 0, h.width >= p.width-1
		switch {
		case h.hashed() && !h.named():
		case h.named() && textual && fits && (!r.named() || r.hashed() || len(r.cells) < len(h.cells) || r.width != h.width):
			return true
		case 2*len(r.cells) <= len(h.cells) && (h.named() || textual && !r.named()):
			return true
		case fits && 2*h.values() >= h.width:
			return false // the data have begun
		}
	}
	return false
}
