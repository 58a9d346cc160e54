package phylo_test

import (
	"os"
	"strings"
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/phylo"
)

func TestSmallTrees(t *testing.T) {
	for name, want := range map[string]struct{ tree, note string }{
		"posterior-sample.t":       {"((A:0.02,B:0.02):0.02,C:0.02);", "has 3 trees"},
		"two-taxa-blocks.nex":      {tree: "((a:1,b:1):1,c:9);"},
		"two-trees-blocks.nex":     {tree: "(a:1,b:9);"},
		"taxa-in-data-block.nex":   {tree: "(a:1,b:2);"},
		"translate-case.nex":       {tree: "(Parus:1,Sitta:2);"},
		"one-branch-no-length.nwk": {"(((A:1,B:1):1,C:2)k__Bacteria:0,D:3);", "k__Bacteria"},
	} {
		tree := read(tk.ReadSmall(name))
		tk.Same(t, name, written(tree), want.tree+"\n")
		tk.Noted(t, tree.Notes(), want.note)
		tk.Same(t, name+" has notes", len(tree.Notes()) > 0, want.note != "")
	}
	tk.Fails(t, tk.Err(phylo.ReadNewick(strings.NewReader("((A:1,B:1),(C:1,D:1));"))), unseen.ErrInvalid, "no branch length")
}

func totalLength(tree *phylo.Tree) float64 {
	return tk.Must(phylo.Faith(tree, tk.Must(unseen.NewUnitSurvey([][]string{tree.Tips()})), nil)).Value
}

func TestTreesInArchives(t *testing.T) {
	tree := read(tk.ReadSmall("tree.qza"))
	tk.Same(t, "tips and length", []float64{float64(len(tree.Tips())), totalLength(tree)}, []float64{3, 5})
	for text, word := range map[string]string{tk.ReadSmall("table.qza"): "table.Read", tk.ReadSmall("tree.qza")[:200]: "cut short", tk.Zipped("a", ""): "unpack"} {
		tk.Fails(t, tk.Err(phylo.ReadNewick(strings.NewReader(text))), unseen.ErrInvalid, word)
	}
	tree = read(string(tk.Must(os.ReadFile(tk.External(t, "inputs/fasttree.qza")))))
	tk.Same(t, "tips", len(tree.Tips()), 20)
	tk.Within(t, "length", totalLength(tree), 4.229053803, 1e-9)
}

func TestTaxaOfAMatrix(t *testing.T) {
	for _, block := range []string{
		"dimensions ntax=2 nchar=4; matrix a A(CG) T\nA 'b c' {AG}C[x]GT;",
		"dimensions ntax=2 nchar=4; format gap=–; matrix a A––T 'b c' ACGT;",       // a state of several bytes
		"dimensions ntax=2 nchar=4; format gap=\x96; matrix a ACG\x96 'b c' ACGT;", // the same dash in Windows-1252
		"dimensions ntax=2 nchar=4; format datatype=mixed(dna:1-2,standard:3-4) interleave=yes; matrix\na AC\n'b c' AG\n\na AC\n'b c' AG\n;",
	} {
		tk.Same(t, block, read("#NEXUS begin data; "+block+" end; begin trees; tree t=(2:1,1:1); end;").Tips(), []string{"b c", "a"})
	}
}

// Where rows do not have the declared length, names cannot be told from states, so
// the tips keep their labels.
func TestMatrixWithRowsOfTheWrongLength(t *testing.T) {
	for _, rows := range []string{"a AC\nbob ACGT", "a ACGTAA\nb ACG", "a AC GT AA\nb A C G T"} {
		tree := read("#NEXUS begin data; dimensions ntax=2 nchar=4; matrix " + rows + "; end; begin trees; tree t=(2:1,1:1); end;")
		tk.Same(t, rows, tree.Tips(), []string{"2", "1"})
	}
}

func TestReadTrees(t *testing.T) {
	depths := func(text string) (all []float64, last error) {
		for tree, err := range phylo.ReadTrees(strings.NewReader(text), nil) {
			if last = err; err == nil {
				all = append(all, tree.Depth())
			}
		}
		return all, last
	}
	tk.Same(t, "a chain", tk.Must(depths(tk.ReadSmall("posterior-sample.t"))), []float64{0.04, 2, 2})
	tk.Same(t, "Newick", tk.Must(depths("(A:1,'b;':1);[;]\n(it's:2,B:1);\n")), []float64{1, 2})
	got, err := depths("(A:1,B:1);\n(A:1,B:1); (A:1,B);\n(A:1,B:1);")
	tk.Same(t, "the trees before an error", got, []float64{1, 1})
	tk.Fails(t, err, unseen.ErrInvalid, "line 2, column 17")
	tk.Fails(t, tk.Err(depths(" ")), unseen.ErrInvalid, "a tree")
	for tree, err := range phylo.ReadTrees(strings.NewReader("(A:1,B:1);(("), nil) {
		tk.Same(t, "the first", tk.Must(tree, err).Depth(), 1)
		break
	}
}

func FuzzReadTrees(f *testing.F) {
	for _, name := range []string{"posterior-sample.t", "two-taxa-blocks.nex", "two-trees-blocks.nex", "taxa-in-data-block.nex", "tree.qza"} {
		f.Add(tk.ReadSmall(name))
	}
	f.Fuzz(func(t *testing.T, text string) {
		for tree, err := range phylo.ReadTrees(strings.NewReader(text), nil) {
			if tk.Accepted(t, err) {
				tk.Same(t, "tree read back", written(read(written(tree))), written(tree))
			}
		}
	})
}
