package server

import (
	"strconv"

	"earthmover/server/internal/store"
	"earthmover/solve"

	"github.com/labstack/echo/v4"
)

// maxPlanRows is about where a dense plan is cut.
const maxPlanRows = 2_000_000

func (s *Server) downloadPlan(c echo.Context) error {
	run, index, err := s.loadPlanned(c)
	if err != nil {
		return err
	}
	return s.download(c, run, func() error { return s.writePlan(c, run, index) })
}

// download lets only a few large runs stream at once, because a slow client keeps one in memory.
func (s *Server) download(c echo.Context, run *store.Run, write func() error) error {
	const small = 1 << 16 // pairs
	if run.Lane == store.Quick || int64(run.Source.Used)*int64(run.Target.Used) <= small {
		return write()
	}
	return s.downloading.Do(c.Request().Context(), write)
}

func (s *Server) writePlan(c echo.Context, run *store.Run, index int) error {
	var (
		ctx       = c.Request().Context()
		loaded    *answer
		shipments []solve.Shipment
		covered   float64
	)
	err := s.drawing.Do(ctx, func() (err error) {
		if loaded, err = s.loadAnswer(ctx, run, index); err == nil {
			shipments, covered = loaded.Result.Plan.Shipments(maxPlanRows)
		}
		return err
	})
	if err != nil {
		return err
	}

	c.Response().Header().Set("X-Mass-Covered", strconv.FormatFloat(covered, 'f', -1, 64))
	w := startCSV(c, run, "plan.csv", "source", "target", "mass", "amount", "cost", "source_label", "target_label")
	problem, amountPerMass := loaded.Problem, run.AmountPerMass(run.Results[index])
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
