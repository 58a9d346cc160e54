package mixture

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/unseen/unseen/internal/parallel"
)

// chooseShape fits each shape, and returns the fit that best predicts a species that
// is left out.
func (m method) chooseShape(ctx context.Context, data counts, o Options) (fit, error) {
	fits, risks := make([]fit, len(o.Shapes)), make([]float64, len(o.Shapes))
	err := parallel.Run(ctx, len(fits), o.Bootstrap.Workers, func() parallel.Task {
		return func(i int) (err error) {
			s := newSolver(ctx, family{o.Shapes[i]}, len(data))
			s.load(data, nil)
			if err = s.penalise(m.penalty(data)); err == nil {
				if fits[i] = s.solution(); len(fits) > 1 {
					risks[i], err = s.risk(fits[i], data)
				}
			}
			return err
		}
	}, parallel.Progress{})
	return fits[floats.MinIdx(risks)], err
}

// risk estimates by cross-validation the squared distance of a fit from the truth,
// but for a constant.
func (s *solver) risk(f fit, data counts) (float64, error) {
	h, fewer, d := f.probabilities(len(data)), slices.Clone(data), data.species()
	risk := floats.Dot(h, h)
	for k, species := range data {
		if species == 0 || d == 1 {
			continue
		}
		fewer[k]--
		s.load(fewer, f.components)
		if err := s.solve(f.rho); err != nil {
			return 0, err
		}
		fewer[k] = species
		risk -= 2 * species / d * s.probabilities(k + 1)[k]
	}
	return risk, nil
}
