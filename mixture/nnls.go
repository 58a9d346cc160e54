package mixture

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// nnls finds the x ≥ 0 that brings Σ x_j column_j nearest to the last unit vector, by
// the active-set method of Lawson and Hanson. gonum has no such solver. The columns
// of neighbouring rates are nearly the same, so it works on an orthogonal basis, and
// never on the normal equations.
type nnls struct {
	columns [][]float64
	norms   []float64
	x       []float64
	barred  []bool // in use, or found useless since the last change

	used      []int       // the columns in use, in the order of the basis
	basis     [][]float64 // orthonormal
	triangle  [][]float64 // each used column on the basis
	residual  []float64
	solution  []float64 // for the used columns, without the bound
	available int       // how many vectors of the basis are up to date
}

func resizedAll(vectors [][]float64, n, length int) [][]float64 {
	vectors = slices.Grow(vectors[:0], n)[:n]
	for i := range vectors {
		vectors[i] = resized(vectors[i], length)
	}
	return vectors
}

// reset makes room for the columns, which the caller then fills.
func (s *nnls) reset(rows, columns int) {
	s.columns, s.basis, s.triangle = resizedAll(s.columns, columns, rows), resizedAll(s.basis, columns, rows), resizedAll(s.triangle, columns, columns)
	s.norms, s.x, s.solution, s.residual = resized(s.norms, columns), resized(s.x, columns), resized(s.solution, columns), resized(s.residual, rows)
	s.barred, s.used, s.available = append(s.barred[:0], make([]bool, columns)...), s.used[:0], 0
}

// solve returns x, which is valid until the next reset.
func (s *nnls) solve() []float64 {
	for j, column := range s.columns {
		s.norms[j] = floats.Norm(column, 2)
		floats.Scale(1/s.norms[j], column)
	}
	s.project()
	for range 10 * len(s.columns) {
		best, steepest := -1, 1e-16
		for j, column := range s.columns {
			if s.barred[j] {
				continue
			}
			if slope := floats.Dot(column, s.residual); slope > steepest {
				best, steepest = j, slope
			}
		}
		if best < 0 {
			break
		}
		s.enter(best)
	}
	floats.Div(s.x, s.norms)
	return s.x
}

// enter brings a column into use, and drops those that this makes negative.
func (s *nnls) enter(column int) {
	s.used, s.barred[column] = append(s.used, column), true
	if last := len(s.used) - 1; !s.project() || !(s.solution[last] > 0) { // only rounding made it look useful
		s.used, s.available = s.used[:last], min(s.available, last)
		s.project()
		return
	}
	for {
		step, leaving := 1.0, -1
		for i, j := range s.used {
			if z := s.solution[i]; z <= 0 && s.x[j] <= step*(s.x[j]-z) {
				step, leaving = s.x[j]/max(s.x[j]-z, math.SmallestNonzeroFloat64), i
			}
		}
		for i, j := range s.used {
			s.x[j] = max(0, (1-step)*s.x[j]+step*s.solution[i])
		}
		if leaving < 0 {
			return
		}
		j := s.used[leaving]
		s.x[j], s.barred[j], s.used, s.available = 0, false, slices.Delete(s.used, leaving, leaving+1), leaving
		s.project()
	}
}

// project solves the problem on the used columns without the bound. It is false if
// they are not independent.
func (s *nnls) project() bool {
	for i := s.available; i < len(s.used); i++ {
		q, r := s.basis[i], s.triangle[i]
		copy(q, s.columns[s.used[i]])
		clear(r)
		for range 2 { // once would leave too much of a nearly parallel column
			s.orthogonalise(q, i, r)
		}
		if r[i] = math.Sqrt(floats.Dot(q, q)); r[i] < 1e-14 {
			return false
		}
		floats.Scale(1/r[i], q)
	}
	n := len(s.used)
	s.available = n
	clear(s.residual)
	clear(s.solution)
	s.residual[len(s.residual)-1] = 1
	s.orthogonalise(s.residual, n, s.solution)
	for i := n - 1; i >= 0; i-- {
		s.solution[i] /= s.triangle[i][i]
		floats.AddScaled(s.solution[:i], -s.solution[i], s.triangle[i][:i])
	}
	return true
}

// orthogonalise takes from v its parts along the first n vectors of the basis, and
// adds their lengths to parts.
func (s *nnls) orthogonalise(v []float64, n int, parts []float64) {
	for i, q := range s.basis[:n] {
		part := floats.Dot(q, v)
		floats.AddScaled(v, -part, q)
		parts[i] += part
	}
}
