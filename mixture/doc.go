// Package mixture estimates richness by fitting a mixture of Poisson laws to the
// counts of the rare species. It takes abundance data only.
//
// The Chao estimator is a lower bound, and these aim at the richness itself. That
// costs precision, because a few very rare species can explain the singletons about
// as well as very many of them. Of the three, prefer [Penalized]. [Unconditional]
// can be far too high, and the interval of [CompoundGamma] is too narrow.
// docs/choosing.md compares them with the other estimators.
//
// # The model
//
// Of the D species seen, d were seen at most Options.Cutoff times. Their counts are
// fitted by zero-truncated laws with the rates λ, from 0.001 up, and the weights π.
// As in the papers, the likelihood ℓ is not truncated at the cut-off. The odds that
// such a species was missed are θ = Σ π/(e^λ - 1), and the estimate is
//
//	D + dθ
//
// Each method maximises ℓ - γθ, with a penalty γ of its own that depends on θ. Where
// several θ agree with their penalty, the smallest is taken. One solver serves all
// three, and returns only when no rate could raise the penalised likelihood, so the
// result never depends on a starting point or a number of iterations.
//
// A sample with no singletons gives D, with a warning, and no mixture.
//
// # Intervals
//
// The limits are percentiles of a parametric bootstrap. A replicate draws the counts
// of all d(1 + θ) rare species from the fit, so that the number seen varies too. If
// the fit, or the replicate at the upper limit, has weight on the lowest rate, then
// that rate and not the data has set the limit, and the estimate warns. It also warns if it
// lies outside the middle 95% of its own replicates, which shows that the fit is poor.
//
// # Sources
//
// The three methods are compared in Durot, C., Huet, S., Koladjo, F. and Robin, S.
// (2015). Nonparametric species richness estimation under convexity constraint.
// Environmetrics 26, 502–513. The solver is the constrained Newton method of Wang, Y.
// (2007), Journal of the Royal Statistical Society B 69, 185–198.
package mixture
