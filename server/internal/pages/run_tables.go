package pages

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/results"
	"earthmover/server/internal/store"
	"earthmover/solve"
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

// A problem with at most mostTablePoints on both sides together gets a table of its shipments.
const mostTablePoints, mostTableRows = 600, 600

type shipmentTable struct {
	Rows []shipmentRow
	// Cut says what is left out of a plan that links too many pairs.
	Cut string
}

type shipmentRow struct {
	solve.Shipment
	From, To string
	// Numbers holds the amount, the cost of one unit, and the cost of the amount.
	Numbers [3]tableNumber
}

type tableNumber float64

func (n tableNumber) Text() string { return prose.FormatNumber(n, 5) }

func (h *Handler) listShipments(ctx context.Context, page *runPage) (*shipmentTable, error) {
	if !page.HasPlan() || page.Source.Used+page.Target.Used > mostTablePoints {
		return nil, nil
	}
	answer, err := h.Results.Answer(ctx, page.Run, page.Index)
	if err != nil {
		return nil, err
	}
	shipments, _ := answer.Result.Plan.Shipments(mostTablePoints * mostTablePoints)
	shipments = slices.SortedStableFunc(slices.Values(shipments), func(a, b solve.Shipment) int { return cmp.Compare(b.Mass, a.Mass) })

	table, problem, listed := new(shipmentTable), answer.Problem, 0.0
	for _, shipment := range shipments[:min(len(shipments), mostTableRows)] {
		listed += shipment.Mass
		amount, cost := shipment.Mass*page.AmountPerMass(*page.Result), problem.PairCost(shipment.Source, shipment.Target)
		table.Rows = append(table.Rows, shipmentRow{
			Shipment: shipment,
			From:     cmp.Or(problem.SourceLabels.At(shipment.Source), unlabeledName(problem.Source, shipment.Source, "Row")),
			To:       cmp.Or(problem.TargetLabels.At(shipment.Target), unlabeledName(problem.Target, shipment.Target, "Column")),
			Numbers:  [3]tableNumber{tableNumber(amount), tableNumber(cost), tableNumber(amount * cost)},
		})
	}
	if len(shipments) > mostTableRows {
		table.Cut = fmt.Sprintf("These are the largest %d of %s. They carry %s%% of the mass.",
			mostTableRows, prose.Count(len(shipments)), prose.FormatNumber(store.Number(100*listed)/page.Result.MovedMass, 3))
	}
	return table, nil
}

// unlabeledName calls a point by its place, or by its line of the cost matrix.
func unlabeledName(measure solve.Measure, i int, line string) string {
	switch {
	case measure.Dimensions == 0:
		return fmt.Sprintf("%s %d", line, i+1)
	case measure.Width > 0:
		return fmt.Sprintf("Row %d, column %d", i/measure.Width+1, i%measure.Width+1)
	case measure.Dimensions > 3:
		return fmt.Sprintf("#%d", i)
	}
	place := ""
	for _, x := range measure.Point(i) {
		place += fmt.Sprintf(", %.*g", 4+len(fmt.Sprint(int64(x)))-1, x)
	}
	return fmt.Sprintf("#%d (%s)", i, place[2:])
}
