package upload

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
)

const (
	lanes    = "Kiel,Metz,8\nKiel,Bern,6\nGraz,Metz,3\nGraz,Linz,4\n"
	laneCost = " [[8 6 -] [3 - 4]]"
	byLanes  = "Kiel|Graz > Metz|Bern|Linz" + laneCost
)

var routeCases = []costCase{
	{"named", "from,to,cost\n" + lanes, byLanes, ""},
	{"unknown words", "kutoka,hadi,bei\n" + lanes, byLanes, ""},
	{"no header", lanes, byLanes, ""},
	{"spaced", strings.ReplaceAll(lanes, ",", " "), byLanes, ""},
	{"cost first", "Rate (EUR),Ship to,Ship from\n8,Metz,Kiel\n6,Bern,Kiel\n3,Metz,Graz\n4,Linz,Graz\n", byLanes, ""},
	{"kinds of place", "Customer,Plant,Miles\nMetz,Kiel,8\nBern,Kiel,6\nMetz,Graz,3\nLinz,Graz,4\n", byLanes, ""},
	{"pandas", ",origin,dest,km\n0,Kiel,Metz,8\n1,Kiel,Bern,6\n2,Graz,Metz,3\n3,Graz,Linz,4\n", byLanes, ""},
	{"more columns", "Lane ID,Carrier,Origin,Destination,Distance,Unit cost\n1,Ax,Kiel,Metz,700,8\n2,Ax,Kiel,Bern,900,6\n3,Bo,Graz,Metz,800,3\n4,Bo,Graz,Linz,200,4\n", byLanes, ""},
	{"struck out", "from,to,cost\n" + lanes + "Graz,Bern,-\nKiel,Linz,\n", byLanes, ""},
	{"the first struck out", "from,to,cost\nP,A,\nP,B,1\nQ,A,2\n", "P|Q > A|B [[- 1] [2 -]]", ""},
	{"accents composed or not", "from,to,cost\nN\u00eemes,A,1\nNi\u0302mes,B,2\n", "Nîmes > A|B [[1 2]]", ""},
	{"a row of units", "from,to,cost\n,,EUR\n" + lanes, byLanes, ""},
	{"one route", "from,to,cost\nP,A,2\n", "P > A [[2]]", ""},
	{"numbered", "source,target,cost\n10,7,1\n2,7,2\n2,5,3\n", "2|10 > 5|7 [[3 2] [- 1]]", ""},
	{"numbered, each once", "from,to,cost\n1,2,5\n2,1,6\n", "1|2 > 1|2 [[- 5] [6 -]]", ""},
	{"numbered, unknown words", "kutoka,hadi,bei\n1,1,4\n1,2,6\n2,1,5\n2,2,3\n", "1|2 > 1|2 [[4 6] [5 3]]", ""},
	{"numbered as floats", "i,j,c\n0.0,0.0,4\n0.0,1.0,6\n1.0,0.0,5\n", "0|1 > 0|1 [[4 6] [5 -]]", ""},
	{"names and numbers", "kinu,soko,bei\nP,1,4\nP,2,6\nQ,1,5\n", "P|Q > 1|2 [[4 6] [5 -]]", ""},
	{"a GIS's near table", "OBJECTID,IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK\n1,1,1,4.5,1\n2,1,2,6.5,2\n3,2,2,3.5,1\n", "1|2 > 1|2 [[4.5 6.5] [- 3.5]]", ""},
	{"JSON", `[{"from": "Kiel", "to": "Metz", "cost": 8}, {"to": "Bern", "from": "Kiel", "cost": 6}]`, "Kiel > Metz|Bern [[8 6]]", ""},
	{"JSON of a graph", `{"P": {"A": {"weight": 1}, "B": {"weight": 2}}, "Q": {"B": {"weight": 3}}}`, "P|Q > A|B [[1 2] [- 3]]", ""},
	{"cells of a sparse matrix", "row,col,value\n0,0,4\n0,1,5\n1,1,3\n", "0|1 > 0|1 [[4 5] [- 3]]", ""},
	{"lettered", "a,b,c\n1,1,4\n1,2,6\n2,1,5\n2,2,3\n", "||| > a|b|c [[1 1 4] [1 2 6] [2 1 5] [2 2 3]]", "cost_matrix_as to routes"},
	{"a matrix with I and J", "H,I,J\n1,2,3\n4,5,6\n", "| > H|I|J [[1 2 3] [4 5 6]]", ""},
	{"JSON of columns", `{"from": ["P", "P", "Q"], "to": ["A", "B", "B"], "cost": [1, 2, 3]}`, "P|Q > A|B [[1 2] [- 3]]", ""},
	{"JSON with amounts", `{"routes": [["P", "A", 1], ["Q", "A", 2]], "supply": {"P": 3, "Q": 4}, "demand": {"A": 5}}`, "P:3|Q:4 > A:5 [[1] [2]]", ""},
	{"amounts beside the routes", "from,to,cost,supply,demand\nP,A,1,30,10\nP,B,2,30,25\nQ,B,3,5,25\n", "P:30|Q:5 > A:10|B:25 [[1 2] [- 3]]", ""},
	{"amounts on other sheets", workbook(sheetOf("Plant,Supply\nGraz,35\nKiel,45"), sheetOf("Shop,Demand\nMetz,20\nBern,25\nLinz,35"), sheetOf("From,To,Cost\n"+lanes)),
		"Graz:35|Kiel:45 > Metz:20|Bern:25|Linz:35 [[3 - 4] [8 6 -]]", ""},
	{"a solver's sheet", workbook(sheetOf("From,To,Flow,Unit cost\nP,A,0,1\nP,B,0,2\nQ,B,0,3")), "P|Q > A|B [[1 2] [- 3]]", ""},

	{"listed twice", "from,to,cost\nKiel,Metz,9\n" + lanes, byLanes, "twice (line 2 and line 3)"},
	{"capacities", "from,to,capacity,cost\nP,A,50,1\nP,B,50,2\nQ,B,70,3\n", "P|Q > A|B [[1 2] [- 3]]", `"capacity" is not used`},
	{"limits", "from,to,cost,max\nP,A,1,5\nP,B,2,\nQ,B,3,7\n", "P|Q > A|B [[1 2] [- 3]]", `"max" is not used`},
	{"an unknown column", "from,to,cost,uwezo\nP,A,1,5\nP,B,2,6\nQ,B,3,7\n", "P|Q > A|B [[1 2] [- 3]]", "capacity"},
	{"two spellings", "from,to,cost\nKiel,A,1\nkiel,B,2\n", "Kiel|kiel > A|B [[1 -] [- 2]]", "two places"},
	{"bare", "1,1,4\n1,2,6\n2,1,5\n2,2,3\n", "||| > || [[1 1 4] [1 2 6] [2 1 5] [2 2 3]]", "cost_matrix_as to routes"},

	{"a matrix headed from and to", "From,To Metz,To Bern\nKiel,8,6\nGraz,3,7\n", "Kiel|Graz > To Metz|To Bern [[8 6] [3 7]]", ""},
	{"a matrix of kinds of place", "Plant,Shop 1,Shop 2\nKiel,8,6\nGraz,8,7\n", "Kiel|Graz > Shop 1|Shop 2 [[8 6] [8 7]]", ""},
	{"a matrix with regions", "Region,Plant,Metz,Bern\nNorth,Kiel,8,6\nNorth,Gent,3,7\n", "Kiel|Gent > Metz|Bern [[8 6] [3 7]]", ""},
}

