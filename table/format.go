package table

import "slices"

// A format is one kind of file that [Read] takes.
type format struct {
	// recognise looks at the start of the input, and at the options.
	recognise func(*source) bool
	// read fills the source's table.
	read func(*source) error
}

// formats lists the formats in the order in which they are tried. The last one
// takes whatever is left, and says why if it cannot be read.
func formats() []format {
	return []format{
		{isBIOM, readBIOM},
		{isMothur, readMothur},
		{isLong, readLong},
		{func(*source) bool { return true }, readMatrix},
	}
}

// readTable reads the input in the first format that recognises it.
func (s *source) readTable() error {
	if s.Units > 0 {
		return invalid("Options.Units is for frequencies and totals; a table counts its own units, so list the empty ones in it")
	}
	all := formats()
	return all[slices.IndexFunc(all, func(f format) bool { return f.recognise(s) })].read(s)
}
