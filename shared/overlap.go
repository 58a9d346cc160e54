package shared

import (
	"github.com/unseen/unseen"
	"github.com/unseen/unseen/bootstrap"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/freq"
	"github.com/unseen/unseen/internal/infer"
)

// maxCommunities keeps the subsets to about a million.
const maxCommunities = 20

// Options adjust the estimators.
type Options struct {
	// Level is the confidence level of the interval. The default is 0.95.
	Level float64
	// BiasCorrected asks SharedLowerBound and Pairwise for the bias-corrected
	// bound. It suits even communities, and is too low for others.
	BiasCorrected bool
	// Cutoff is the largest count that is rare, for ACE and Homogeneous. The default
	// is 10.
	Cutoff int64
	// Bootstrap controls resampling. Pairwise and Distances do not resample, but use
	// its Workers and Progress.
	Bootstrap bootstrap.Options
}

// settings are checked options.
type settings struct {
	Options
	confidence infer.Confidence
}

func newSettings(opt *Options) (s settings, err error) {
	s.Options = check.Options(opt)
	if s.confidence, err = infer.NewConfidence(s.Level); err != nil {
		return settings{}, err
	}
	if err := check.Resampling(s.Bootstrap.Replicates, s.Bootstrap.Workers); err != nil {
		return settings{}, err
	}
	s.Cutoff, err = check.Cutoff(s.Cutoff)
	return s, err
}

// An overlap is the species seen in every one of some surveys.
type overlap struct {
	settings
	lists  []*freq.List
	counts [][]int64 // by survey, then by shared species in order of name
}

func newOverlap(surveys []unseen.Survey, opt *Options) (o overlap, err error) {
	if o.settings, err = newSettings(opt); err != nil {
		return overlap{}, err
	}
	l, err := lineUpSound(surveys, maxCommunities)
	if err != nil {
		return overlap{}, err
	}
	o.lists, o.counts = l.lists(), l.common()
	return o, nil
}

func (o overlap) observed() float64 { return float64(len(o.counts[0])) }

// warnTotal adds the warnings that every estimated number of shared species
// can get. poorest is the lowest estimated richness of the communities.
func warnTotal(e *unseen.Estimate, poorest float64) {
	if e.Observed == 0 {
		warnNoneShared(e)
	}
	if e.Value > poorest*(1+1e-12) {
		infer.Warn(e, unseen.WarnExceedsRichness, "the estimate is above the estimated richness of the poorest community, "+
			"and the two cannot both be right; report both, and if they are far apart use fewer communities or larger samples")
	}
}

func warnSingletons(e *unseen.Estimate, lists []*freq.List) {
	for _, l := range lists {
		infer.WarnSingletons(e, l)
	}
}

func warnNoneShared(e *unseen.Estimate) {
	infer.Warn(e, unseen.WarnNoSharedSpecies, "no species was seen in every survey, so there is nothing to estimate from; "+
		"check that the surveys spell their names alike")
}

// poorest is the lowest of the communities' Chao estimates.
func poorest(lists []*freq.List) float64 {
	lowest := lists[0].Observed + lists[0].Unseen
	for _, l := range lists[1:] {
		lowest = min(lowest, l.Observed+l.Unseen)
	}
	return lowest
}
