package text

import (
	"bufio"
	"encoding/xml"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

// XML decodes a document in any of the encodings that [Decoded] knows, or in
// Windows-1252 if it declares a legacy one.
func XML(r *bufio.Reader) *xml.Decoder {
	d := xml.NewDecoder(Decoded(r))
	d.CharsetReader = func(name string, rest io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(name), "utf") {
			return rest, nil
		}
		return charmap.Windows1252.NewDecoder().Reader(rest), nil
	}
	return d
}
