package results

import (
	"io"
	"math"
	"strconv"

	"earthmover/server/internal/intake"
	"earthmover/server/internal/store"
	"earthmover/solve"
)

// MaxPlanRows is about where a dense plan is cut.
const MaxPlanRows = 2_000_000

// WritePlan writes plan.csv, from the shipments of the answer's plan.
func (a *Answer) WritePlan(out io.Writer, run *store.Run, index int, shipments []solve.Shipment) error {
	w := startCSV(out, "source", "target", "mass", "amount", "cost", "source_label", "target_label")
	problem, amountPerMass := a.Problem, run.AmountPerMass(run.Results[index])
	for _, shipment := range shipments {
		w.integer(shipment.Source)
		w.integer(shipment.Target)
		w.number(shipment.Mass)
		w.number(shipment.Mass * amountPerMass)
		w.number(problem.PairCost(shipment.Source, shipment.Target))
		w.text(problem.SourceLabels.At(shipment.Source))
		w.text(problem.TargetLabels.At(shipment.Target))
		if err := w.endRow(); err != nil {
			return err
		}
	}
	return w.finish()
}

// WritePoints writes points.csv.
func (a *Answer) WritePoints(out io.Writer, run *store.Run, index int) error {
	problem, result := a.Problem, a.Result
	if result == nil {
		result = new(solve.Result)
	}
	columns := []string{"side", "index", "label", "weight", "potential"}
	for axis := range problem.Source.Dimensions {
		columns = append(columns, "x"+strconv.Itoa(axis+1))
	}
	w := startCSV(out, columns...)
	source, target := problem.Source, problem.Target
	if !run.Results[index].Unbalanced() {
		source.Weights, target.Weights = source.Shares(), target.Shares()
	}
	if err := writePoints(w, intake.Source, source, problem.SourceLabels, result.SourcePotentials); err != nil {
		return err
	}
	if err := writePoints(w, intake.Target, target, problem.TargetLabels, result.TargetPotentials); err != nil {
		return err
	}
	return w.finish()
}

func writePoints(w *csvWriter, side string, measure solve.Measure, labels store.Labels, potentials []float64) error {
	for i, weight := range measure.Weights {
		potential := math.NaN()
		if potentials != nil {
			potential = potentials[i]
		}
		w.text(side)
		w.integer(i)
		w.text(labels.At(i))
		w.number(weight)
		w.number(potential)
		for _, coordinate := range measure.Point(i) {
			w.number(coordinate)
		}
		if err := w.endRow(); err != nil {
			return err
		}
	}
	return nil
}

// WriteHistory writes history.csv.
func WriteHistory(out io.Writer, index int, result *solve.Result) error {
	w := startCSV(out, "index", "method", "iteration", "seconds", "marginal_error", "cost", "lower_bound")
	for _, step := range result.History {
		w.integer(index)
		w.text(result.Method)
		w.integer(step.Iteration)
		w.number(step.Elapsed.Seconds())
		w.number(step.MarginalError)
		w.number(step.Cost)
		w.number(step.LowerBound)
		if err := w.endRow(); err != nil {
			return err
		}
	}
	return w.finish()
}
