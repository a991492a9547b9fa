package server

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/gif"
	"io"
	"mime"
	"net/http"
	"slices"
	"strings"
	"testing"

	"earthmover/solve"
)

// rebuildBounds checks a result of a run in the plane from plan.csv and points.csv alone.
func rebuildBounds(t *testing.T, api *apiClient, run runBody, index int) {
	t.Helper()
	query := fmt.Sprint("?result=", index)
	sides, left := map[string][]csvRow{}, map[string]float64{}
	lower, upper := 0.0, 0.0
	for _, point := range api.table(run.api("/points.csv" + query)) {
		sides[point["side"]] = append(sides[point["side"]], point)
		left[point["side"]+point["index"]] = point.number("weight")
		lower += point.number("weight") * point.number("potential")
	}
	price := func(from, to csvRow) float64 {
		dx, dy := from.number("x1")-to.number("x1"), from.number("x2")-to.number("x2")
		return dx*dx + dy*dy
	}
	for _, from := range sides["source"] {
		for _, to := range sides["target"] {
			if !(from.number("potential")+to.number("potential") <= price(from, to)+1e-12) {
				t.Fatalf("the potentials of %v and %v exceed their cost", from, to)
			}
		}
	}
	for _, row := range api.table(run.api("/plan.csv" + query)) {
		mass, cost := row.number("mass"), price(sides["source"][int(row.number("source"))], sides["target"][int(row.number("target"))])
		if !(mass > 0) {
			t.Fatalf("the plan has the row %v", row)
		}
		expectNear(t, "a pair's cost", row.number("cost"), cost, 1e-12)
		left["source"+row["source"]] -= mass
		left["target"+row["target"]] -= mass
		upper += mass * cost
	}
	for point, mass := range left {
		expectNear(t, "the mass left at "+point, mass, 0, 1e-12)
	}
	expectNear(t, "cost", run.Results[index].Cost, upper, 1e-12)
	expectNear(t, "lower_bound", run.Results[index].LowerBound, lower, 1e-12)
}

func TestDownloadsProveEveryMethodStoppedEarly(t *testing.T) {
	api := startAPI(t)
	grids := []string{
		pictureOf("source", 6, func(x, y int) uint8 { return uint8(x * y * 9) }),
		pictureOf("target", 7, func(x, y int) uint8 { return uint8(200 - 25*x + y) }), "mass=bright",
	}
	for name, problem := range map[string][]string{"clouds": {"example=random", "size=40"}, "grids": grids} {
		t.Run(name, func(t *testing.T) {
			exact := api.in(t).solve(problem...)
			rebuildBounds(t, api.in(t), exact, 0)
			forEachMethod(t, func(t *testing.T, method solve.Method) {
				run := api.in(t).solve(slices.Concat(problem, []string{"method=" + method.Name, "max_iterations=2"})...)
				if result := run.Results[0]; result.Status != solve.Limit || result.Iterations > 2 {
					t.Errorf("%s after %d iterations", result.Status, result.Iterations)
				}
				expectBounds(t, run.Results[0], float64(exact.Results[0].Cost))
				rebuildBounds(t, api.in(t), run, 0)
			})
		})
	}
}

func TestThePlanSpeaksInTheUsersUnits(t *testing.T) {
	api := startAPI(t)
	run := api.solve("source@a.csv=name,x,supply\nMill,0,30\nOven,10,10\n", "target@b.csv=name,x,demand\nPier,9,20\nCafé,1,20\n")
	var got []string
	for _, row := range api.table(run.api("/plan.csv")) {
		got = append(got, fmt.Sprintf("%s>%s %.6g at %s", row["source_label"], row["target_label"], row.number("amount"), row["cost"]))
	}
	slices.Sort(got)
	if want := []string{"Mill>Café 20 at 1", "Mill>Pier 10 at 81", "Oven>Pier 10 at 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	for file, header := range map[string]string{
		"/plan.csv":    "source,target,mass,amount,cost,source_label,target_label\n",
		"/points.csv":  "side,index,label,weight,potential,x1\n",
		"/history.csv": "index,method,iteration,seconds,marginal_error,cost,lower_bound\n",
	} {
		if body := api.get(run.api(file)).body; !bytes.HasPrefix(body, []byte(header)) || bytes.Contains(body, []byte("NaN")) {
			t.Errorf("%s is\n%s", file, body)
		}
	}
	history := api.table(run.api("/history.csv"))
	expectNear(t, "the last cost in the history", history[len(history)-1].number("cost"), float64(run.Results[0].Cost), 0)
	if covered := api.get(run.api("/plan.csv")).header.Get("X-Mass-Covered"); covered != "1" {
		t.Errorf("X-Mass-Covered is %q", covered)
	}
}

