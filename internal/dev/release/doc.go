// Package release has only tests. They hold what users rely on from one release
// to the next: stored data, seeded results, the imports, and the manual's code.
package release
