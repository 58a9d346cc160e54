package shared

import "math/bits"

// A subset of the communities is a bit mask, and a table over all subsets is a
// slice indexed by it.

// A pattern says in which communities a shared species is a singleton, and in
// which a doubleton. The bounds read nothing else of it.
type pattern struct {
	ones, twos uint32
}

func (p *pattern) mark(community int, count int64) {
	switch count {
	case 1:
		p.ones |= 1 << community
	case 2:
		p.twos |= 1 << community
	}
}

// patterns groups the shared species: species[i] of them have kinds[i].
type patterns struct {
	kinds   []pattern
	species []float64
}

func (o overlap) pattern(species int) (p pattern) {
	for j := range o.counts {
		p.mark(j, o.counts[j][species])
	}
	return p
}

func (o overlap) patterns() patterns {
	kinds, species := group(len(o.counts[0]), o.pattern)
	return patterns{kinds, species}
}

// group counts the items that share a key. Groups are in the order of their
// first items, which the order of the communities does not change.
func group[Key comparable](items int, keyOf func(item int) Key) (keys []Key, sizes []float64) {
	index := make(map[Key]int)
	for item := range items {
		key := keyOf(item)
		i, seen := index[key]
		if !seen {
			i, index[key] = len(keys), len(keys)
			keys, sizes = append(keys, key), append(sizes, 0)
		}
		sizes[i]++
	}
	return keys, sizes
}

// throughout counts, for each subset of n communities, the species that are
// singletons in all of it, and those that are doubletons in all of it.
func (p patterns) throughout(n int) (f1, f2 []float64) {
	f1, f2 = make([]float64, 1<<n), make([]float64, 1<<n)
	for i, kind := range p.kinds {
		f1[kind.ones] += p.species[i]
		f2[kind.twos] += p.species[i]
	}
	sumSupersets(f1)
	sumSupersets(f2)
	return f1, f2
}

// sumSupersets replaces each entry with the sum over its supersets, in N·2^N
// steps for N communities.
func sumSupersets(table []float64) { sumAlong(table, 0, 1) }

// sumSubsets replaces each entry with the sum over its subsets.
func sumSubsets(table []float64) { sumAlong(table, 1, 0) }

func sumAlong(table []float64, to, from int) {
	for bit := 1; bit < len(table); bit *= 2 {
		for block := 0; block < len(table); block += 2 * bit {
			dst := table[block+to*bit:][:bit]
			for i, x := range table[block+from*bit:][:bit] {
				dst[i] += x
			}
		}
	}
}

// members appends the communities of a subset.
func members(list []int, subset uint) []int {
	for ; subset != 0; subset &= subset - 1 {
		list = append(list, bits.TrailingZeros(subset))
	}
	return list
}
