package server

import (
	"math"
	"strconv"

	"earthmover/server/internal/intake"
	"earthmover/server/internal/store"
	"earthmover/solve"

	"github.com/labstack/echo/v4"
)

func (s *Server) downloadPoints(c echo.Context) error {
	run, index, err := s.loadEnded(c)
	if err != nil {
		return err
	}
	return s.download(c, run, func() error { return s.writeBothSides(c, run, index) })
}

func (s *Server) writeBothSides(c echo.Context, run *store.Run, index int) error {
	loaded, err := s.loadAnswer(c.Request().Context(), run, index)
	if err != nil {
		return err
	}
	problem, result := loaded.Problem, loaded.Result
	if result == nil {
		result = new(solve.Result)
	}
	columns := []string{"side", "index", "label", "weight", "potential"}
	for axis := range problem.Source.Dimensions {
		columns = append(columns, "x"+strconv.Itoa(axis+1))
	}
	w := startCSV(c, run, "points.csv", columns...)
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
