package server

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"earthmover/server/internal/browser"
)

// With its surplus left, North sends 20 to Ash and 30 to Cedar, and South 30 to Birch, for 310.
const surplusTableau = ",Ash,Birch,Cedar,Supply\nNorth,2,3,4,50\nSouth,6,5,9,70\nDemand,20,30,30,\n"

// Only North reaches Ash, and it has 5 too few.
const infeasibleTableau = ",Ash,Birch,Supply\nNorth,2,3,15\nSouth,x,5,70\nDemand,20,30,\n"

func TestRunPageListsTheShipmentsAndWhatIsLeft(t *testing.T) {
	api := startAPI(t)
	for name, c := range map[string]struct{ parts, pieces []string }{
		"surplus": {[]string{"cost_matrix@t.csv=" + surplusTableau, "totals=leave"},
			[]string{"NorthCedar304120", "Total80310", "North5002", "South70400", "40 of 120 stays, at 1 depot.", "Nobody", "!data-doubt"}},
		"shortage": {[]string{"cost_matrix@t.csv=,A,B,C,Supply\nNorth,2,3,9,20\nSouth,4,2,8,20\nDemand,20,20,40,\n", "totals=leave"},
			[]string{"Total4080", "Everything is shipped.", "40 in all, at 1 destination.", "C40040"}},
		"gains": {[]string{"cost_matrix@t.csv=Profit,A,B,C,Supply\nP,9,4,7,30\nQ,3,8,5,20\nDemand,10,25,15,\n", "maximize=true"},
			[]string{"Unit gain", "PA10990", "Total50375", "Upper bound", "!Unit cost"}},
		"the example of surplus":    {[]string{"example=surplus"}, []string{"Total4,00047,580", "2,000 of 6,000 stays", "!data-doubt"}},
		"the example of assignment": {[]string{"example=assignment"}, []string{"Total4244.2", "Swimmer E and Swimmer F.", "!data-doubt"}},
	} {
		t.Run(name, func(t *testing.T) {
			api := api.in(t)
			expectOnPage(t, api.get("/runs/"+api.solve(c.parts...).ID), c.pieces...)
		})
	}
}

func TestRunPageShowsALongListPageByPage(t *testing.T) {
	api := startAPI(t)
	routes := "cost_matrix@routes.csv=from,to,cost\n"
	for i := range 1250 {
		routes += fmt.Sprintf("Depot %d.,Shop %[1]d.,%d\n", i, 1+i%2)
	}
	path := "/runs/" + api.solve(routes, "totals=leave").ID
	first := api.get(path)
	expectOnPage(t, first, "1 to 100 of 1,250", "Total1,2501,875", "Shop 99.", "!Shop 100.", "!list-previous")
	if len(first.body) > 60_000 {
		t.Errorf("the page has %d bytes", len(first.body))
	}
	expectOnPage(t, api.get(path+"?page=999"), "1,201 to 1,250 of 1,250", "Shop 1249.", "!list-next")
	expectOnPage(t, api.get(path+"?find=SHOP+77"), "11 of 1,250 shipments.", "Total of these1117")
	expectOnPage(t, api.get(path+"?sort=-rate"), "Shop 199.", "!Shop 0.")
	expectOnPage(t, api.get(path+"?find=<b>&sort=up&group=7&page=-1"), "No shipment has “<b>”", "Total of these00")
}

func TestADoubtStandsBesideEveryHeadline(t *testing.T) {
	api := startAPI(t)
	path := "/runs/" + api.solve("cost_matrix@t.csv="+surplusTableau).ID
	for _, suffix := range []string{"", "/embed"} {
		expectOnPage(t, api.get(path+suffix), "data-doubt", "150%", `name="totals" value="leave"`, `og:description" content="Check this: `, "!Proved optimal")
	}
}

func TestARefusedTryOffersItsWayOut(t *testing.T) {
	api := startAPI(t)
	run := api.solve("cost_matrix@t.csv="+infeasibleTableau, "totals=leave", "move=0.5")
	refused := api.expect(api.post("/api/v1/runs", []string{"from=" + run.ID, "move="}, "Accept", "text/html"), http.StatusBadRequest)
	expectOnPage(t, refused, "Ash", `name="from" value="`+run.ID, `name="move" value="0.9"`)
}

func TestViewerTakesTheWayOutOfADoubtAndFiltersTheList(t *testing.T) {
	api := startAPI(t)
	page := openRun(t, api, api.solve("cost_matrix@t.csv="+surplusTableau), "?t=0", browser.Phone)
	page.CheckFitsWidth()
	page.Click("[data-doubt] button")
	page.WaitForText("[data-status=optimal]", "310 in all")
	page.Fill("[name=find]", "north")
	page.WaitForText("[data-shipments] tfoot", "Total of these\t50\t\t160")
	page.Click("[name=group][value=target]")
	page.WaitForText("[data-shipments] .group", "Ash")
	page.WaitUntil(`location.search.includes("find=north&group=target")`)
	page.CheckFitsWidth()
	page.CheckAccessibility()
}

func pasteCells(page *browser.Page, table string) {
	browser.Eval[bool](page, fmt.Sprintf(`((clipboardData) => {
		clipboardData.setData("text/plain", %q);
		return document.body.dispatchEvent(new ClipboardEvent("paste", {bubbles: true, clipboardData}));
	})(new DataTransfer())`, strings.NewReplacer(",", "\t", "\n", "\r\n").Replace(table)))
}

func TestHomeRecognizesPastedCostsAndLeavesTheSurplus(t *testing.T) {
	page := openHome(t)
	pasteCells(page, "Profit"+strings.Replace(surplusTableau, "Demand", "Orders", 1))
	page.WaitForText("#matrix-top .doubt", "gains")
	page.Click("#matrix-top .doubt button")
	page.WaitForText("#start", "Find the best plan")
	page.Click("#matrix-top .remove")

	pasteCells(page, surplusTableau)
	page.WaitForText("#matrix-top .count", "2 rows by 3 columns")
	page.Click("#start")
	page.WaitForText("[data-status=optimal]", "310 in all")
}

func TestHomeOffersTheWayOutOfAnInfeasibleProblem(t *testing.T) {
	page := openHome(t)
	page.ExpectConsoleError("status of 400")
	page.Upload("#target", fileOnDisk(t, "rates.csv", infeasibleTableau))
	page.WaitForText("#matrix-top .count", "2 rows by 2 columns")
	page.Click("#start")
	page.Click(".notice.bad button")
	page.WaitForText("[data-status=optimal]", "ship 45 units")
}

func TestHomeTakesBothSidesFromOneFile(t *testing.T) {
	page := openHome(t)
	page.Upload("#source", fileOnDisk(t, "places.csv", "depot,x,y,supply,,shop,x,y,demand\nNorth,0,3,50,,Ash,4,6,10\nSouth,0,0,50,,Birch,0,-1,20\n"))
	page.WaitForText("#target-slot .notes", "demand")
	page.Click("#start")
	page.WaitForText("[data-status=optimal]", "70 in all")
}

func TestHomeReadsABareBlockAsATableauWhenAsked(t *testing.T) {
	page := openHome(t)
	page.Upload("#cost_matrix", fileOnDisk(t, "block.csv", "9,4,7,30\n3,8,5,20\n10,25,15,50\n"))
	page.Click("#matrix-top .doubt button")
	page.WaitForText("#matrix-top .count", "2 rows by 3 columns")
	page.Click("#start")
	page.WaitForText("[data-status=optimal]", "215 in all")
}