func TestRoutes(t *testing.T) {
	checkCosts(t, routeCases, MatrixSettings{})
	checkCosts(t, []costCase{{"gains listed twice", "from,to,gain\nP,A,1\nP,A,3\nP,A,2\n", "P > A [[3]]", "highest gain"}}, MatrixSettings{Maximize: true})
	for data, parts := range map[string][]string{
		"from,to,cost\nP,A,ask\nP,B,1\nQ,A,2\n": {`line 2, column "cost"`, `"ask"`},
		"from,to,cost\n,A,1\n,B,2\n":            {`line 2, column "from"`, "empty"},
		"from,to,cost\nP,A,1\nP,B,nan\n":        {`line 3, column "cost"`, "NaN"},
		"from,to,cost\nP,A,1\nP,B,ask\nQ,A,2\n": {`line 3, column "cost"`, `"ask"`},
		"from,to,cost\nP,A,1\n,B,2\nQ,B,2\n":    {`line 3, column "from"`, "empty"},
		"from,to,cost\nP,A,1\nQ,A,2\nQ,B":       {"line 4", "cut off"},
		"from,to,cost\nP,A,1\nQ,A,2,5\nQ,B,1\n": {"line 3", "longer"},
	} {
		t.Run(data, func(t *testing.T) {
			_, err := ReadMatrix("file", []byte(data), MatrixSettings{})
			expectRefusal(t, err, parts...)
		})
	}
}

