package bootstrap

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/parallel"
)

// A Replicate draws one resample with rng, and writes its statistics to out.
// It must keep neither.
//
// A statistic that it leaves unwritten, or sets to NaN or Inf, has no answer in
// this replicate. An error that wraps unseen.ErrUndefined means that none has.
// Any other error ends the run.
type Replicate func(rng *rand.Rand, out []float64) error

// Run computes so many statistics on each of opt.Replicates resamples, in
// parallel.
//
// Each worker calls newWorker once, and never while another does. The
// Replicate that it returns is used by that worker alone, so it can own scratch
// space.
//
// A panic in newWorker, a Replicate or opt.Progress comes back as an error. If
// ctx ends, Run returns its error. Replicates times statistics may be at most
// 50 million.
func Run(ctx context.Context, statistics int, newWorker func() Replicate, opt *Options) (Result, error) {
	o := check.Options(opt)
	if statistics < 1 || newWorker == nil {
		return Result{}, fmt.Errorf("%w: Run needs at least one statistic, and a newWorker that is not nil", unseen.ErrInvalid)
	}
	n, err := o.replicates(statistics)
	if err != nil {
		return Result{}, err
	}
	values := make([]float64, statistics*n)
	err = parallel.Run(ctx, n, o.Workers, func() parallel.Task {
		var source paddedPCG
		replicate, rng := newWorker(), rand.New(&source.PCG)
		return func(i int) error {
			source.Seed(mix(o.Seed), mix(mix(o.Seed)^mix(uint64(i))))
			return runOne(replicate, rng, values[i*statistics:][:statistics:statistics], i)
		}
	}, parallel.Progress{Report: o.Progress, Total: n})
	if err != nil {
		return Result{}, err
	}
	return collect(values, statistics, n), nil
}

// paddedPCG keeps two workers' generators off the same cache line.
type paddedPCG struct {
	rand.PCG
	_ [112]byte
}

// mix is the SplitMix64 step, which makes neighbouring seeds unrelated.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func runOne(replicate Replicate, rng *rand.Rand, out []float64, number int) error {
	blank(out)
	err := replicate(rng, out)
	if err == nil {
		return nil
	}
	if errors.Is(err, unseen.ErrUndefined) {
		blank(out)
		return nil
	}
	return fmt.Errorf("replicate %d: %w", number+1, withSentinel(err))
}

func blank(out []float64) {
	for i := range out {
		out[i] = math.NaN()
	}
}

// withSentinel makes a caller's own error wrap a sentinel, as all errors do.
func withSentinel(err error) error {
	sentinels := []error{unseen.ErrInvalid, unseen.ErrKind, unseen.ErrUndefined, unseen.ErrLimit}
	if slices.ContainsFunc(sentinels, func(s error) bool { return errors.Is(err, s) }) {
		return err
	}
	return fmt.Errorf("%w: %w", unseen.ErrInvalid, err)
}

// collect regroups by statistic the values that are stored by replicate.
func collect(values []float64, statistics, n int) Result {
	r := Result{Replicates: n, Values: make([][]float64, statistics)}
	all := make([]float64, len(values))
	for s := range r.Values {
		kept := all[s*n:][:0:n]
		for i := range n {
			if v := values[i*statistics+s]; finite(v) {
				kept = append(kept, v)
			}
		}
		r.Values[s] = kept
	}
	return r
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
