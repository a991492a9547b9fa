package server

import (
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"earthmover/server/internal/results"
	"earthmover/server/internal/store"
)

// unpackDatabase returns a data folder that holds a database from testdata.
func unpackDatabase(t *testing.T, name string) string {
	t.Helper()
	packed, err := os.Open(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	defer packed.Close()
	reader, err := gzip.NewReader(packed)
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(reader)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "earthmover.db"), data, 0o600); err != nil {
		t.Fatal(err)
	}
	return folder
}

// The database was written by the release that introduced format 1. Never write it again.
func TestADatabaseOfFormat1OpensWhole(t *testing.T) {
	folder := unpackDatabase(t, "format1.db.gz")
	api := startAPI(t, func(c *Config) { c.DataFolder = folder })
	runs := map[string]runBody{}
	for _, title := range []string{"pictures", "labeled", "matrix", "unbalanced", "queued"} {
		var run runBody
		if err := api.app.store.DB().QueryRow(`SELECT id FROM runs WHERE description ->> 'title' = $1`, title).Scan(&run.ID); err != nil {
			t.Fatal(title, err)
		}
		if end := api.follow(run, "").next("end"); end.Status != store.Done {
			t.Fatalf("%s is %s", title, end.Status)
		}
		runs[title] = api.reload(run)
		for index, result := range runs[title].Results {
			query, cost, total := fmt.Sprint("?result=", index), 0.0, 0.0
			for _, row := range api.table(run.api("/plan.csv" + query)) {
				cost += row.number("mass") * row.number("cost")
				total += row.number("amount") * row.number("cost")
			}
			expectNear(t, title+": the plan's cost", cost, float64(result.Cost), 1e-12)
			expectNear(t, title+": total", result.Total, total, 1e-12)
			history := api.table(run.api("/history.csv" + query))
			expectNear(t, title+": the last cost in the history", history[len(history)-1].number("cost"), cost, 1e-12)
		}
		api.get(run.api("/figures/arrows.svg"))
		api.get(run.api("/shipments.xlsx"))
	}

	rebuildBounds(t, api, runs["pictures"], 0)
	rebuildBounds(t, api, runs["pictures"], 1)
	expectNear(t, "labeled", runs["labeled"].Results[0].Cost, 21, 1e-12)
	expectNear(t, "matrix", runs["matrix"].Results[0].Cost, 4.0/3, 1e-12)
	expectNear(t, "unbalanced", runs["unbalanced"].Results[0].MovedMass, 4.549690, 1e-6)
	expectNear(t, "queued", runs["queued"].Results[0].Cost, 0.25, 1e-12)
	if row := api.table(runs["labeled"].api("/plan.csv"))[1]; row["target_label"] != "Café" || row.number("amount") != 20 {
		t.Errorf("the labeled plan has the row %v", row)
	}
	again := api.solve("from=" + runs["pictures"].ID)
	expectNear(t, "the kept pictures", again.Results[0].Cost, float64(runs["pictures"].Results[0].Cost), 1e-9)
	api.expect(api.asOwner(http.MethodDelete, runBody{results.Body{ID: runs["matrix"].ID, OwnerToken: "pfdbeiolbpaqwic5wfnbuls4sh"}}, ""), http.StatusNoContent)
}

// The database was written by the release that introduced format 2. Never write it again.
func TestADatabaseOfFormat2OpensWhole(t *testing.T) {
	folder := unpackDatabase(t, "format2.db.gz")
	api := startAPI(t, func(c *Config) { c.DataFolder = folder })
	for title, total := range map[string]float64{"surplus": 415, "doubted gains": 917.5, "routes": 36, "share": 13} {
		var run runBody
		if err := api.app.store.DB().QueryRow(`SELECT id FROM runs WHERE description ->> 'title' = $1`, title).Scan(&run.ID); err != nil {
			t.Fatal(title, err)
		}
		if run = api.reload(run); (len(run.Doubts) == 1) != (title == "doubted gains") {
			t.Errorf("%s has the doubts %v", title, run.Doubts)
		}
		expectBill(t, run, total)
		rebuildProof(t, api, run)
		expectBill(t, api.solve("from="+run.ID), total)
	}
}
