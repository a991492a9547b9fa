package solve_test

import (
	"encoding/hex"
	"math"
	"slices"
	"testing"

	"earthmover/solve"
)

func totalMass(shipments []solve.Shipment) (total float64) {
	for _, s := range shipments {
		total += s.Mass
	}
	return total
}

func plansOfEveryForm(t *testing.T, check func(name string, problem solve.Problem, result *solve.Result)) {
	grids := solve.Problem{Source: blob(24, 20, 0.3, 0.4), Target: blob(18, 25, 0.6, 0.7)}
	for name, c := range map[string]struct {
		problem solve.Problem
		options solve.Options
	}{
		"exact":         {grids, solve.Options{}},
		"grid":          {grids, solve.Options{Epsilon: 0.004}},
		"stopped early": {grids, solve.Options{Method: "sinkhorn", Epsilon: 0.004, MaxIterations: 2}},
		"cloud":         {asClouds(grids), solve.Options{Epsilon: 0.004}},
		"matrix":        {asMatrix(grids), solve.Options{Epsilon: 0.004}},
		"unbalanced":    {grids, solve.Options{Epsilon: 0.004, Rho: 0.1}},
	} {
		check(name, c.problem, mustSolve(t, c.problem, c.options))
	}
}

func TestPlanSurvivesStorage(t *testing.T) {
	plansOfEveryForm(t, func(name string, problem solve.Problem, result *solve.Result) {
		data, _ := result.Plan.MarshalBinary()
		stored, err := solve.UnmarshalPlan(problem, data)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		want, _ := result.Plan.Shipments(1_000_000)
		wantRows, _ := result.Plan.Marginals()
		got, _ := stored.Shipments(1_000_000)
		if rows, _ := stored.Marginals(); !slices.Equal(got, want) || !slices.Equal(rows, wantRows) {
			t.Errorf("%s: the stored plan differs", name)
		}
		for _, damaged := range [][]byte{nil, data[:30], data[:len(data)-1], append(slices.Clone(data), 0), append([]byte("EMPL\x02"), data[5:]...)} {
			if _, err := solve.UnmarshalPlan(problem, damaged); err == nil {
				t.Errorf("%s: %d of %d bytes were taken for a plan", name, len(damaged), len(data))
			}
		}
	})
}

func TestFormat1StaysReadable(t *testing.T) {
	// One entry of mass 1/2 from source 1, and a dense part with epsilon 1, F = 4, G = 0, U = 1/2 and V = 1.
	data, _ := hex.DecodeString("454d504c0101" + "0200000001000000010000000100000001000000" + "0100000000000000" + "0000000000000000000000000000e03f" +
		"000000000000f03f" + "0000000000001040" + "0000000000000000" + "000000000000e03f" + "000000000000f03f")
	plan, err := solve.UnmarshalPlan(solve.Problem{Source: weighted(line(0, 1), 0, 1), Target: line(3)}, data)
	if err != nil {
		t.Fatal(err)
	}
	if shipments, _ := plan.Shipments(10); !slices.Equal(shipments, []solve.Shipment{{Source: 1, Target: 0, Mass: 1}}) {
		t.Errorf("got %v", shipments)
	}
}

func TestSketchStandsForThePlan(t *testing.T) {
	plansOfEveryForm(t, func(name string, problem solve.Problem, result *solve.Result) {
		for _, count := range []int{300, 5000} {
			sketch, cost := result.Plan.Sketch(count), 0.0
			for _, s := range sketch {
				cost += s.Mass * problem.PairCost(s.Source, s.Target)
			}
			if len(sketch) > count || !near(totalMass(sketch), result.MovedMass, 1e-9, 0) || !near(cost, result.Cost, 1/math.Sqrt(float64(count)), 0) {
				t.Errorf("%s: %d shipments of mass %v cost %v; the plan has %v and %v", name, len(sketch), totalMass(sketch), cost, result.MovedMass, result.Cost)
			}
		}
	})
}

func TestADensePlanIsCutToItsHeaviest(t *testing.T) {
	plansOfEveryForm(t, func(name string, _ solve.Problem, result *solve.Result) {
		const limit = 20_000
		all, _ := result.Plan.Shipments(1_000_000)
		cut, covered := result.Plan.Shipments(limit)
		slices.SortFunc(all, func(x, y solve.Shipment) int { return int(math.Copysign(1, y.Mass-x.Mass)) })
		best := totalMass(all[:min(limit, len(all))]) / result.MovedMass
		if len(cut) > limit*11/10 || !near(covered, totalMass(cut)/result.MovedMass, 1e-9, 0) || !near(covered, best, 2e-3, 0) {
			t.Errorf("%s: %d shipments cover %v; the heaviest cover %v", name, len(cut), covered, best)
		}
	})
}
