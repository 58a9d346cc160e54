// Package convex estimates richness from abundance data by assuming only that
// the distribution of the species' counts is convex: the number of species seen
// k times falls with k, ever more slowly, from k = 0 on. That needs no cutoff
// and no tuning.
//
// [ConvexLSE] fits the distribution. [Bootstrap], which the paper recommends,
// and [PlugIn] give its richness an interval; [Empirical] is a quick form
// without the fit. [Check] tests the assumption.
//
// # When to prefer it to Chao1
//
// Chao1 is a lower bound, and in an uneven community its interval can lie wholly
// below the truth, the more surely the larger the sample. Prefer this package
// when you want a point estimate with a two-sided interval, the frequencies
// fall as described, and coverage is not very low. The method extends the line
// through f2 and f1 to f0, so it never estimates more than 2 f1 unseen species.
// For hyperdiverse samples of mostly singletons, that is below Chao1.
//
// # Where convexity fails
//
// The data can show that the counts from 1 up are convex, but say nothing of
// the count 0. Where fewer species are unseen than convexity implies, the paper
// (section 6.7) found the estimates too high and the standard errors unchanged.
// A small departure did little harm. A large one gave a bias of 11%, and with
// 5,000 species the intervals then always lay above the truth.
//
// Incidence data are unseen.ErrKind. A sample that is empty or has one
// individual is unseen.ErrUndefined. Intervals are clipped so that
// Observed ≤ Lower ≤ Value ≤ Upper. The formulas use the notation of package
// unseen.
//
// The source is Durot, C., Huet, S., Koladjo, F. and Robin, S. (2015),
// Nonparametric species richness estimation under convexity constraint,
// Environmetrics 26, 502–513.
package convex
