// Package rarefaction estimates the diversity that a sample would have shown
// at another size or another coverage, so that sites sampled with unequal
// effort can be compared.
//
// [Compare] does that in one call. [BySize] and [ByCoverage] give whole curves
// with bands, [Diversity] a single point, and [Asymptote] the curve's limit.
//
// Diversity is a Hill number, an effective number of species. Order 0 is
// richness, order 1 the exponential of Shannon's entropy, and order 2 the
// inverse of Simpson's concentration. The higher the order, the less rare
// species matter and the better it can be estimated.
//
// Every function takes abundance or incidence data; a size is then a number of
// individuals or of sampling units. A sample that is empty or has size 1 is
// unseen.ErrUndefined. The formulas use the notation of package unseen.
//
// The source is Chao, A. and Colwell, R. K. (2017), Thirty years of progeny
// from Chao's inequality, SORT 41, 3–54, section 3. Orders 1 and 2 are due to
// Chao and others (2014), Ecological Monographs 84, 45–67.
package rarefaction
