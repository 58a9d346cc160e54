package phylo_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
	"github.com/unseen/unseen/phylo"
)

func read(text string) *phylo.Tree { return tk.Must(phylo.ReadNewick(strings.NewReader(text))) }

func written(tree *phylo.Tree) string {
	var b strings.Builder
	return tk.Must(&b, tree.WriteNewick(&b)).String()
}

func TestTreesAsProgramsWriteThem(t *testing.T) {
	const plain = "((A:1,B:2):0.5,C:3);"
	utf16 := tk.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain))
	for text, want := range map[string]string{
		"\ufeff" + plain:  plain,
		tk.Gzipped(plain): plain,
		utf16:             plain,
		"( ( A : 1 ,\r\n\tB:2.0e0)\r:5E-1,\nC:+3 ) ;\n\n":                          plain,
		"[&R] ((A[&r={1,2}]:[x]1,B:2[&&NHX:S=it's [nested]]):.5[100],'C':3);[end]": plain,
		`(("A":1,B:2):0.5,C:3):0.0;`:                                               plain,
		"((A:1,B:2)0.985.6:0.5,C:3)root:7;":                                        "((A:1,B:2)0.985.6:0.5,C:3)root:7;",
		"(((A:1):1)95/100:1,B:0,C:-0,D:1);":                                        "(((A:1):1)95/100:1,B:0,C:0,D:1);",
		"('a (b), [c]:d;':1,'e''f':1,g'h:1,caf\xe9:1);":                            "('a (b), [c]:d;':1,'e''f':1,'g''h':1,café:1);",
		"A:2;": "A:2;",
		"#NEXUS\n[a; comment]\nBEGIN DATA; MATRIX 'x;y' AC(GT); END;\nBegin Trees;\n Translate\n 1 A,\n 2 'B',\n 3 C\n ;\n" +
			"tree * STATE_0 [&lnP=-1] = [&R] ((1:1,2:2):0.5,3:3);\ntree two = (1:9,2:9);\nEnd;": plain,
		"#nexus begin taxa; dimensions ntax=3; taxlabels A B C; end; begin trees; tree t=((1:1,B:2):0.5,3:3); end;": plain,
		"#NEXUS begin trees; translate 1 A, 2 B,; utree 'a=b'=(1:1,2:1)2; end;":                                     "(A:1,B:1)2;",
	} {
		tk.Same(t, fmt.Sprintf("%q", text), written(read(text)), want+"\n")
	}
	tk.Same(t, "tips", read(plain).Tips(), []string{"A", "B", "C"})
	tk.Same(t, "depth", read("((A:1,B:3):0.5,C:3):9;").Depth(), 3.5)
}

func TestBadTrees(t *testing.T) {
	for text, words := range map[string][]string{
		"":                            {"line 1, column 1", "a tree"},
		"(A:1,\r\n B:1":               {"line 2, column 5", "end of the file"},
		"(é:1,B:1));":                 {"line 1, column 10", `")"`},
		"(A:1,B:1)":                   {`";"`},
		"(A:1,B:1);(A:1,B:1);":        {"one tree"},
		"(Homo sapiens:1,B:1);":       {"column 7", "quotes"},
		"(A:1,'B:1);":                 {"column 6", "quote"},
		"(A:1[,B:1);":                 {"column 5", "comment"},
		"(A:1,:1);":                   {"name of a tip"},
		"(A:1,B:1,\rA:2);":            {"line 2, column 1", `"A"`},
		"(A:1,B);":                    {`"B" has no branch length`},
		"(((A:1,B:1)x,D:1):1,C:1);":   {`"x" above "A"`},
		"((A,B),C);":                  {"no branch lengths", `"A"`},
		"(A:1,B:);":                   {`"B"`, "not a finite number"},
		"(A:NaN,B:1);":                {`"A"`, "NaN"},
		"(A:1e999,B:1);":              {`"A"`, "1e999"},
		"(A:0x1p2,B:1);":              {`"A"`},
		"(A:1,B:-0.1);":               {`"B"`, "NegativeAsZero"},
		"#NEXUS begin data; end;":     {"no TREE"},
		tk.Gzipped("(A:1,B:1);")[:20]: {"damaged"},
		"#NEXUS begin trees; translate 1 A, 1 B; tree t=(1:1);": {"twice"},
	} {
		tk.Fails(t, tk.Err(phylo.ReadNewick(strings.NewReader(text))), unseen.ErrInvalid, words...)
	}
	tk.Fails(t, tk.Err(phylo.ReadNewick(nil)), unseen.ErrInvalid)
	tree := tk.Must(phylo.ReadNewickWith(strings.NewReader("(A:1,B:-0.1);"), &phylo.ReadOptions{NegativeAsZero: true}))
	tk.Same(t, "tree", written(tree), "(A:1,B:0);\n")
}

