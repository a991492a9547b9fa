package pages

import (
	"fmt"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/results"
	"earthmover/server/internal/store"
)

// raceRow is one method in the table of a race. Its numbers are empty until the method has ended.
type raceRow struct {
	Index                int
	Name, Status, Error  string
	Chosen               bool
	Cost, Lower, Gap     string
	MarginalError        string
	Iterations, Duration string
}

// Line returns the classes of the method's line in the charts.
func (r raceRow) Line() string { return fmt.Sprintf("method-%d lap-%d", r.Index%7, r.Index/7%3) }

// RaceRows lists the methods in the order asked for.
func (p *runPage) RaceRows() []raceRow {
	rows := make([]raceRow, len(p.Methods))
	for k, name := range p.Methods {
		rows[k] = raceRow{Index: k, Name: name, Status: "waiting", Chosen: !p.Live() && k == p.Index}
		if k == len(p.Results) && p.Status == store.Running {
			rows[k].Status = "running"
		}
		if k >= len(p.Results) {
			continue
		}
		r, row := p.Results[k], &rows[k]
		if r.Method != name {
			row.Name += " (" + r.Method + ")"
		}
		row.Status, row.Error = string(r.Status), r.Error
		row.Cost, row.Lower, row.Gap = prose.FormatNumber(r.Cost, 6), prose.FormatNumber(r.LowerBound, 6), prose.FormatNumber(results.RelativeGap(r), 2)
		row.MarginalError, row.Iterations, row.Duration = prose.FormatNumber(r.MarginalError, 2), prose.Count(r.Iterations), prose.FormatNumber(r.Seconds, 3)
	}
	return rows
}
