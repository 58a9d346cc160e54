package phylo

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/unseen/unseen"
)

// WriteNewick writes the tree as one line of Newick, with its inner labels but
// without comments. [ReadNewick] reads it back the same, to the last bit.
func (t *Tree) WriteNewick(w io.Writer) error {
	if err := t.check(); err != nil {
		return err
	}
	if w == nil {
		return fmt.Errorf("%w: the writer is nil", unseen.ErrInvalid)
	}
	var out []byte
	for node := range t.parent {
		if !t.isTip(node) {
			out = append(out, '(')
			continue
		}
		// Close every node that ends at this tip.
		next := int32(noNode)
		if node+1 < len(t.parent) {
			next = t.parent[node+1]
		}
		out = t.appendNode(out, int32(node))
		for above := t.parent[node]; above != next; above = t.parent[above] {
			out = t.appendNode(append(out, ')'), above)
		}
		out = append(out, ',')
	}
	if _, err := w.Write(append(out[:len(out)-1], ";\n"...)); err != nil {
		return fmt.Errorf("%w: writing the tree: %w", unseen.ErrInvalid, err)
	}
	return nil
}

func (t *Tree) appendNode(out []byte, node int32) []byte {
	label := t.label[node]
	special := func(r rune) bool { return r <= ' ' || r == '\ufeff' || strings.ContainsRune(`()[],:;'"#`, r) }
	if strings.ContainsFunc(label, special) {
		label = "'" + strings.ReplaceAll(label, "'", "''") + "'"
	}
	out = append(out, label...)
	if node == 0 && t.length[0] == 0 && len(t.parent) > 1 {
		return out
	}
	return strconv.AppendFloat(append(out, ':'), t.length[node], 'g', -1, 64)
}

func (t *Tree) check() error {
	if t == nil || len(t.parent) == 0 {
		return fmt.Errorf("%w: the tree is nil or empty; make one with ReadNewick", unseen.ErrInvalid)
	}
	return nil
}
