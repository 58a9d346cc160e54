package phylo

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/check"
	"github.com/unseen/unseen/internal/decode/text"
	"github.com/unseen/unseen/internal/quote"
)

const (
	maxBytes  = 256 << 20
	maxNodes  = 20_000_000
	maxLength = 1e100 // keeps sums and squares of lengths finite
)

// ReadOptions adjust [ReadNewickWith].
type ReadOptions struct {
	// NegativeAsZero reads negative branch lengths, which neighbour joining
	// gives, as 0.
	NegativeAsZero bool
}

// ReadNewick reads a file with one Newick tree, or the first tree of a NEXUS
// file with its TRANSLATE table. The file may be compressed with gzip, and be in
// UTF-8, UTF-16 or Windows-1252.
//
// Labels may be quoted, and are kept as written, underscores too. Comments and
// annotations in square brackets are passed over. A node may have any number of
// children. Every tip needs a name of its own, and every node but the top a
// length that is finite and not negative.
//
// An error gives the line and the column. A tree that does not end within
// 256 MiB after decompression, or has over 20 million nodes, is unseen.ErrLimit.
func ReadNewick(r io.Reader) (*Tree, error) { return ReadNewickWith(r, nil) }

// ReadNewickWith is [ReadNewick] with options.
func ReadNewickWith(r io.Reader, opt *ReadOptions) (*Tree, error) {
	plain, err := text.Unzip(r, maxBytes)
	if err != nil {
		return nil, err
	}
	// A NEXUS file of many trees can be of any size, so stop at the first.
	decoded := text.Decoded(plain)
	head, _ := decoded.Peek(64)
	mayStop := bytes.HasPrefix(bytes.ToLower(bytes.TrimSpace(head)), []byte("#nexus"))
	var data []byte
	for size := int64(1 << 20); mayStop; size *= 4 {
		more, err := io.ReadAll(io.LimitReader(decoded, size))
		if data = append(data, more...); err != nil || int64(len(more)) < size {
			break
		}
		// Cut after a semicolon, so that no character is cut in two.
		if tree, err := parse(data[:bytes.LastIndexByte(data, ';')+1], opt); err == nil {
			return tree, nil
		}
	}
	if data, err = io.ReadAll(io.MultiReader(bytes.NewReader(data), decoded)); err != nil {
		return nil, err
	}
	return parse(data, opt)
}

