package testkit

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"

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
