package server

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"earthmover/solve"

	"github.com/xuri/excelize/v2"
)

// Two mills and three towns. The cheapest plan for these margins costs 425, and the dearest 610.
const millRates = ",Ash,Birch,Cedar,Supply\nLeeds,8,6,10,35\nYork,9,12,7,25\nDemand,20,25,15,\n"

// costTable writes a table of costs as a file, with each pair of texts after it replaced.
func costTable(text string, replace ...string) string {
	return "cost_matrix@rates.csv=" + strings.NewReplacer(replace...).Replace(text)
}

// The mills hold 90 for orders of 60, or only 30.
var (
	millSurplus  = costTable(millRates, ",35\n", ",50\n", ",25\n", ",40\n")
	millShortage = costTable(millRates, ",35\n", ",20\n", ",25\n", ",10\n")
)

// workbookOf returns an .xlsx file with one sheet.
func workbookOf(t *testing.T, rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	for k, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", k+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestShippingProblemsGiveTheirBill(t *testing.T) {
	const leave, degree = "totals=leave", 6371.0088 * math.Pi / 180
	solverSheet := workbookOf(t,
		[]any{nil, "Ash", "Birch", "Cedar", "Supply"}, []any{"Leeds", 8, 6, 10, 35}, []any{"York", 9, 12, 7, 25}, []any{"Demand", 20, 25, 15}, nil,
		[]any{"Plan", "Ash", "Birch", "Cedar", "Sent"}, []any{"Leeds", 0, 0, 0, 0}, []any{"York", 0, 0, 0, 0}, []any{"Received", 0, 0, 0})
	sideBySide := workbookOf(t, []any{"Mills", nil, nil, nil, "Towns"}, []any{"x", "y", "supply", nil, "x", "y", "demand"},
		[]any{0, 0, 20, nil, 3, 4, 20}, []any{50, 0, 10, nil, 56, 8, 10})
	api := startAPI(t)
	for name, c := range map[string]struct {
		parts        []string
		total, moved float64
	}{
		"a surplus":          {[]string{millSurplus, "totals=auto"}, 415, 60},
		"a surplus, scaled":  {[]string{millSurplus, "totals=scale"}, 640, 90},
		"a surplus, swapped": {[]string{millSurplus, "totals=auto", "swap=true"}, 415, 60},
		"a shortage":         {[]string{millShortage, "totals=auto"}, 190, 30},
		"spare capacity on a map": {[]string{"source@a.csv=Depot,Latitude,Longitude,Capacity\nNear,0,0,80\nFar,0,20,30\n",
			"target@b.csv=Shop,Latitude,Longitude,Orders\nOne,0,2,50\nTwo,0,19,5\n", "totals=auto"}, 105 * degree, 55},
		"amounts in the plane":            {[]string{"source@a.csv=x,y,stock\n0,0,9\n", "target@b.csv=x,y,demand\n3,4,2\n", "totals=auto", "cost=auto"}, 10, 2},
		"weights that are no amounts":     {[]string{"source@a.csv=x,y,weight\n0,0,9\n", "target@b.csv=x,y,weight\n3,4,2\n", "totals=auto", "cost=auto"}, 225, 9},
		"a partial match":                 {[]string{"source@a.csv=weight,x,y\n2,0,0\n2,7,0\n2,70,0\n", "target@b.csv=weight,x,y\n2,0,3\n2,7,3\n", leave, "cost=euclidean"}, 12, 4},
		"a share":                         {[]string{onLine("source", "0 2 30 45"), onLine("target", "2 5 70 90"), "move=0.5"}, 13, 2},
		"a share, with negative costs":    {[]string{costRows("-3,-2 -1,-8"), leave, "move=0.5"}, -8, 1},
		"more jobs than workers":          {[]string{costTable(",Wash,Dry,Fold\nAda,7,3,8\nBen,2,6,5\n"), leave}, 5, 2},
		"more workers, some forbidden":    {[]string{costTable(",Wash,Dry\nAda,7,inf\nBen,2,inf\nCal,9,4\n"), leave}, 6, 2},
		"a profit":                        {[]string{costTable("Profit" + millRates), "maximize=true"}, 610, 60},
		"a profit, with a forbidden pair": {[]string{costTable(",Wash,Dry\nAda,7,inf\nBen,20,1\n"), "maximize=true"}, 8, 2},

		"numbered routes":     {[]string{costTable("from,to,cost\n1,1,17\n1,2,25\n2,1,31\n2,2,12\n"), leave}, 29, 2},
		"routes, one missing": {[]string{costTable("origin,destination,miles\nLeeds,Ash,22\nLeeds,Birch,5\nYork,Birch,14\n"), leave}, 36, 2},
		"routes, swapped":     {[]string{costTable("origin,destination,miles\nLeeds,Ash,22\nLeeds,Birch,5\nYork,Birch,14\nYork,Cedar,3\n"), leave, "swap=true"}, 8, 2},
		"routes with gains":   {[]string{costTable("from,to,score\nLeeds,Ash,2\nLeeds,Birch,50\nYork,Birch,14\n"), "maximize=true"}, 16, 2},
		"a GIS's distances":   {[]string{costTable("InputID,TargetID,Distance\n1,1,3.5\n1,2,9\n2,1,8\n2,2,1\n"), leave}, 4.5, 2},
		"routes with their amounts": {[]string{costTable("Mill,Town,Rate\nYork,Cedar,7\nLeeds,Ash,8\nYork,Ash,9\nLeeds,Birch,6\n"),
			"source@a.csv=Mill,Supply\nLeeds,50\nYork,40\n", "target@b.csv=Town,Demand\nAsh,20\nBirch,25\nCedar,15\n", "totals=auto"}, 415, 60},

		"margins under other names":   {[]string{costTable(millRates, "Supply", "On hand", "Demand", "Needed", "15,\n", "15,60\n")}, 425, 60},
		"margins in another language": {[]string{costTable(millRates, "Supply", "Angebot", "Demand", "Bedarf", "15,\n", "15,60\n")}, 425, 60},
		"units in the margins":        {[]string{costTable(millRates, "Supply", "Supply (tons per day)", "Demand", "Demand (tons per day)")}, 425, 60},
		"supply comes first":          {[]string{costTable(",Supply,Ash,Birch,Cedar\nLeeds,35,8,6,10\nYork,25,9,12,7\nDemand,60,20,25,15\n")}, 425, 60},
		"margins above and left":      {[]string{costTable(",,20,25,15\n,,Ash,Birch,Cedar\n35,Leeds,8,6,10\n25,York,9,12,7\n")}, 425, 60},
		"numbered places":             {[]string{costTable("Mills,1,2,3,Supply\n1,8,6,10,35\n2,9,12,7,25\nDemand,20,25,15,60\n")}, 425, 60},
		"numbered columns":            {[]string{costTable("Helper,1,2,3\nAda,7,3,8\nBen,2,6,5\nCal,9,4,6\n")}, 11, 3},
		"numbered rows":               {[]string{costTable("Shift,Wash,Dry,Fold\n1,7,3,8\n2,2,6,5\n3,9,4,6\n")}, 11, 3},
		"zone numbers on both edges":  {[]string{costTable(",510,520,530\n41,7,3,8\n42,2,6,5\n"), leave}, 5, 2},
		"a dot for no route":          {[]string{costTable(". ASH BIRCH CEDAR SUPPLY\nLEEDS 8 6 10 35\nYORK . 12 7 25\nDEMAND 20 25 15 0\n")}, 475, 60},
		"no corner cell":              {[]string{costTable("mill Ash Birch Cedar supply\nLeeds 8 6 10 35\nYork 9 12 7 25\ndemand 20 25 15\n")}, 425, 60},
		"nested JSON":                 {[]string{`cost_matrix@rates.json={"Ada": {"Wash": 7, "Dry": 3, "Fold": 8}, "Ben": {"Wash": 2, "Dry": 6, "Fold": 5}}`, leave}, 5, 2},
		"a sheet for a solver":        {[]string{"cost_matrix@rates.xlsx=" + solverSheet}, 425, 60},
		"both sides in one sheet":     {[]string{"source@a.xlsx=" + sideBySide, "target@a.xlsx=" + sideBySide, "cost=euclidean"}, 200, 30},
		"a table sent as the source":  {[]string{"source@rates.csv=" + millRates}, 425, 60},
		"a table sent as both sides":  {[]string{"source@rates.csv=" + millRates, "target@rates.csv=" + millRates}, 425, 60},
	} {
		t.Run(name, func(t *testing.T) {
			run := api.in(t).solve(c.parts...)
			expectBill(t, run, c.total)
			if float64(run.Results[0].Moved) != c.moved || len(run.Doubts) > 0 {
				t.Errorf("moved %v, want %v; the doubts are %v", run.Results[0].Moved, c.moved, run.Doubts)
			}
			rebuildProof(t, api.in(t), run)
			expectBill(t, api.in(t).solve("from="+run.ID), c.total)
		})
	}
}

func expectBill(t *testing.T, run runBody, total float64) {
	t.Helper()
	result := run.Results[0]
	expectNear(t, "total", result.Total, total, 1e-9)
	expectNear(t, "total_bound", result.TotalBound, total, 1e-9)
	if result.Status != solve.Optimal || result.TotalBound != result.Total && result.TotalBound > result.Total != run.Maximize {
		t.Errorf("%s, with the total %v and its bound %v", result.Status, result.Total, result.TotalBound)
	}
}

func TestPublicShippingProblems(t *testing.T) {
	corpus := os.Getenv("EARTHMOVER_CORPUS")
	if corpus == "" {
		t.Skip("EARTHMOVER_CORPUS does not point at the public files")
	}
	file := func(field, name string) string {
		data, err := os.ReadFile(filepath.Join(corpus, "tables", name))
		if err != nil {
			t.Fatal(err)
		}
		return field + "@" + name + "=" + string(data)
	}
	api := startAPI(t)
	expectBill(t, api.solve(file("cost_matrix", "or_transportation.csv")), 604)
	expectBill(t, api.solve(file("cost_matrix", "id_cost_matrix.csv"), file("source", "id_supply.csv"), file("target", "id_demand.csv"), "totals=auto"), 16873.386)
}
