package unseen

import (
	"fmt"

	"github.com/unseen/unseen/internal/quote"
)

// Kind says what the counts of a sample count. In JSON it is its name.
type Kind int

const (
	// Abundance data count the individuals of each species.
	Abundance Kind = iota
	// Incidence data count the sampling units (plots, traps, visits) in which
	// each species was found.
	Incidence
)

// String returns "abundance" or "incidence".
func (k Kind) String() string {
	switch k {
	case Abundance:
		return "abundance"
	case Incidence:
		return "incidence"
	}
	return fmt.Sprintf("Kind(%d)", int(k))
}

// MarshalText returns the kind's name.
func (k Kind) MarshalText() ([]byte, error) {
	if k != Abundance && k != Incidence {
		return nil, fmt.Errorf("%w: %v is neither Abundance nor Incidence", ErrInvalid, k)
	}
	return []byte(k.String()), nil
}

// UnmarshalText reads "abundance" or "incidence".
func (k *Kind) UnmarshalText(text []byte) error {
	for _, kind := range []Kind{Abundance, Incidence} {
		if string(text) == kind.String() {
			*k = kind
			return nil
		}
	}
	return fmt.Errorf("%w: kind %s is neither abundance nor incidence", ErrInvalid, quote.Text(string(text)))
}
