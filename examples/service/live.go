package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/coverage"
	"github.com/unseen/unseen/richness"
)

// The limits of the live count. Together they bound its memory to about 300 MB.
const (
	maxKeyBytes     = 200
	maxKeysAtOnce   = 10_000
	maxDistinctKeys = 1_000_000
)

// events is a request to count keys: each as an individual, or all as one sampling unit.
type events struct {
	Keys []*string `json:"keys"`
	Unit []*string `json:"unit"`
}

// liveEstimate is the state of the count. Until there is enough to estimate from, it
// has only the first two fields.
type liveEstimate struct {
	Size     int64           `json:"size"`
	Observed int64           `json:"observed"`
	Coverage *float64        `json:"coverage,omitempty"`
	Richness unseen.Estimate `json:"richness,omitzero"`
	// Discovery is the number of new keys expected in the next event or unit.
	Discovery *float64 `json:"discovery,omitempty"`
}

// A liveCount is the one stream that the service counts, in memory.
type liveCount struct {
	most    int64      // distinct keys
	adding  sync.Mutex // makes the check of that limit and the addition one step
	counter unseen.Counter[string]
}

// batch counts a request's events apart, so that a bad one leaves the stream as it was.
func batch(body io.Reader) (*unseen.Counter[string], error) {
	e, err := decodeOne[events](body)
	if err != nil {
		return nil, err
	}
	if (e.Keys == nil) == (e.Unit == nil) {
		return nil, fmt.Errorf(`%w: send one JSON object with either "keys" or "unit"`, unseen.ErrInvalid)
	}
	var keys []string
	for i, key := range append(e.Keys, e.Unit...) {
		switch {
		// encoding/json turns what is not UTF-8 into U+FFFD, which would join different keys.
		case key == nil || *key == "" || strings.ContainsRune(*key, utf8.RuneError):
			return nil, fmt.Errorf("%w: key %d is null, empty or not UTF-8", unseen.ErrInvalid, i)
		case len(*key) > maxKeyBytes || i == maxKeysAtOnce:
			return nil, fmt.Errorf("%w: a request takes up to %d keys of up to %d bytes; send a hash of a longer one", unseen.ErrLimit, maxKeysAtOnce, maxKeyBytes)
		}
		keys = append(keys, *key)
	}
	c := new(unseen.Counter[string])
	if e.Unit != nil {
		return c, c.AddUnit(keys)
	}
	for _, key := range keys {
		err = cmp.Or(err, c.Add(key, 1))
	}
	return c, err
}

func (l *liveCount) add(body io.Reader) (liveEstimate, error) {
	more, err := batch(body)
	if err != nil {
		return liveEstimate{}, err
	}
	l.adding.Lock()
	defer l.adding.Unlock()
	held, err := l.counter.Sample()
	// A full stream refuses known keys too: counting only those would bias the estimate.
	if err == nil && held.Observed() >= l.most {
		err = fmt.Errorf("%w: the live count is full, with %d distinct keys", unseen.ErrLimit, held.Observed())
	}
	if err == nil {
		err = l.counter.Merge(more)
	}
	if err != nil {
		return liveEstimate{}, err
	}
	return l.estimate()
}

func (l *liveCount) estimate() (liveEstimate, error) {
	s, err := l.counter.Sample()
	if err != nil {
		return liveEstimate{}, err
	}
	e, chao := liveEstimate{Size: s.Size(), Observed: s.Observed()}, richness.Chao1
	if s.Kind() == unseen.Incidence {
		chao = richness.Chao2
	}
	if e.Richness, err = chao(s, nil); errors.Is(err, unseen.ErrUndefined) {
		return e, nil
	}
	covered, coverageErr := coverage.Of(s)
	discovery, discoveryErr := coverage.Discovery(s)
	e.Coverage, e.Discovery = &covered, &discovery
	return e, cmp.Or(err, coverageErr, discoveryErr)
}
