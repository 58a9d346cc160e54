// Package parallel spreads numbered tasks over goroutines.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
)

const maxWorkers = 1024

// A Task does the work of one number.
type Task func(task int) error

// Progress says whom to tell of the work done, and how to measure it.
type Progress struct {
	Report func(done, total int) // may be nil
	Total  int
	Size   func(task int) int // nil counts each task as 1
}

// Run does tasks 0 to n-1. Each of the workers (GOMAXPROCS for 0) calls
// newWorker once, and the function that it returns for task after task.
//
// Neither newWorker nor progress is called concurrently. A panic comes back as
// an error. Of several tasks' errors, that of the lowest task is returned, so
// the outcome does not depend on timing.
func Run(ctx context.Context, n, workers int, newWorker func() Task, progress Progress) error {
	if err := cmp.Or(check.Context(ctx), check.Workers(workers)); err != nil {
		return err
	}
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	p := &pool{ctx: ctx, tasks: n, progress: progress}
	var group errgroup.Group
	for range min(workers, n, maxWorkers) {
		group.Go(func() error { return p.work(newWorker) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if p.err != nil {
		return p.err
	}
	return ctx.Err()
}

type pool struct {
	ctx      context.Context
	tasks    int
	progress Progress
	next     atomic.Int64

	mu      sync.Mutex
	done    int
	err     error
	errTask int
}

// work takes tasks until none is left. It returns only the context's error;
// others go to fail.
func (p *pool) work(newWorker func() Task) error {
	task, returned := -1, false
	defer func() {
		if cause := recover(); !returned {
			p.fail(task, Panicked(cause))
		}
	}()
	var do Task
	p.locked(func() { do = newWorker() })
	for p.ctx.Err() == nil {
		if task = int(p.next.Add(1)) - 1; task >= p.tasks {
			break
		}
		if err := do(task); err != nil {
			p.fail(task, err)
		} else if p.progress.Report != nil {
			p.locked(func() { p.report(task) })
		}
	}
	returned = true
	return p.ctx.Err()
}

func (p *pool) report(task int) {
	if p.done++; p.progress.Size != nil {
		p.done += p.progress.Size(task) - 1
	}
	p.progress.Report(p.done, p.progress.Total)
}

func (p *pool) locked(f func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	f()
}

// fail stops new tasks from starting. Lower ones have all started already.
func (p *pool) fail(task int, err error) {
	p.next.Store(int64(p.tasks))
	p.locked(func() {
		if p.err == nil || task < p.errTask {
			p.err, p.errTask = err, task
		}
	})
}

// Panicked is the error for a caller's function that panicked with cause.
func Panicked(cause any) error {
	return fmt.Errorf("%w: a function given to the library panicked: %v", unseen.ErrInvalid, cause)
}
