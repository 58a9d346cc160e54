package design

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
)

// OTUTable is a table like those of amplicon studies, as CSV with species in
// rows. A tenth of its cells, at random, hold a log-normal count.
func OTUTable(rng *rand.Rand, species, units int) []byte {
	text := append(make([]byte, 0, species*(units*21/10+12)+8*units), "species"...)
	for u := range units {
		text = fmt.Appendf(text, ",u%d", u)
	}
	for s := range species {
		text = fmt.Appendf(text, "\notu%d", s)
		for range units {
			var count int64
			if rng.IntN(10) == 0 {
				count = 1 + int64(math.Exp(1.5*rng.NormFloat64()+0.5))
			}
			text = strconv.AppendInt(append(text, ','), count, 10)
		}
	}
	return append(text, '\n')
}