func sidesOf(t *testing.T, costs, supplies, demands string) (string, *Reading, error) {
	t.Helper()
	m := readMatrix(t, costs)
	var given [2]*Reading
	for k, data := range []string{supplies, demands} {
		if data != "" {
			var err error
			if given[k], err = ReadWeights("file", []byte(data), Settings{Side: []string{"source", "target"}[k]}); err != nil {
				t.Fatal(err)
			}
		}
	}
	source, target, err := m.Sides(given[0], given[1])
	if err != nil {
		return "", nil, err
	}
	source.Doubts = append(source.Doubts, target.Doubts...)
	return spellCosts(m, source, target), source, nil
}

func TestWeightsFindTheirPlaces(t *testing.T) {
	const named, byNumber = "from,to,cost\n" + lanes, "from,to,cost\n1,1,4\n3,1,5\n3,2,6\n"
	const places = "name,supply,demand\nKiel,45,\nGraz,35,\nMetz,,20\nBern,,25\nLinz,,35\n"
	book := workbook(sheetOf(bareCosts), sheetOf("Plant,Supply\nGraz,35\nKiel,45"), sheetOf("Shop,Demand\nMetz,20\nBern,25\nLinz,35"))
	for name, c := range map[string]struct{ costs, supplies, demands, want, doubt string }{
		"by name":            {named, "plant,stock\nGRAZ,7\nkiel,9\n", "", "Graz:7|Kiel:9 > Metz|Bern|Linz [[3 - 4] [8 6 -]]", ""},
		"by a second name":   {named, "code,city,stock\ng,Graz,7\nk,Kiel,9\n", "", "Graz:7|Kiel:9 > Metz|Bern|Linz [[3 - 4] [8 6 -]]", ""},
		"without routes":     {named, "Kiel,9\nUlm,1\nGraz,7\n", "", "Kiel:9|Ulm:1|Graz:7 > Metz|Bern|Linz [[8 6 -] [- - -] [3 - 4]]", ""},
		"without a weight":   {named, "", "shop,orders\nMetz,1\nBern,2\n", "Kiel|Graz > Metz:1|Bern:2|Linz:0" + laneCost, `"Linz"`},
		"without names":      {named, "9\n7\n", "", "Kiel:9|Graz:7 > Metz|Bern|Linz" + laneCost, "order of the routes"},
		"by id":              {byNumber, "id,supply\n3,7\n1,9\n", "Shop,Tons\n2,5\n1,6\n", "3:7|1:9 > 2:5|1:6 [[6 5] [- 4]]", ""},
		"by id, with names":  {byNumber, "name,id,supply\nP,3,7\nQ,1,9\n", "", "3:7|1:9 > 1|2 [[5 6] [4 -]]", ""},
		"by number":          {byNumber, "9\n8\n7\n", "5\n6\n", "1:9|2:8|3:7 > 1:5|2:6 [[4 -] [- -] [5 6]]", ""},
		"turned around":      {",Kiel,Graz\nMetz,8,3\nBern,6,7\nLinz,5,4\n", "Kiel,45\nGraz,35\n", "Metz,20\nBern,25\nLinz,35\n", ports, ""},
		"one list of places": {bareCosts, places, places, ports, ""},
		"a misspelled name":  {bareCosts, "Gratz,35\nKiel,45\n", "", "Kiel:35|Graz:45 > Metz|Bern|Linz" + freight, "by position"},
		"a hub":              {"from,to,cost\nP,Hub,1\nHub,A,1\nP,A,9\n", "P,5\nHub,0\n", "A,5\nHub,0\n", "P:5|Hub:0 > A:5|Hub:0 [[9 1] [1 -]]", "through it"},
		"one tableau":        {tableau, tableau, tableau, ports, ""},
		"one workbook":       {book, book, book, ports, ""},
	} {
		t.Run(name, func(t *testing.T) {
			got, source, err := sidesOf(t, c.costs, c.supplies, c.demands)
			if err != nil || got != c.want {
				t.Fatalf("got %s, %v, want %s", got, err, c.want)
			}
			expectDoubt(t, source.Doubts, c.doubt)
		})
	}
	for supplies, parts := range map[string][]string{
		"Kiel,1\nGratz,2\n": {`"Graz"`, `"Gratz"`}, "Kiel,1\nGraz,2\nKiel,3\n": {`"Kiel" is listed twice`}, "1\n2\n3\n": {"3 weights", "2 sources"},
	} {
		_, _, err := sidesOf(t, named, supplies, "")
		expectRefusal(t, err, parts...)
	}
}

