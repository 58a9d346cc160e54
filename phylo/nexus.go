package phylo

import (
	"strconv"
	"strings"

	"github.com/unseen/unseen"
	"github.com/unseen/unseen/internal/quote"
)

// nexus reports whether the text is a NEXUS file, and if so moves to the start
// of its first tree.
func (p *parser) nexus() bool {
	if p.peek() != '#' || !strings.EqualFold(p.text[p.at:p.wordEnd(true)], "#nexus") {
		return false
	}
	p.word(true)
	var block string
	var taxa []string
	for p.peek() != end {
		switch command := strings.ToLower(p.word(true)); {
		case command == "begin":
			block = strings.ToLower(p.word(true))
		case block == "taxa" && command == "taxlabels":
			taxa = p.taxa()
		case block == "trees" && command == "translate":
			p.translation()
		case block == "trees" && (command == "tree" || command == "utree"):
			if !p.skipTo('=') {
				p.unexpected(`"=" before the tree`)
			}
			if p.translate == nil {
				p.translate = byNumber(taxa)
			}
			return true
		}
		p.skipTo(';')
	}
	p.failAt(p.at, unseen.ErrInvalid, "this NEXUS file has no TREE command in a TREES block")
	return true
}

// skipTo passes over the tokens of a command up to c, and over c.
func (p *parser) skipTo(c byte) bool {
	for !p.take(c) {
		if next := p.peek(); next == end || next == ';' {
			return false
		}
		before := p.at
		if p.word(true); p.at == before {
			p.at++
		}
	}
	return true
}

func (p *parser) taxa() (names []string) {
	for name := p.word(false); name != "" && len(names) < maxNodes; name = p.word(false) {
		names = append(names, name)
	}
	return names
}

// byNumber is the translation that holds without a table: a tip may be the
// number of a taxon, unless some taxon has that number for its name.
func byNumber(taxa []string) map[string]string {
	translate := make(map[string]string)
	for i, name := range taxa {
		translate[strconv.Itoa(i+1)] = name
	}
	for _, name := range taxa {
		delete(translate, name)
	}
	return translate
}

func (p *parser) translation() {
	p.translate = make(map[string]string)
	for more := true; more && p.peek() != ';'; more = p.take(',') {
		at, key, name := p.at, p.word(false), p.word(false)
		if name == "" {
			p.unexpected("a key and a name in the TRANSLATE table")
		}
		if _, again := p.translate[key]; again {
			p.failAt(at, unseen.ErrInvalid, "the TRANSLATE table has the key %s twice", quote.Text(key))
		}
		p.translate[key] = name
	}
	if p.peek() != ';' {
		p.unexpected(`"," or ";" in the TRANSLATE table (a name with spaces needs quotes)`)
	}
}
