package phylo

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/decode/archive"
	"github.com/unseen/unseen/internal/decode/text"
	"github.com/unseen/unseen/internal/quote"
)

const (
	maxBytes  = 256 << 20 // of one tree, or of one command of a NEXUS file
	maxNodes  = 20_000_000
	maxLength = 1e100 // keeps sums and squares of lengths finite
)

// ReadOptions adjust [ReadNewickWith] and [ReadTrees].
type ReadOptions struct {
	// NegativeAsZero reads negative branch lengths, which neighbour joining
	// gives, as 0.
	NegativeAsZero bool
}

// ReadNewick reads a file with one Newick tree, the first tree of a NEXUS file, or
// a QIIME 2 archive of a tree. The file may be compressed with gzip, and be in
// UTF-8, UTF-16 or Windows-1252. [Tree.Notes] says what was passed over.
//
// Labels may be quoted, and are kept as written, underscores too. Comments and
// annotations in square brackets are passed over. A node may have any number of
// children. Every tip needs a name of its own, and every node but the top a
// length that is finite and not negative. One inner child of the top node may lack
// a length, as in Greengenes, and then has the length 0.
//
// An error gives the line and the column. A tree that does not end within
// 256 MiB after decompression, or has over 20 million nodes, is unseen.ErrLimit.
func ReadNewick(r io.Reader) (*Tree, error) { return ReadNewickWith(r, nil) }

// ReadNewickWith is [ReadNewick] with options.
func ReadNewickWith(r io.Reader, opt *ReadOptions) (*Tree, error) {
	p, err := newParser(r, maxBytes, opt)
	if err != nil {
		return nil, err
	}
	p.seekTree(true)
	tree := p.newick()
	if !p.isNexus && p.seekTree(false) {
		p.unexpected("the end of the file after the tree's semicolon (a Newick file must hold one tree; read several with ReadTrees)")
	}
	if p.err != nil {
		return nil, p.err
	}
	trees := 1
	for p.isNexus && p.seekTree(false) {
		trees++
	}
	if count := strconv.Itoa(trees); trees > 1 || p.err != nil {
		if p.err != nil { // the rest is damaged, or too long to count
			count = "at least " + count
		}
		tree.notes = append(tree.notes, fmt.Sprintf("the file has %s trees, and only the first was read; the first tree of an MCMC chain is its arbitrary start, "+
			"so use a summary tree, or read them all with ReadTrees", count))
	}
	return tree, nil
}

// ReadTrees yields each tree of a file in turn, such as the posterior sample of
// MrBayes or BEAST, or a file of bootstrap trees. It reads the formats of
// [ReadNewick], and holds one tree in memory at a time, so the file may be of any
// length. Discard the burn-in of a chain yourself.
//
// After an error nothing more is yielded. A file with no tree is
// unseen.ErrInvalid. The reader is used up, so range over the result only once.
func ReadTrees(r io.Reader, opt *ReadOptions) iter.Seq2[*Tree, error] {
	return func(yield func(*Tree, error) bool) {
		p, err := newParser(r, math.MaxInt64, opt)
		if err != nil {
			yield(nil, err)
			return
		}
		for more := p.seekTree(true); more; more = p.seekTree(false) {
			if tree := p.newick(); p.err == nil && !yield(tree, nil) {
				return
			}
		}
		if p.err != nil {
			yield(nil, p.err)
		}
	}
}

// newParser opens a file, of which at most limit bytes are read.
func newParser(r io.Reader, limit int64, opt *ReadOptions) (*parser, error) {
	inPlace := archive.InPlace(r)
	plain, err := text.Unzip(r, limit)
	if err != nil {
		return nil, err
	}
	if head, _ := plain.Peek(4); archive.Is(head) {
		if plain, err = openArtifact(inPlace, plain); err != nil {
			return nil, err
		}
	}
	return &parser{scanner: scanner{input: text.Decoded(plain), line: 1, column: 1}, ReadOptions: check.Options(opt)}, nil
}

// openArtifact finds the tree in a QIIME 2 archive.
func openArtifact(inPlace *io.SectionReader, stream io.Reader) (*bufio.Reader, error) {
	a, err := archive.Open(inPlace, stream, maxBytes)
	if err != nil {
		return nil, err
	}
	switch artifact, err := a.Artifact(); {
	case err != nil:
		return nil, err
	case artifact == nil:
		return nil, text.Invalid("this zip archive is not one of QIIME 2; unpack it, and read the tree in it")
	case !strings.HasPrefix(artifact.Type, "Phylogeny["):
		return nil, text.Invalid("this QIIME 2 archive holds %s, not a Phylogeny; read a FeatureTable with table.Read", quote.Text(artifact.Type))
	default:
		return a.Open(artifact.File("tree.nwk"))
	}
}

// seekTree moves to the start of the next tree, if there is one. The file must
// have a first.
func (p *parser) seekTree(first bool) bool {
	if p.advance() && first && p.peek() == '#' && strings.EqualFold(p.text[p.at:p.wordEnd(true)], "#nexus") {
		p.word(true)
		p.isNexus = true
	}
	if !p.isNexus {
		if first && p.peek() == end {
			p.unexpected("a tree")
		}
		return p.peek() != end
	}
	for ; p.peek() != end; p.advance() {
		if p.command() {
			return p.err == nil
		}
	}
	if first {
		p.failAt(p.at, unseen.ErrInvalid, "this NEXUS file has no TREE command in a TREES block")
	}
	return false
}
