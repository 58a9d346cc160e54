// Package coverage says how complete a sample is, and how much more effort
// would complete it.
//
// Coverage is the share of a community's individuals (or incidences) that
// belong to the species in the sample. One minus coverage is the chance that
// the next individual is of a new species. Unlike richness it can be estimated
// well, which makes it the fair basis for comparing sites.
//
// Every function takes abundance or incidence data, and returns
// unseen.ErrUndefined for a sample that is empty or has size 1. The formulas
// use the notation of package unseen, and a = n f0/(n f0 + f1), which is 0
// where f1 = 0. For an interval, see package rarefaction.
//
// The source is Chao, A. and Colwell, R. K. (2017), Thirty years of progeny
// from Chao's inequality, SORT 41, 3–54.
package coverage
