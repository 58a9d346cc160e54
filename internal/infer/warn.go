package infer

import (
	"fmt"
	"slices"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/freq"
)

// Warn adds a warning to e, unless it has that very one already.
func Warn(e *unseen.Estimate, code unseen.WarningCode, message string) {
	if w := (unseen.Warning{Code: code, Message: message}); !slices.Contains(e.Warnings, w) {
		e.Warnings = append(e.Warnings, w)
	}
}

// WarnSingletons warns e if the list of species has no singletons.
func WarnSingletons(e *unseen.Estimate, l *freq.List) {
	if l.F(1) == 0 {
		Warn(e, unseen.WarnNoSingletons, "no species was seen just once, so the data show no sign of unseen species; "+
			"if they were denoised or filtered, that hides the unseen species: use the raw counts, or compare Hill orders 1 and 2 at equal size")
	}
}

// Corrected names the bias-corrected form of a method.
func Corrected(method string) string { return method + " (bias-corrected)" }

// InPopulation limits e, a number of species, to the most that a finite
// population can hold, and returns how many are then missed.
func InPopulation(e *unseen.Estimate, missed, most float64) float64 {
	if e.Value <= most {
		return missed
	}
	if e.Value > most*(1+1e-12) {
		Warn(e, unseen.WarnExceedsPopulation, fmt.Sprintf(
			"the formula gives %.6g species, but at most %.0f can exist, even if every individual not sampled is of a new species; that number is reported instead",
			e.Value, most))
	}
	e.Value, e.Lower, e.Upper = most, most, most
	return most - e.Observed
}
