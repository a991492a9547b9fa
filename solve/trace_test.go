package solve_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"earthmover/solve"
)

func traced(t *testing.T, problem solve.Problem, options solve.Options, number int) (before, after *solve.Step) {
	t.Helper()
	before, after, err := solve.Trace(t.Context(), problem, options, number)
	if err != nil {
		t.Fatal(err)
	}
	return before, after
}

func TestTraceTakesTheStepsOfSolve(t *testing.T) {
	problem := randomProblem(3, 19, 23, 2)
	for _, method := range solve.Methods() {
		t.Run(method.Name, func(t *testing.T) {
			options := solve.Options{Method: method.Name}
			for _, number := range []int{1, 2, 7, math.MaxInt} {
				_, step := traced(t, problem, options, number)
				limited := options
				if !step.Last {
					if step.Level != nil && step.Result.Iterations != step.Number {
						continue // a limit on pivots cannot stop between two levels
					}
					limited.MaxIterations = number
				}
				want := mustSolve(t, problem, limited)
				if got := step.Result; got.Iterations != want.Iterations || !near(got.Cost, want.Cost, 1e-9, 0) || step.Last && got.Status != want.Status {
					t.Errorf("step %d: %s at %v after %d iterations, but Solve is %s at %v after %d",
						step.Number, got.Status, got.Cost, got.Iterations, want.Status, want.Cost, want.Iterations)
				}
			}
		})
	}
}

func TestAPivotExplainsTheNextPlan(t *testing.T) {
	for seed := range uint64(8) {
		problem := randomProblem(seed, 6, 6, 2)
		if seed%2 == 0 { // equal weights make the tree a forest
			problem.Source.Weights, problem.Target.Weights = nil, nil
		}
		for number, last := 1, false; !last; number++ {
			before, after := traced(t, problem, solve.Options{Method: "transport-simplex"}, number)
			pivot := after.Pivot
			if last = after.Last; after.Number != number || pivot.ReducedCost >= 0 {
				t.Fatalf("seed %d: asked for step %d, got step %d with %+v", seed, number, after.Number, pivot)
			}
			for k, arc := range pivot.Cycle {
				before.Iterate[arc.Source][arc.Target] += pivot.Mass * float64(1-k%2*2)
			}
			wantSameMatrix(t, before.Iterate, after.Iterate)
			wantNear(t, "the cost", after.Result.Cost, before.Result.Cost+pivot.Mass*pivot.ReducedCost, 1e-9)
			if pivot.Cycle != nil && slices.Index(pivot.Cycle, *pivot.Leaving)%2 != 1 {
				t.Errorf("the leaving arc loses nothing: %+v", pivot)
			}
			for _, arc := range after.Tree {
				wantNear(t, "a tree arc's potentials", after.SourcePotentials[arc.Source]+after.TargetPotentials[arc.Target], problem.PairCost(arc.Source, arc.Target), 1e-9)
			}
		}
	}
}

func TestRescalingsExplainTheNextIterate(t *testing.T) {
	problem := randomProblem(5, 5, 7, 2)
	for _, method := range []string{"sinkhorn", "sinkhorn-log", "greenkhorn"} {
		for number := 1; number <= 6; number++ {
			before, after := traced(t, problem, solve.Options{Method: method, Epsilon: 0.05}, number)
			for _, line := range after.Rescalings {
				for i, row := range before.Iterate {
					for j := range row {
						if line.Column && j == line.Index || !line.Column && i == line.Index {
							row[j] *= line.Factor
						}
					}
				}
			}
			wantSameMatrix(t, before.Iterate, after.Iterate)
		}
	}
}

func TestALevelShipsEachGroupsMass(t *testing.T) {
	problem := randomProblem(2, 70, 150, 2)
	for _, method := range []string{"multiscale", "multiscale-capacity"} {
		for number, last := 1, false; !last; number += 2 {
			_, step := traced(t, problem, solve.Options{Method: method}, number)
			level, left := step.Level, make([]float64, 150)
			for j, share := range problem.Target.Shares() {
				left[level.TargetGroups[j]] += share
			}
			for _, shipment := range level.Plan {
				left[shipment.Target] -= shipment.Mass
			}
			if last = step.Last; !level.Solved || slices.Max(left) > 1e-9 || last != (level.Finer == 0) || last && len(level.Kept) > 70*150/2 {
				t.Errorf("%s, step %d: solved %v, %v unshipped, %d levels to go, %d pairs kept", method, number, level.Solved, slices.Max(left), level.Finer, len(level.Kept))
			}
		}
	}
}

func TestTraceRefusesAndStops(t *testing.T) {
	var refused *solve.InputError
	if _, _, err := solve.Trace(t.Context(), randomProblem(1, 1100, 1100, 2), solve.Options{}, 1); !errors.As(err, &refused) {
		t.Errorf("a large problem gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := solve.Trace(ctx, randomProblem(1, 5, 5, 2), solve.Options{}, 3); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled trace gave %v", err)
	}
}

func wantSameMatrix(t *testing.T, got, want [][]float64) {
	t.Helper()
	for i := range want {
		if !slices.EqualFunc(got[i], want[i], func(x, y float64) bool { return near(x, y, 1e-9, 1e-12) }) {
			t.Fatalf("row %d is %v, want %v", i, got[i], want[i])
		}
	}
}
