// Package chart draws the library's results with gonum/plot.
//
// [DiversityBySize], [CoverageBySize] and [DiversityByCoverage] are the three
// standard figures of rarefaction and extrapolation, for curves of species or of
// PD. [Estimates] sets estimators side by side, and [ConvexFit] shows a convex
// fit over its data. Each returns a plot that you can restyle before [Save] or
// [Write] renders it as SVG, PNG or PDF.
//
// The colours are those of Okabe and Ito, which readers with colour blindness
// can tell apart. There are seven, and they repeat after that.
package chart
