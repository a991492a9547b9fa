package server

import (
	"context"
	"strconv"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/store"
	"earthmover/solve"
	"earthmover/viz"

	"github.com/labstack/echo/v4"
)

// An answer is one result of a run with all that it takes to draw it. Requests share it: change nothing.
type answer struct {
	Problem *store.Problem
	// Result is nil while the method has not ended, or if it failed or never got its turn.
	Result  *solve.Result
	Subject viz.Subject
}

// loadRun loads the run that the path names.
func (s *Server) loadRun(c echo.Context) (*store.Run, error) {
	return s.store.Run(c.Request().Context(), c.Param("id"))
}

// resultIndex returns the result that the query picks.
func resultIndex(c echo.Context, run *store.Run) (int, error) {
	text := c.QueryParam("result")
	if text == "" {
		return 0, nil
	}
	index, err := strconv.Atoi(text)
	if err != nil || index < 0 || index >= len(run.Methods) {
		return 0, advice.Refuse("result", "result is %s, but this run's results go from 0 to %d.", prose.Quote(text), len(run.Methods)-1)
	}
	return index, nil
}

// loadIndexed loads the run that a request names, and the index of the result that it picks.
func (s *Server) loadIndexed(c echo.Context) (*store.Run, int, error) {
	run, err := s.loadRun(c)
	if err != nil {
		return nil, 0, err
	}
	index, err := resultIndex(c, run)
	return run, index, err
}

// loadEnded is loadIndexed for what needs that method to have ended.
func (s *Server) loadEnded(c echo.Context) (*store.Run, int, error) {
	run, index, err := s.loadIndexed(c)
	if err == nil && index >= len(run.Results) {
		err = conflict("This result is not there yet: the run is %s. Follow its progress, or start runs with wait=true.", run.Status)
	}
	return run, index, err
}

// loadPlanned is loadEnded for what needs a plan.
func (s *Server) loadPlanned(c echo.Context) (*store.Run, int, error) {
	run, index, err := s.loadEnded(c)
	if err == nil && !run.Results[index].HasPlan {
		err = conflict("This result has no plan: %s ended as %s before it found one.", run.Results[index].Method, run.Results[index].Status)
	}
	return run, index, err
}

func (s *Server) loadAnswer(ctx context.Context, run *store.Run, index int) (*answer, error) {
	unsolved, err := s.answers.get(ctx, cacheKey{run.ID, "problem"}, func() (*answer, int, error) {
		problem, err := s.store.Problem(ctx, run.ID)
		if err != nil {
			return nil, 0, err
		}
		return &answer{Problem: problem, Subject: newSubject(&run.Description, problem)}, problemBytes(problem), nil
	})
	if err != nil || index >= len(run.Results) {
		return unsolved, err
	}
	return s.answers.get(ctx, cacheKey{run.ID, strconv.Itoa(index)}, func() (*answer, int, error) {
		result, bytes, err := s.store.Solution(ctx, run, index, unsolved.Problem)
		solved := *unsolved
		solved.Result, solved.Subject.Result = result, result
		// It keeps the problem alive, and a plan takes more room in memory than stored.
		return &solved, 2*bytes + problemBytes(unsolved.Problem), err
	})
}

func newSubject(run *store.Description, problem *store.Problem) viz.Subject {
	subject := viz.Subject{
		Problem: problem.Problem, Title: run.Title, AxisNames: axisNames(run.Source.Axes, run.Target.Axes),
		SourceName: run.Source.Name, TargetName: run.Target.Name,
		SourceLabels: problem.SourceLabels, TargetLabels: problem.TargetLabels,
		Space: spaceOf(run.Source.Colors && run.Target.Colors && run.Align == "none", run.Source.Geographic && run.Target.Geographic),
	}
	if subject.SourceName == subject.TargetName { // as with a cost matrix alone: the name tells nothing
		subject.SourceName, subject.TargetName = "", ""
	}
	return subject
}

// axisNames keeps the source's names, except where a line's figure would say "before in the target".
func axisNames(source, target []string) []string {
	if len(source) == 1 && len(target) == 1 && !strings.EqualFold(source[0], target[0]) {
		return []string{"Value"}
	}
	return source
}

func spaceOf(colors, geographic bool) viz.Space {
	switch {
	case colors:
		return viz.Colors
	case geographic:
		return viz.LonLat
	}
	return viz.Plain
}

func problemBytes(p *store.Problem) int {
	const bytesPerLabel = 48
	numbers := len(p.Source.Weights) + len(p.Source.Coordinates) + len(p.Target.Weights) + len(p.Target.Coordinates) +
		len(p.Cost.Matrix)*p.Target.Len()
	return 8*numbers + bytesPerLabel*(len(p.SourceLabels)+len(p.TargetLabels))
}