func TestSizeLimit(t *testing.T) {
	bomb := strings.Repeat(tk.Gzipped(strings.Repeat(" ", 1<<20)), 300)
	tk.Fails(t, tk.Err(phylo.ReadNewick(strings.NewReader(bomb))), unseen.ErrLimit, "decompression")
	first := tk.Gzipped("#NEXUS begin trees; tree one = (é:1,B:2); tree two = ")
	tk.Same(t, "first tree of a huge file", written(read(first+bomb)), "(é:1,B:2);\n")
}

func TestNodeLimit(t *testing.T) {
	many := strings.Repeat("(", 20_000_000)
	tk.Fails(t, tk.Err(phylo.ReadNewick(strings.NewReader(many))), unseen.ErrLimit, "nodes")
	tk.Same(t, "tips", read("(A:1["+many+"],'(,':1);").Tips(), []string{"A", "(,"})
}

func ladder(tips int) string {
	var b strings.Builder
	b.WriteString(strings.Repeat("(", tips-1) + tk.Name(0) + ":1")
	for i := 1; i < tips; i++ {
		b.WriteString("," + tk.Name(i) + ":1):1")
	}
	return b.String() + ";\n"
}

func TestLadderOfAMillionTips(t *testing.T) {
	text := ladder(1_000_000)
	tree := read(text)
	tk.Same(t, "PD", tk.Must(phylo.Faith(tree, tk.Survey([]int64{1, 1}, 0), nil)).Value, 1_000_000)
	if written(tree) != text {
		t.Error("the ladder is written differently")
	}
}

func FuzzReadNewick(f *testing.F) {
	f.Add("((A:1,'b ''c':2e-1)95:0.5[&x],C:3):0;")
	f.Add("#NEXUS begin taxa; taxlabels A B; end; begin trees; translate 1 A, 2 B; tree t = [&R] (1:1,2:1); end;")
	f.Fuzz(func(t *testing.T, text string) {
		tree, err := phylo.ReadNewick(strings.NewReader(text))
		if !tk.Accepted(t, err) {
			return
		}
		back := read(written(tree))
		tk.Same(t, "tree read back", written(back), written(tree))
		tk.Same(t, "tips", back.Tips(), tree.Tips())
		all := tk.Must(unseen.NewUnitSurvey([][]string{tree.Tips(), tree.Tips()[:1]}))
		tk.Sound(t, tk.Must(phylo.At(tree, all, 3, nil)))
	})
}

// randomTree joins random pairs, and writes lengths as tree builders do.
func randomTree(tips int) string {
	rng := tk.Rand(1)
	names := rng.Perm(tips)
	var b strings.Builder
	var write func(names []int)
	write = func(names []int) {
		if len(names) == 1 {
			b.WriteString(tk.Name(names[0]))
		} else {
			cut := 1 + rng.IntN(len(names)-1)
			b.WriteByte('(')
			write(names[:cut])
			b.WriteByte(',')
			write(names[cut:])
			b.WriteByte(')')
		}
		fmt.Fprintf(&b, ":%.8f", rng.Float64())
	}
	write(names)
	return b.String() + ";"
}

func BenchmarkReadMillionTips(b *testing.B) {
	text := randomTree(1_000_000)
	b.ReportAllocs()
	for b.Loop() {
		read(text)
	}
}
