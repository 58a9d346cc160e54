package infer

// Delta accumulates the delta-method variance of a total Ŝ = D + u under a
// multinomial model: Σ g² f - (Σ g f)²/Ŝ, over classes of f species each, where
// g = ∂Ŝ/∂f.
//
// It works with h = ∂u/∂f = g - 1, so that D cancels on paper and a few unseen
// species among billions keep their digits.
type Delta struct {
	sum, squares float64
}

// Add adds a class of f species with the derivative h.
func (d *Delta) Add(f, h float64) {
	d.sum += f * h
	d.squares += f * h * h
}

// Variance is that of observed + missed.
func (d *Delta) Variance(observed, missed float64) float64 {
	if observed == 0 {
		return 0
	}
	return max(0, d.squares+(missed*(observed+2*d.sum)-d.sum*d.sum)/(observed+missed))
}