const sideBySide = "Depots,,,,Shops\nx,y,stock,,x,y,orders\n0,1,30,,5,6,10\n2,3,20,,7,8,15\n,,,,9,9,25\n"

func TestOneFileGivesBothSides(t *testing.T) {
	const want = "0 1:30|2 3:20 > 5 6:10|7 8:15|9 9:25"
	const depots, shops = "x,y,supply\n0,1,30\n2,3,20", "x,y,demand\n5,6,10\n7,8,15\n9,9,25"
	for name, data := range map[string]string{
		"side by side":   sideBySide,
		"in a workbook":  workbook(sheetOf(sideBySide)),
		"shops first":    "x,y,demand,,x,y,supply\n5,6,10,,0,1,30\n7,8,15,,2,3,20\n9,9,25\n",
		"touching":       "x,y,supply,x,y,demand\n0,1,30,5,6,10\n2,3,20,7,8,15\n,,,9,9,25\n",
		"below":          depots + "\n\n" + shops,
		"on two sheets":  workbook(sheetOf(shops), sheetOf(depots)),
		"by their title": "Demand,,,,Supply\nx,y,amount,,x,y,amount\n5,6,10,,0,1,30\n7,8,15,,2,3,20\n9,9,25\n",
	} {
		t.Run(name, func(t *testing.T) {
			source, target := read(t, data, Settings{}), read(t, data, Settings{Side: "target"})
			if got := spell(source) + " > " + spell(target); got != want || !source.Amounts || !target.Amounts {
				t.Errorf("got %s, amounts %v and %v", got, source.Amounts, target.Amounts)
			}
			expectNote(t, target.Notes, "this side is the one at")
			expectDoubt(t, slices.Concat(source.Doubts, target.Doubts), "")
		})
	}
}

func TestAmounts(t *testing.T) {
	for header, want := range map[string]string{
		"x,y,Capacity (t)": "1 2:3 true", "lon,lat,Bedarf": "1 2:3 true", "x,y,supply": "1 2:3 true", "x,y,Orders": "1 2:3 true",
		"x,y,weight": "1 2:3 false", "x,y,stock price": "1 2 false", "x,y,order": "1 2 false", "price,size,capacity": "1 2 3 false",
		"x,capacity,demand": "1:2 true", "x,capacity,population": "1:3 false",
	} {
		if r := read(t, header+"\n1,2,3\n", Settings{}); fmt.Sprint(spell(r), " ", r.Amounts) != want {
			t.Errorf("%s gave %s, amounts %v, want %s", header, spell(r), r.Amounts, want)
		}
	}
}

func TestSparseNestedJSONBecomesRoutes(t *testing.T) {
	var members []string
	for k := range 400 {
		members = append(members, fmt.Sprintf(`"D%d": {"S%d": 1, "S%d": 2}`, k, k, k+1))
	}
	if m := readMatrix(t, "{"+strings.Join(members, ",")+"}"); len(m.Routes) != 800 || len(m.ColumnLabels) != 401 {
		t.Errorf("got %d routes to %d targets", len(m.Routes), len(m.ColumnLabels))
	}
}

// routesOf writes ten routes from each of so many places.
func routesOf(places int) string {
	var text strings.Builder
	text.WriteString("from,to,cost\n")
	for k := range 10 * places {
		from := k * 7 % places
		fmt.Fprintf(&text, "D%d,S%d,%d.5\n", from, (from+k/places*37)%places, k%997)
	}
	return text.String()
}

func TestRoutesTakeMemoryForTheirRowsOnly(t *testing.T) {
	const places, mostBytesPerRoute = 5000, 400
	data := []byte(routesOf(places))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	m, err := ReadMatrix("file", data, MatrixSettings{})
	runtime.ReadMemStats(&after)
	if err != nil || len(m.Routes) != 10*places || len(m.RowLabels) != places || m.Costs != nil || m.Doubts != nil {
		t.Fatalf("got %v", err)
	}
	if perRoute := (after.TotalAlloc - before.TotalAlloc) / (10 * places); perRoute > mostBytesPerRoute {
		t.Errorf("reading took %d bytes for each route", perRoute)
	}
}
