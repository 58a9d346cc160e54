// Package bootstrap is the resampling engine behind every simulated standard
// error in this library, and gives statistics of your own the same treatment.
//
// [Statistic] is the short way: a function of a sample in, an estimate with an
// interval out. [Run] is the engine itself, and [Assemblage] the estimated
// community that replicates are drawn from.
//
// Each replicate has a random stream of its own, derived from the seed and its
// number. So the same seed gives the same result with any number of workers,
// and more replicates extend the ones before. Between processors, the last
// bits of a result may differ.
package bootstrap
