// Package stored decodes the JSON forms that carry a format version.
package stored

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/unseen/unseen/internal/quote"
)

// Null is the JSON of a zero value. As encoding/json asks, decoding it changes
// nothing.
const Null = "null"

// IsNull reports whether data is JSON's null.
func IsNull(data []byte) bool { return string(bytes.TrimSpace(data)) == Null }

// Decode reads a form whose "version" is at most newest. Unknown keys are
// refused, since a misspelt one would otherwise pass for missing data.
func Decode[Form any](data []byte, newest int) (form Form, err error) {
	var head struct{ Version int }
	if err := json.Unmarshal(data, &head); err != nil {
		return form, quote.Error(err)
	}
	if head.Version < 1 {
		return form, errors.New(`its "version" is missing or below 1`)
	}
	if head.Version > newest {
		return form, fmt.Errorf("it has format version %d, and this release of unseen reads up to version %d; upgrade the library", head.Version, newest)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&form); err != nil {
		return form, quote.Error(err)
	}
	return form, nil
}
