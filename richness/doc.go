// Package richness estimates how many species one community has, those that
// the sample missed included.
//
// Start with [Chao1] for abundance data and [Chao2] for incidence data. They
// are lower bounds, valid however uneven the community is, and nearly unbiased
// where its rarest species are about equally rare. The other estimators trade
// that guarantee for less bias under assumptions of their own; [All] sets them
// side by side. If the sample is a sizeable part of a finite population, use
// [WithoutReplacement]. [Diagnose] tells when the bound is loose, and
// [CorrectSingletons] is a rough repair for sequence data.
// To compare sites, use package rarefaction instead.
//
// # Intervals
//
// The interval treats ln(Value - Observed) as normal (Chao and Colwell 2017,
// equation 3c), so it never reaches below the observed richness. Where no
// formula is named, the variance is the delta method's: with g_k = ∂Ŝ/∂f_k and
// n held fixed, Σ g_k² f_k - (Σ g_k f_k)²/Ŝ.
//
// Where nothing is estimated unseen, that interval does not exist. Then, with
// e = exp(-k), the variance is Σ f_k (e - e²) - (Σ k e f_k)²/U, Lower is D, and
// Upper is (D + z·SE)/(1 - Σ f_k e/D).
//
// In a finite population of individuals, no value or limit is above
// D + population - n, which is reached if every individual left is of a new
// species. A value that had to be lowered to that has a warning.
//
// A sample that is empty or has size 1, a formula that would divide by zero,
// and a value below the observed richness are unseen.ErrUndefined.
//
// The formulas use the notation of package unseen.
//
// # Sources
//
// Chao, A. and Colwell, R. K. (2017). Thirty years of progeny from Chao's
// inequality. SORT 41, 3–54.
//
// Chao, A., Hwang, W.-H., Chen, Y.-C. and Kuo, C.-Y. (2000). Estimating the
// number of shared species in two communities. Statistica Sinica 10, 227–246.
//
// Chao, A. and Lin, C.-W. (2012). Nonparametric lower bounds for species
// richness and shared species richness under sampling without replacement.
// Biometrics 68, 912–921.
//
// Durot, C., Huet, S., Koladjo, F. and Robin, S. (2015). Nonparametric species
// richness estimation under convexity constraint. Environmetrics 26, 502–513.
package richness
