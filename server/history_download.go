package server

import "github.com/labstack/echo/v4"

func (s *Server) downloadHistory(c echo.Context) error {
	run, index, err := s.loadEnded(c)
	if err != nil {
		return err
	}
	result, err := s.store.History(c.Request().Context(), run, index)
	if err != nil {
		return err
	}
	w := startCSV(c, run, "history.csv", "index", "method", "iteration", "seconds", "marginal_error", "cost", "lower_bound")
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
