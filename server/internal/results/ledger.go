package results

import (
	"cmp"
	"fmt"
	"math"

	"earthmover/server/internal/intake"
	"earthmover/server/internal/store"
	"earthmover/solve"

	"gonum.org/v1/gonum/floats"
)

// A Ledger states an answer that has a plan in the user's own units: what is shipped, and what is left.
type Ledger struct {
	*Answer
	run     *store.Run
	summary store.Result
}

// Ledger takes the run of the answer, and the index of its result.
func (a *Answer) Ledger(run *store.Run, index int) Ledger {
	return Ledger{Answer: a, run: run, summary: run.Results[index]}
}

// A Line is one shipment of the list. With gains, Rate and Total are gains.
type Line struct {
	solve.Shipment
	// Rate is the cost of one unit, and Total that of the Amount.
	Amount, Rate, Total float64
}

// A ShippingList has a plan's shipments by source, and then by target.
type ShippingList struct {
	ledger    Ledger
	shipments []solve.Shipment
	// Covered is the share of the mass that the list carries.
	Covered float64
}

// ShippingList has all of an exact plan. A dense one is cut to about limit of its largest shipments.
func (l Ledger) ShippingList(limit int) ShippingList {
	shipments, covered := l.Result.Plan.Shipments(limit)
	return ShippingList{ledger: l, shipments: shipments, Covered: covered}
}

// Len counts the lines.
func (s ShippingList) Len() int { return len(s.shipments) }

// At works out a line, so that millions take no more memory than the plan.
func (s ShippingList) At(k int) Line {
	shipment := s.shipments[k]
	amount, rate := s.ledger.amount(shipment.Mass), s.ledger.Problem.PairCost(shipment.Source, shipment.Target)
	if s.ledger.run.Maximize {
		rate = 0 - rate
	}
	return Line{Shipment: shipment, Amount: amount, Rate: rate, Total: amount * rate}
}

func (l Ledger) amount(mass float64) float64 { return l.run.InSourceUnits(l.Result.Plan.Amount(mass)) }

// A Leftover is the account of one point, in the source's units. A target that was scaled has its scaled weight.
// Left is negative only where unbalanced transport made mass.
type Leftover struct {
	Index                 int
	Weight, Shipped, Left float64
}

// Leftovers has an entry for every point of both sides.
func (l Ledger) Leftovers() (sources, targets []Leftover) {
	account := func(weights, ceilings, shipped []float64) []Leftover {
		const met = 1e-11 // as near as the solver comes to a weight
		leftovers := make([]Leftover, len(ceilings))
		for i, ceiling := range ceilings {
			weight := l.amount(ceiling)
			if weights != nil {
				weight = l.run.InSourceUnits(weights[i])
			}
			leftovers[i] = Leftover{Index: i, Weight: weight, Shipped: weight}
			if left := ceiling - shipped[i]; math.Abs(left) > met*ceiling {
				leftovers[i].Shipped, leftovers[i].Left = l.amount(shipped[i]), l.amount(left)
			}
		}
		return leftovers
	}
	supply, demand := l.ceilings(l.run, l.summary)
	sent, received := l.Result.Plan.Marginals()
	var unscaled []float64
	if l.run.Ceilings {
		unscaled = l.Problem.Target.Weights
	}
	return account(l.Problem.Source.Weights, supply, sent), account(unscaled, demand, received)
}

// ceilings returns each point's weight in the unit of the plan's masses.
func (a *Answer) ceilings(run *store.Run, summary store.Result) (supply, demand []float64) {
	problem := a.Problem
	if summary.Unbalanced() {
		return problem.Source.Weights, problem.Target.Weights
	}
	if !problem.Partial() {
		return problem.Source.Shares(), problem.Target.Shares()
	}
	supplied, demanded := float64(run.Source.TotalMass), float64(run.Source.TotalMass)
	if run.Ceilings {
		demanded = float64(run.Target.TotalMass)
	}
	moved := cmp.Or(run.Move, 1) * min(supplied, demanded)
	supply, demand = problem.Source.Shares(), problem.Target.Shares()
	floats.Scale(supplied/moved, supply)
	floats.Scale(demanded/moved, demand)
	return supply, demand
}

// Savings is what one more unit of supply at each source would save, or nil where [solve.Savings] cannot tell.
func (l Ledger) Savings() []float64 { return solve.Savings(l.Problem.Problem, l.Result) }

// Name calls a point of a side by its label, or else by its place, or by its line of the cost matrix.
func (a *Answer) Name(side string, i int) string {
	measure, labels, line := a.Problem.Source, a.Problem.SourceLabels, "Row"
	if side == intake.Target {
		measure, labels, line = a.Problem.Target, a.Problem.TargetLabels, "Column"
	}
	switch {
	case labels.At(i) != "":
		return labels.At(i)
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
