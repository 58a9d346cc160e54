package text

import (
	"io"
	"io/fs"
)

// Metered tells report how many bytes have been read from r, and how many there
// are, or 0 if that is not known. Either argument may be nil.
func Metered(r io.Reader, report func(done, total int64)) io.Reader {
	if r == nil || report == nil {
		return r
	}
	return &meter{r: r, total: sizeOf(r), report: report}
}

// A meter reports how much has been read.
type meter struct {
	r           io.Reader
	done, total int64
	report      func(done, total int64)
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	if m.done += int64(n); n > 0 {
		m.report(m.done, m.total)
	}
	return n, err
}

func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}
