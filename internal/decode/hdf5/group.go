package hdf5

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/unseen/unseen/internal/decode/text"
)

// The types of the messages in an object header.
const (
	dataspaceMessage    = 0x01
	linkInfoMessage     = 0x02
	datatypeMessage     = 0x03
	externalMessage     = 0x07
	layoutMessage       = 0x08
	filtersMessage      = 0x0b
	continuationMessage = 0x10
	symbolTableMessage  = 0x11
)

// messages holds an object's messages by their type.
type messages [symbolTableMessage + 1]*fields

// header reads a version 1 object header, with its continuations.
func (w *walk) header(address uint64) (m messages) {
	prefix := w.at(address, 16, "an object header")
	if version := prefix.uint(1); version == 'O' {
		w.fail(Unsupported("version 2 object headers"))
	} else if version != 1 {
		w.fail(damaged("there is no object header at byte %d", address))
	}
	prefix.bytes(1)
	left := prefix.uint(2)
	prefix.bytes(4)
	blocks := []*fields{w.at(address+16, prefix.uint(4), "an object header")}
	for len(blocks) > 0 && left > 0 && w.err == nil {
		block := blocks[0]
		if len(block.rest) < 8 {
			blocks = blocks[1:]
			continue
		}
		left--
		kind, size, flags := block.uint(2), block.uint(2), block.uint(4)
		body := &fields{w, block.bytes(size), "a message of an object header"}
		switch {
		case kind == continuationMessage:
			blocks = append(blocks, w.at(body.uint(8), body.uint(8), "an object header"))
		case kind >= uint64(len(m)):
		case flags&2 != 0:
			w.fail(Unsupported("shared messages, such as named datatypes"))
		default:
			m[kind] = body
		}
	}
	return m
}

// leaves visits in order the children at the bottom of a version 1 B-tree, each
// with the key before it. Levels must fall, from one below above.
func (w *walk) leaves(address, keySize, above uint64, visit func(key *fields, child uint64)) {
	const what = "a B-tree node"
	head := w.tagged("TREE", address, 24, what)
	head.bytes(1)
	level, entries := head.uint(1), head.uint(2)
	if level >= above {
		w.fail(damaged("its addresses form a loop, through %s at byte %d", what, address))
	}
	node := w.at(address+24, entries*(keySize+8), what)
	for ; entries > 0 && w.err == nil; entries-- {
		key, child := &fields{w, node.bytes(keySize), what}, node.uint(8)
		if level == 0 {
			visit(key, child)
		} else {
			w.leaves(child, keySize, level, visit)
		}
	}
}

// anyLevel is above the level of every B-tree node.
const anyLevel = 256

// member finds the header of a group's member.
func (w *walk) member(group uint64, name string) (address uint64, found bool) {
	m := w.header(group)
	table := m[symbolTableMessage]
	if table == nil {
		if m[linkInfoMessage] != nil {
			w.fail(Unsupported("groups without a symbol table"))
		}
		return 0, false
	}
	tree := table.uint(8)
	heap := w.tagged("HEAP", table.uint(8), 32, "a local heap")
	heap.bytes(4)
	size := heap.uint(8)
	heap.bytes(8)
	names, wanted := w.at(heap.uint(8), size, "a local heap").rest, []byte(name+"\x00")
	w.leaves(tree, 8, anyLevel, func(_ *fields, child uint64) {
		const what, entrySize = "a symbol table", 40
		head := w.tagged("SNOD", child, 8, what)
		head.bytes(2)
		for entries := w.at(child+8, head.uint(2)*entrySize, what); len(entries.rest) > 0; entries.bytes(20) {
			offset, header, cache := entries.uint(8), entries.uint(8), entries.uint(4)
			if offset < uint64(len(names)) && bytes.HasPrefix(names[offset:], wanted) {
				if address, found = header, true; cache == 2 {
					w.fail(Unsupported("symbolic links"))
				}
			}
		}
	})
	return address, found
}

// ErrNotFound is the error for a path that the file does not have.
var ErrNotFound = text.Invalid("this HDF5 file lacks a dataset")

// find follows a path such as "sample/ids" from the root group.
func (f *File) find(path string) (uint64, error) {
	address := f.root
	for name := range strings.SplitSeq(path, "/") {
		var found bool
		w := f.walk()
		if address, found = w.member(address, name); w.err != nil {
			return 0, w.err
		}
		if !found {
			return 0, fmt.Errorf("%w, %s", ErrNotFound, path)
		}
	}
	return address, nil
}
