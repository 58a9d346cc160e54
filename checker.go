package unseen

import (
	"fmt"
	"math"
	"unicode/utf8"

	"golang.org/x/exp/constraints"

	"github.com/unseen/unseen/internal/quote"
	"github.com/unseen/unseen/internal/tally"
)

var errTotal = fmt.Errorf("%w: the counts add up to more than %d", ErrLimit, int64(math.MaxInt64))

// A checker checks counts on their way into a Sample or a Survey.
type checker struct {
	kind  Kind
	units int64
	total int64
}

func (c *checker) start() error {
	if c.kind == Incidence && c.units < 0 {
		return fmt.Errorf("%w: the number of units, %d, is negative", ErrInvalid, c.units)
	}
	return nil
}

// add checks that so many species can each have the count.
func (c *checker) add(count, species int64) error {
	switch {
	case count < 0:
		return fmt.Errorf("%w: the count %d is negative", ErrInvalid, count)
	case species < 0:
		return fmt.Errorf("%w: the number of species, %d, is negative", ErrInvalid, species)
	case species == 0:
		return nil
	case c.kind == Incidence && count > c.units:
		return fmt.Errorf("%w: a species cannot be in %d of %d units; are these abundances?", ErrInvalid, count, c.units)
	case count > (math.MaxInt64-c.total)/species:
		return errTotal
	}
	c.total += count * species
	return nil
}

// addCount checks one species' count, which may be a uint64 past int64.
func addCount[T constraints.Integer](c *checker, count T) error {
	if count > 0 && int64(count) < 0 {
		return errTotal
	}
	return c.add(int64(count), 1)
}

func (c *checker) storedUnits() int64 {
	if c.kind == Abundance {
		return tally.Abundance
	}
	return c.units
}

// checkName refuses the names that JSON would change, and the empty one.
func checkName(name string) error {
	if name == "" {
		return fmt.Errorf("%w: a species has an empty name", ErrInvalid)
	}
	if !utf8.ValidString(name) {
		return fmt.Errorf("%w: the name %s is not UTF-8", ErrInvalid, quote.Text(name))
	}
	return nil
}
