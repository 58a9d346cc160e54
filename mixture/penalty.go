package mixture

import (
	"math"

	"github.com/unseen/unseen/internal/freq"
)

// Dividing each law's probabilities by 1 + ρ·(its odds) turns the penalised
// likelihood into that of a plain mixture, whose maximum is the one under the penalty
// γ = ρd/(1 + ρθ). So each method is a search for the ρ at which γ is its own.

// A penalty is a method's condition on ρ and θ, for one set of counts.
type penalty struct {
	// excess is 0 at a solution, and negative where ρ is too large.
	excess func(rho, odds float64) float64
	// start is where the search begins, and stride its longest step in ln ρ beyond
	// what is known to pass no solution.
	start, stride float64

	nothingUnseen bool // there is no need to fit
	unsolvable    bool // no ρ is a solution
}

// shrinking is a penalty that falls as the odds rise, given the ρ that some odds ask
// for. It can have several solutions. A step in ln ρ of the size of the excess
// never passes the one with the smallest odds.
func shrinking(data counts, rhoFor func(odds float64) float64) penalty {
	var total float64
	for k, f := range data {
		total += float64(k+1) * f
	}
	return penalty{
		excess: func(rho, odds float64) float64 { return math.Log(rhoFor(odds) / rho) },
		// Turing's share of the unseen individuals is below the odds of any fit.
		start: rhoFor(data[0] / total / 2), stride: 0.25,
		nothingUnseen: data[0] == 0,
	}
}

func unconditional(data counts) penalty {
	d := data.species()
	return shrinking(data, func(odds float64) float64 { return 1 / (odds * (2*d*(1+odds) - 1)) })
}

func compound(data counts) penalty {
	d := data.species()
	p := shrinking(data, func(odds float64) float64 { return 1 / (odds * (d - 1)) })
	p.unsolvable = d == 1
	return p
}

// penalized has one solution, since its penalty rises with the odds.
func penalized(data counts) penalty {
	d, f1, f2 := data.species(), freq.Const(data[0]), freq.Const(data[1])
	missed, _ := freq.Chao(1, f1, f2, f1, f2)
	chao := missed.Real / d
	return penalty{
		excess: func(rho, odds float64) float64 { return math.Log(odds / (chao * (1 + rho*d/(1+rho*odds)))) },
		start:  0.1 / d, stride: 4,
		nothingUnseen: missed.Real == 0,
	}
}

// A trial is the excess at one ln ρ.
type trial struct{ at, excess float64 }

// penalise finds the solution with the largest ρ, and leaves it in the solver.
func (s *solver) penalise(p penalty) error {
	if p.unsolvable {
		return s.solve(0)
	}
	var err error
	try := func(at float64) trial {
		if err = s.solve(math.Exp(at)); err != nil {
			return trial{at: at} // which ends the search
		}
		return trial{at, p.excess(s.rho, s.odds())}
	}
	const tolerance = 1e-5
	above := try(math.Log(p.start))
	below := above
	for above.excess > tolerance {
		below, above = above, try(above.at+2)
	}
	// Come down by secant steps, until the excess is no longer negative.
	for last := above; below.excess < -tolerance; {
		if s.rho*s.species < 1e-7 && p.stride > 1 { // the solution has no penalty
			return s.solve(0)
		}
		step := below.excess - p.stride
		if slope := (below.excess - last.excess) / (below.at - last.at); slope < 0 {
			step = min(below.excess, max(step, -below.excess/slope))
		} else if last == below {
			step = below.excess - p.stride/4
		}
		last, above, below = below, below, try(below.at+step)
	}
	if math.Abs(above.excess) > tolerance && below.excess > tolerance {
		root(below, above, tolerance, 1e-6, try)
	}
	return err
}

// root narrows a bracket by the Illinois method, until the excess or the bracket is
// small. The excess is positive at the lower end, and negative at the upper. The point
// returned is the last one tried.
func root(lo, hi trial, tolerance, width float64, try func(float64) trial) float64 {
	for side := 0; ; {
		t := try(lo.at + (hi.at-lo.at)*lo.excess/(lo.excess-hi.excess))
		switch {
		case !(math.Abs(t.excess) > tolerance) || hi.at-lo.at <= width || t.at <= lo.at || t.at >= hi.at:
			return t.at
		case t.excess > 0:
			if lo = t; side > 0 {
				hi.excess /= 2
			}
			side = 1
		default:
			if hi = t; side < 0 {
				lo.excess /= 2
			}
			side = -1
		}
	}
}
