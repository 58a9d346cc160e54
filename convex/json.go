package convex

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/stored"
)

// formatVersion is that of the stored Fit. A change to the form raises it, and
// the older forms must still decode.
const formatVersion = 1

type fitForm struct {
	Version  int          `json:"version"`
	Observed int64        `json:"observed"`
	Corners  []cornerForm `json:"corners"`
}

type cornerForm struct {
	Count int64   `json:"count"`
	P     float64 `json:"p"`
}

// MarshalJSON writes the number of species seen, and the probabilities at count
// 1 and at the knots, with a format version. The zero Fit is null.
func (f Fit) MarshalJSON() ([]byte, error) {
	if len(f.counts) == 0 {
		return []byte(stored.Null), nil
	}
	form := fitForm{Version: formatVersion, Observed: freq.Whole(f.observed, math.MaxInt64)}
	for i, count := range f.counts {
		form.Corners = append(form.Corners, cornerForm{count, f.p[i]})
	}
	return json.Marshal(form)
}

// UnmarshalJSON checks that the data are a convex distribution.
func (f *Fit) UnmarshalJSON(data []byte) error {
	if stored.IsNull(data) {
		return nil
	}
	form, err := stored.Decode[fitForm](data, formatVersion)
	if err != nil {
		return fmt.Errorf("%w: stored fit: %w", unseen.ErrInvalid, err)
	}
	read := Fit{observed: float64(form.Observed)}
	for _, corner := range form.Corners {
		read.counts, read.p = append(read.counts, corner.Count), append(read.p, corner.P)
	}
	if !read.valid() {
		return fmt.Errorf(`%w: stored fit: it needs "observed" species, and "corners" of a convex distribution from count 1`, unseen.ErrInvalid)
	}
	*f = read
	return nil
}