func TestHostileTextStaysText(t *testing.T) {
	api := startAPI(t)
	labels := map[string]string{
		"=1+2": "'=1+2", "+cmd|calc": "'+cmd|calc", "-2+3": "'-2+3", "@SUM(A1)": "'@SUM(A1)",
		`a,"b"`: `a,"b"`, "<script>x</script>": "<script>x</script>", "Zürich 東京": "Zürich 東京",
	}
	table, want := "name,x,y\n", []string{}
	for label, guarded := range labels {
		table += fmt.Sprintf("\"%s\",%d,%d\n", strings.ReplaceAll(label, `"`, `""`), len(want), len(want)%3)
		want = append(want, guarded)
	}
	run := api.solve(`source@../<b>"x.csv=`+table, "target@b.csv="+table, "title=Größe \"'; DROP TABLE runs;--\r\nSet-Cookie: a=<svg onload=x>\x00")
	if run.Title != `Größe "'; DROP TABLE runs;-- Set-Cookie: a=<svg onload=x>` || run.Source.Name != `<b>"x.csv` {
		t.Errorf("title %q, name %q", run.Title, run.Source.Name)
	}
	for i, row := range api.table(run.api("/plan.csv")) {
		if row["source_label"] != want[i] || row["target_label"] != want[i] {
			t.Errorf("the row %v should have the label %q", row, want[i])
		}
	}
	points := api.get(run.api("/points.csv"))
	_, parameters, err := mime.ParseMediaType(points.header.Get("Content-Disposition"))
	if name := parameters["filename"]; err != nil || name != "größe-drop-table-runs-set-cookie-a-svg-onload-x-points.csv" {
		t.Errorf("the download is named %q (%v)", name, err)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(api.get(run.api("/figures/arrows.svg")).body)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if element, _ := token.(xml.StartElement); err != nil || element.Name.Local == "script" || element.Name.Local == "b" {
			t.Fatalf("the SVG has %v (%v)", token, err)
		}
	}
}

func TestEveryPictureOfARunIsServed(t *testing.T) {
	api := startAPI(t)
	run := api.solve("example=random", "size=12", "method=auto", "method=sinkhorn")
	starts := map[string]string{"png": "\x89PNG", "svg": "<?xml", "pdf": "%PDF", "gif": "GIF89a"}
	files := []string{"morph.png", "preview.png", "morph.gif"}
	for _, figure := range []string{"arrows", "heatmap", "curves"} {
		files = append(files, "figures/"+figure+".png", "figures/"+figure+".svg", "figures/"+figure+".pdf")
	}
	for _, file := range files {
		reply, extension := api.get(run.api("/"+file)), file[len(file)-3:]
		if !bytes.HasPrefix(reply.body, []byte(starts[extension])) || reply.header.Get("Content-Type") != mime.TypeByExtension("."+extension) {
			t.Errorf("%s is %s and starts with %.8q", file, reply.header.Get("Content-Type"), reply.body)
		}
		api.expect(api.send(http.MethodGet, run.api("/"+file), nil, "If-None-Match", reply.header.Get("ETag")), http.StatusNotModified)
	}
	if morph, err := gif.DecodeAll(bytes.NewReader(api.get(run.api("/morph.gif")).body)); err != nil || len(morph.Image) < 20 {
		t.Errorf("the morph has fewer than 20 frames (%v)", err)
	}
	for plain, varied := range map[string]string{"/figures/heatmap.svg": "?result=1", "/figures/curves.svg": "?by=seconds", "/morph.png": "?t=0"} {
		if bytes.Equal(api.get(run.api(plain)).body, api.get(run.api(plain+varied)).body) {
			t.Errorf("%s changes nothing in %s", varied, plain)
		}
	}
	for route, field := range map[string]string{"/plan.csv?result=2": "result", "/morph.png?t=2": "t", "/morph.png?t=NaN": "t", "/figures/curves.png?by=x": "by"} {
		api.refused(api.send(http.MethodGet, run.api(route), nil), http.StatusBadRequest, field)
	}
	for _, route := range []string{"/figures/pie.png", "/figures/arrows.bmp", "/recolored.png", "x"} {
		api.refused(api.send(http.MethodGet, run.api(route), nil), http.StatusNotFound, "")
	}
}

func TestALinesAxisTakesOnlyANameThatBothSidesShare(t *testing.T) {
	api := startAPI(t)
	for column, want := range map[string]string{"before": "before in the target", "after": "Value in the target"} {
		run := api.solve("source@a.csv=before\n1.5\n2.5\n", "target@b.csv="+column+"\n3.5\n4.5\n")
		if !bytes.Contains(api.get(run.api("/figures/arrows.svg")).body, []byte(want)) {
			t.Errorf("before to %s: no axis says %q", column, want)
		}
	}
}
