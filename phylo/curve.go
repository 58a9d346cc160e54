package phylo

import (
	"context"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/curve"
	"github.com/unseen/unseen/rarefaction"
)

// At is the PD expected in a sample of another size m. If the branches seen k
// times have the length R_k, and [ChaoPD] finds R0 unseen, it is
//
//	m ≤ n:  PD - Σ R_k C(n-k, m)/C(n, m)
//	m > n:  PD + R0 (1 - (n R0/(n R0 + R1))^(m-n))
//
// Between whole sizes below n it is interpolated linearly, and past twice the
// sample it warns. The estimate has no interval; [BySize] gives one.
//
// See Chao and Colwell (2017), Table 2.
func At(t *Tree, s unseen.Survey, size float64, opt *Options) (unseen.Estimate, error) {
	if err := check.Size(size); err != nil {
		return unseen.Estimate{}, err
	}
	a, _, err := analyse(t, s, opt)
	if err != nil {
		return unseen.Estimate{}, err
	}
	return a.Diversity(0, size), nil
}

// BySize is rarefaction.BySize with [At] for the diversity, and bands from the
// bootstrap tree. The coverage is that of the species, not weighted by length.
//
// See Chao and Colwell (2017), section 6.3.
func BySize(ctx context.Context, t *Tree, s unseen.Survey, opt *Options) (rarefaction.Curve, error) {
	return newCurve(ctx, t, s, opt, curve.BySize)
}

// ByCoverage is rarefaction.ByCoverage with [At] for the diversity, and bands
// from the bootstrap tree. The coverage is that of the species.
//
// See Chao and Colwell (2017), section 6.3.
func ByCoverage(ctx context.Context, t *Tree, s unseen.Survey, opt *Options) (rarefaction.Curve, error) {
	return newCurve(ctx, t, s, opt, curve.ByCoverage)
}

func newCurve(ctx context.Context, t *Tree, s unseen.Survey, opt *Options, where curve.Chooser) (rarefaction.Curve, error) {
	a, _, err := analyse(t, s, opt)
	if err != nil {
		return rarefaction.Curve{}, err
	}
	points, err := a.Curve(ctx, where)
	if err != nil {
		return rarefaction.Curve{}, err
	}
	return rarefaction.Curve{Kind: a.Kind, Measure: rarefaction.PD, Points: toPoints(points)}, nil
}