func parse(data []byte, opt *ReadOptions) (*Tree, error) {
	data, _ = text.UTF8(data)
	p := parser{scanner: scanner{text: string(data)}, ReadOptions: check.Options(opt), tree: new(Tree)}
	isNexus := p.nexus()
	p.newick()
	if !isNexus && p.peek() != end {
		p.unexpected("the end of the file after the tree's semicolon (a Newick file must hold one tree)")
	}
	if p.err == nil {
		if tip := p.tree.index(p.tips); tip != noNode {
			p.failAt(int(p.offsets[tip]), unseen.ErrInvalid, "a second tip is named %s", quote.Text(p.tree.label[tip]))
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.tree, nil
}

type parser struct {
	scanner
	ReadOptions
	translate map[string]string
	tree      *Tree
	offsets   []int32 // where each node starts in the text
	tips      int
	lengths   int   // how many nodes have one
	bare      int32 // the first node that lacks one, or 0
}

// newick reads a tree and its semicolon. It keeps its place in the tree's own
// parent links, not on the stack, since a tree may be a million nodes deep.
func (p *parser) newick() {
	if p.peek() == end {
		p.unexpected("a tree")
	}
	p.limitNodes()
	p.reserve()
	node := p.open(noNode)
	for p.err == nil {
		for p.take('(') {
			node = p.open(node)
		}
		p.finish(node)
		for node > 0 && p.take(')') {
			node = p.tree.parent[node]
			p.finish(node)
		}
		if node == 0 {
			break
		}
		if !p.take(',') {
			p.unexpected(`"," or ")" (a label with spaces needs quotes)`)
		}
		node = p.open(p.tree.parent[node])
	}
	if !p.take(';') {
		p.unexpected(`";" at the end of the tree`)
	}
	if p.bare > 0 || p.lengths == 0 && len(p.offsets) == 1 {
		whole := ""
		if p.lengths == 0 {
			whole = "the tree has no branch lengths, which PD needs: "
		}
		p.failNode(p.bare, unseen.ErrInvalid, whole+"%s has no branch length")
	}
}

// limitNodes refuses too many nodes before any memory is spent on them.
func (p *parser) limitNodes() {
	if text := p.text[p.at:]; strings.Count(text, "(")+strings.Count(text, ",") < maxNodes {
		return
	}
	// Some of those may be in comments, in quotes, or past the tree's end.
	for ahead, nodes := p.scanner, 1; ahead.peek() != end && !ahead.take(';'); {
		at := ahead.at
		if c := ahead.text[at]; c == '(' || c == ',' {
			nodes++
		} else {
			ahead.word(false)
		}
		if ahead.at = max(ahead.at, at+1); nodes > maxNodes {
			p.failAt(at, unseen.ErrLimit, "the tree has more than %d nodes", maxNodes)
			return
		}
	}
}

// reserve makes room for the nodes, so that the slices do not grow by copying.
func (p *parser) reserve() {
	text, _, _ := strings.Cut(p.text[p.at:], ";")
	n := min(1+strings.Count(text, ":"), maxNodes/4)
	p.tree.parent, p.tree.length, p.tree.label = make([]int32, 0, n), make([]float64, 0, n), make([]string, 0, n)
	p.offsets = make([]int32, 0, n)
}

// open adds a node.
func (p *parser) open(parent int32) int32 {
	t := p.tree
	p.peek() // so that the offset is past any space
	t.parent, t.length, t.label = append(t.parent, parent), append(t.length, 0), append(t.label, "")
	p.offsets = append(p.offsets, int32(p.at))
	return int32(len(t.parent) - 1)
}

// finish reads what follows a node's children: its label and its length.
func (p *parser) finish(node int32) {
	label := p.word(false)
	if p.tree.isTip(int(node)) {
		if name, ok := p.translate[label]; ok {
			label = name
		}
		if p.tips++; label == "" {
			p.unexpected("the name of a tip")
		}
	}
	p.tree.label[node] = label
	if !p.take(':') {
		if p.bare == 0 {
			p.bare = node
		}
		return
	}
	p.peek()
	at, text := p.at, p.word(false)
	length, err := strconv.ParseFloat(text, 64)
	fail := func(sentinel error, problem string) {
		p.failAt(at, sentinel, "%s has the branch length %s, which %s", p.describe(node), quote.Text(text), problem)
	}
	switch {
	case err != nil || math.IsNaN(length) || math.IsInf(length, 0) || strings.ContainsAny(text, "xX_"):
		fail(unseen.ErrInvalid, "is not a finite number")
	case length > maxLength:
		fail(unseen.ErrLimit, fmt.Sprint("is above ", maxLength))
	case length < 0 && node > 0 && !p.NegativeAsZero:
		fail(unseen.ErrInvalid, "is negative; to read it as zero, use ReadNewickWith and set ReadOptions.NegativeAsZero")
	}
	p.tree.length[node] = max(length, 0)
	p.lengths++
}

func (p *parser) failNode(node int32, sentinel error, format string) {
	if p.err == nil {
		p.failAt(int(p.offsets[node]), sentinel, format, p.describe(node))
	}
}

// describe names a node that has been read. Labels of inner nodes are mostly
// support values, so those are named by their first tip as well.
func (p *parser) describe(node int32) string {
	t, tip := p.tree, int(node)
	for !t.isTip(tip) {
		tip++
	}
	switch name := quote.Text(t.label[tip]); {
	case tip == int(node):
		return "the tip " + name
	case t.label[node] != "":
		return "the node " + quote.Text(t.label[node]) + " above " + name
	default:
		return "a node above " + name
	}
}
