package server

import (
	"net/http"
	"strings"
	"testing"
)

func TestAdviceNamesThePagesLabels(t *testing.T) {
	g := newGlossary(optionFields())
	for text, want := range map[string]string{
		"If column 3 is a weight, set target_weight to 3.":     "If column 3 is a weight, set “Target weight” to 3.",
		"If it is a grid, set source_as to grid.":              "If it is a grid, set “Read the source as” to “A grid”.",
		"The picture has no mass. Set mass to dark.":           "The picture has no mass. Set “Mass in pictures” to “Dark pixels”.",
		"Moved (align is center). Lower max_points to 9.":      "Moved (“Alignment” is “Center both”). Lower “Most points” to 9.",
		`source_weight.csv: set it to 0 in "my source_weight"`: "",
	} {
		if got := g.reword(text); got != want && (want != "" || got != text) {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestARefusedFormNamesItsLabels(t *testing.T) {
	api := startAPI(t)
	reply := api.post("/api/v1/runs", []string{"source@a.csv=age,count\n1,2\n", "target@b.csv=age,frequency\n1,2\n"}, "Accept", "text/html")
	expectOnPage(t, api.expect(reply, http.StatusBadRequest), "name it in “Target weight”", ">Target weight</label>", `id="options" open`)
	reply = api.post("/api/v1/runs", []string{"from=" + api.solve("example=bakeries").ID, "target_weight=nothing"}, "Accept", "text/html")
	expectOnPage(t, api.expect(reply, http.StatusBadRequest), `“Target weight” names "nothing"`)
}

func TestARunsAdviceCanBeFollowedOnItsPage(t *testing.T) {
	api := startAPI(t)
	parts := []string{"source@a.csv=x,weight\n0,3\n1,1\n", "target@b.csv=x,size\n0,1\n2,1\n", "wait=true"}
	visit := func(more ...string) (run runBody, asOwner apiReply) {
		reply := api.expect(api.post("/api/v1/runs", append(more, parts...)), http.StatusCreated)
		run = decodeReply[runBody](api, reply)
		cookie, _, _ := strings.Cut(reply.header.Get("Set-Cookie"), ";")
		return run, api.send(http.MethodGet, "/runs/"+run.ID, nil, "Cookie", cookie)
	}
	run, page := visit()
	expectOnPage(t, page, "“Target coordinates” or “Target weight”", `for="again-target_weight">Target weight<`, `!name="source_weight"`,
		"set “Imbalance penalty (rho)”", `for="again-rho">Imbalance penalty (rho)<`)
	expectOnPage(t, api.get("/runs/"+run.ID), `Column "size" is not used.`, "!Target weight", "!target_weight", `name="rho"`)

	_, page = visit("swap=true")
	expectOnPage(t, page, "or “Source weight”", `for="again-target_weight">Source weight<`)
	expectOnPage(t, api.get("/runs/"+api.solve(depots()...).ID), `!name="rho"`)
}
