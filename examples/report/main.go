// Report analyses tables of species counts: how complete each site's sample is,
// how many species it missed, and how the sites compare.
//
//	go run ./examples/report [flags] [file ...]
//
// With no file it analyses the birds of Barrington Tops. Each file gives one
// site or more. Run it with -help for the flags.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/unseen/unseen/internal/quote"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	// A second interrupt, or one while a file is read, then ends the program.
	context.AfterFunc(ctx, stop)
	status := io.Discard
	if info, err := os.Stderr.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
		status = os.Stderr
	}
	err := run(ctx, os.Args[1:], os.Stdout, &progress{w: status})
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "report:", quote.Printable(asFlags(err.Error())))
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out io.Writer, p *progress) error {
	c, err := parseFlags(args, out)
	if errors.Is(err, flag.ErrHelp) {
		return nil
	}
	if err != nil {
		return err
	}
	r, err := analyse(ctx, c, p)
	if err == nil && c.figures != "" {
		err = drawFigures(ctx, c, r, p)
	}
	if p.clear(); err != nil {
		return err
	}
	return writers[c.format](out, r)
}

// progress keeps one line of a terminal up to date.
type progress struct {
	w    io.Writer
	last string
}

func (p *progress) show(what string, done, total int64) {
	text := fmt.Sprintf("%s: %d MB", what, done>>20)
	if total > 0 {
		text = fmt.Sprintf("%s: %d%%", what, 100*done/total)
	}
	if text = quote.Printable(text); text != p.last {
		p.clear()
		p.last = text
		fmt.Fprint(p.w, text)
	}
}

func (p *progress) clear() {
	if p.last != "" {
		fmt.Fprint(p.w, "\r", strings.Repeat(" ", len(p.last)), "\r")
	}
	p.last = ""
}
