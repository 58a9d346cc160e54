package infer_test

import (
	"math"
	"testing"

	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/internal/infer"
)

func TestCalibratedRule(t *testing.T) {
	c := tk.Must(infer.NewConfidence(0))
	limits := func(scale infer.Scale, value, truth float64, replicates ...float64) (float64, float64) {
		e := infer.Point("", value, value)
		return c.Bootstrap(&e, replicates, len(replicates), infer.Calibrated(scale, truth), infer.From(0))(c)
	}
	// The logs of 4, 8 and 16 have the mean ln 8 and the standard deviation ln 2.
	spread := math.Pow(2, c.Z)
	lower, upper := limits(infer.LogScale(), 10, 4, 4, 8, 16)
	tk.Near(t, "lower, biased upwards", lower, 10/2/spread)
	tk.Near(t, "upper, biased upwards", upper, 10*spread)
	lower, upper = limits(infer.LogScale(), 10, 24, 4, 8, 16)
	tk.Near(t, "lower, biased downwards", lower, 10/spread)
	tk.Near(t, "upper, biased downwards", upper, 10*3*spread)
	_, upper = limits(infer.LogScale(), 10, 4, 0, 1, 2)
	tk.Near(t, "with a replicate of 0", upper, 10+c.Z)
	// The angles of these are 30°, 45° and 60°.
	lower, upper = limits(infer.AngleScale(), 0.9, 0.5, 0.25, 0.5, 0.75)
	tk.Near(t, "lower angle", math.Asin(math.Sqrt(lower)), math.Asin(math.Sqrt(0.9))-c.Z*math.Pi/12)
	tk.Same(t, "upper does not fold back", upper, 1)
}
