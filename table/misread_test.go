package table_test

import (
	"testing"

	"github.com/unseen/unseen"
	tk "github.com/unseen/unseen/internal/dev/testkit"
)

// Each of these could be read without complaint, as the wrong counts.
func TestLookalikesAreRefused(t *testing.T) {
	for text, word := range map[string]string{
		"plot\tspecies\tplace\tn\nA\tx\t\"Big Wood\t1\nB\ty\tWood\t1\nC\tz\tpipe 6\"\t1\n": "rows of their own",
		"plot,species,note,n\nA,x,\",1\nB,y,\",2\n":                                        "rows of their own",
		"plot,species,present\nA,x,TRUE\nA,y,FALSE\n":                                      "Options.Presence",
		"plot,species,status\nA,x,present\nA,y,absent\n":                                   "Options.Presence",
		"OTU,Sample,Abundance,Species\nasv1,A,3,casei\n":                                   "Options.SpeciesColumn",
		"No.,Species,A\n1,x,5\n2,y,7\n":                                                    "number the rows",
		"X,plot,x\n1,A,5\n2,B,7\n3,C,1\n,Total,13\n":                                       "number the rows",
		"species,A,B\nSite,1,2\nx,1,2\n":                                                   "second header",
		"species,A,B\nT,12,10\nx,1,2\n":                                                    "ReadIncidenceCounts",
		"site,plot,x\nN,a,1\n,b,2\n":                                                       "fill down",
	} {
		tk.Fails(t, tk.Err(read(text, options{})), unseen.ErrInvalid, word)
	}
	for _, header := range []string{"Depth (cm)", "Depth_m", "Depth..m.", "Elevation [ft]", "Lat", "pH", "No. of species", "Block"} {
		tk.Fails(t, tk.Err(read("plot,"+header+",x\nA,30,1\n", options{})), unseen.ErrInvalid, header, "Options.Exclude")
	}
}

func TestLookalikesAreRead(t *testing.T) {
	for _, c := range []struct {
		text string
		opt  options
		want cells
	}{
		{"species,Area C,Day 1\nx,1,2\n", options{}, cells{"Area C": {"x": 1}, "Day 1": {"x": 2}}},
		{"A,species\n1,x\n2,y\n", options{Keep: []string{"A"}}, cells{"A": {"x": 1, "y": 2}}},
		{"site,point,species\nN,a,x\nN,b,x\n", options{}, cells{"a": {"x": 1}, "b": {"x": 1}}},
		{"OTU,Sample,Abundance,Genus,Species\nasv1,A,3,L,casei\nasv2,A,1,L,NA\n", options{SpeciesColumn: "OTU"}, cells{"A": {"asv1": 3, "asv2": 1}}},
		{
			"Plot,Genus,Species,Count\nA,Quercus,alba,1\nA,Salix,alba,2\nA,Salix,Salix alba,4\nA,Pica,pica,1\n", options{},
			cells{"A": {"Quercus alba": 1, "Salix alba": 6, "Pica pica": 1}},
		},
	} {
		tk.Same(t, c.text, cellsOf(tk.Must(read(c.text, c.opt))), c.want)
	}
	for text, opt := range map[string]options{
		"plot,species,present\nA,x,TRUE\nB,y,N\n":                                                  {CountColumn: "present", Presence: true},
		"eventID,scientificName,individualCount,occurrenceStatus\nA,x,NA,present\nB,y,NA,absent\n": {},
	} {
		got := tk.Must(read(text, opt))
		tk.Same(t, text, tk.Must(got.Incidence()).String(), "1 species, 1 incidences in 2 units")
		tk.Fails(t, tk.Err(got.Abundance()), unseen.ErrKind)
	}
}
