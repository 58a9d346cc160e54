package testkit

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/unseen/unseen"
)

// Gzipped compresses a text.
func Gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	Must(io.WriteString(w, text))
	return Must(&b, w.Close()).String()
}

// Accepted reports whether a reader took its input, and wants any error to be
// ErrInvalid or ErrLimit.
func Accepted(t T, err error) bool {
	t.Helper()
	if err != nil && !errors.Is(err, unseen.ErrInvalid) && !errors.Is(err, unseen.ErrLimit) {
		t.Fatalf("no sentinel in %v", err)
	}
	return err == nil
}

// Small is the path of one of the made-up files in testdata/small, each of which
// stands for a kind of file that users have.
func Small(name string) string { return filepath.Join(Root(), "testdata", "small", name) }

// ReadSmall returns the content of such a file.
func ReadSmall(name string) string { return string(Must(os.ReadFile(Small(name)))) }

// Zipped makes a zip archive of names and contents, given in turn.
func Zipped(files ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		Must(io.WriteString(Must(w.Create(file[0])), file[1]))
	}
	return Must(&b, w.Close()).String()
}

// Unzipped returns the file of an archive whose name has an ending.
func Unzipped(archive, ending string) string {
	files := Must(zip.NewReader(strings.NewReader(archive), int64(len(archive)))).File
	file := files[slices.IndexFunc(files, func(f *zip.File) bool { return strings.HasSuffix(f.Name, ending) })]
	return string(Must(io.ReadAll(Must(file.Open()))))
}

// Noted wants one of the notes to hold the words.
func Noted(t T, notes []string, words string) {
	t.Helper()
	if !strings.Contains(strings.Join(notes, "\n"), words) {
		t.Errorf("the notes %q lack %q", notes, words)
	}
}

// Allocated is how many bytes a function allocates.
func Allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}
