package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
)

func post(ctx context.Context, deadline time.Duration, body string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	newHandler(deadline).ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodPost, "/estimate", strings.NewReader(body)))
	return w
}

func TestEstimate(t *testing.T) {
	server := httptest.NewServer(newHandler(time.Hour))
	defer server.Close()
	reply, err := server.Client().Post(server.URL+"/estimate", "application/json", strings.NewReader(`{"counts":[1,1,5,2],"units":5}`))
	if err != nil {
		t.Fatal(err)
	}
	defer reply.Body.Close()
	var r response
	tk.Same(t, "error", json.NewDecoder(reply.Body).Decode(&r), nil)
	tk.Near(t, "Chao2", r.Richness[0].Estimate.Value, 5.6)
	tk.Same(t, "points", len(r.Curve.Points), 10)
}

func TestStatusCodes(t *testing.T) {
	for body, want := range map[string]int{
		`{"counts":[1,-2]}`: 400, `{"counts":[560],"units":190}`: 400, `{"count":[1]}`: 400, `{"counts":[1,2]}{}`: 400, `{`: 400,
		`{"counts":[1,2]}}`: 400, `{"counts":[1,2]}]`: 400, `{"counts":[1,2]} x`: 400, `{"counts":[1,null,2]}`: 400, `{"` + strings.Repeat("k", 9999) + `":1}`: 400,
		`{"counts":[1]}`: 422, `{"counts":[1,2],"replicates":99999}`: 413, `{"counts":[` + strings.Repeat("1,", maxBody): 413,
	} {
		w := post(t.Context(), time.Hour, body)
		if w.Code != want || !strings.Contains(w.Body.String(), `"error"`) || w.Body.Len() > 600 {
			t.Errorf("%.40s gives %d %s, want %d", body, w.Code, w.Body, want)
		}
	}
	tk.Same(t, "past the deadline", post(t.Context(), -time.Second, `{"counts":[1,2]}`).Code, 503)
	gone, cancel := context.WithCancel(t.Context())
	cancel()
	tk.Same(t, "cancelled", post(gone, time.Hour, `{"counts":[1,2]}`).Code, 503)
}

func TestLiveCount(t *testing.T) {
	handler := newHandler(time.Hour)
	call := func(method, path, body string) (e liveEstimate, status int) {
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, httptest.NewRequestWithContext(t.Context(), method, path, strings.NewReader(body)))
		tk.Same(t, "error", json.Unmarshal(w.Body.Bytes(), &e), nil)
		return e, w.Code
	}
	e, status := call(http.MethodGet, "/live", "")
	tk.Same(t, "at first", []any{e, status}, []any{liveEstimate{}, 200})
	call(http.MethodPost, "/events", `{"keys":["a","b","c"]}`)
	call(http.MethodPost, "/events", `{"keys":["c"]}`)
	for body, want := range map[string]int{
		`{"unit":["a"]}`: 400, `{}`: 400, `{"keys":[],"unit":[]}`: 400, `{"keys":["d",null]}`: 400, `{"keys":["\ud800"]}`: 400,
		`{"keys":["d","` + strings.Repeat("k", 201) + `"]}`: 413, `{"keys":[` + strings.Repeat(`"d",`, maxKeysAtOnce) + `"d"]}`: 413,
	} {
		_, status := call(http.MethodPost, "/events", body)
		tk.Same(t, fmt.Sprintf("%.30s", body), status, want)
	}
	// With f1 = 2 and f2 = 1 in 4, Chao1 adds (3/4)·4/2, and the coverage is 1 - (2/4)(6/8).
	e, _ = call(http.MethodGet, "/live", "")
	tk.Same(t, "estimate", []float64{float64(e.Size), e.Richness.Value}, []float64{4, 4.5})
	tk.Near(t, "discovery", *e.Discovery, 0.375)

	small := &liveCount{most: 2}
	tk.Same(t, "units", tk.Must(small.add(strings.NewReader(`{"unit":["a","b","a"]}`))), liveEstimate{Size: 1, Observed: 2})
	tk.Fails(t, tk.Err(small.add(strings.NewReader(`{"unit":[]}`))), unseen.ErrLimit, "full")
}
