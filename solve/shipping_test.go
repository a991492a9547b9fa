package solve_test

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"earthmover/solve"
)

// ceilings returns the most that each point may ship, in the source's units, and the amount to move.
func ceilings(p solve.Problem) (a, b []float64, moved float64) {
	a, b = p.Source.Weights, p.Target.Weights
	if !p.Ceilings {
		b = floats.ScaleTo(make([]float64, len(b)), floats.Sum(a), p.Target.Shares())
	}
	if moved = min(floats.Sum(a), floats.Sum(b)); p.Move != 0 {
		moved *= p.Move
	}
	return a, b, moved
}

// checkPartialProof rebuilds both bounds as a reader of the result would.
func checkPartialProof(t failer, p solve.Problem, result *solve.Result) {
	t.Helper()
	a, b, moved := ceilings(p)
	f, g, mass := result.SourcePotentials, result.TargetPotentials, result.MassPotential
	if !near(result.Moved, moved, 1e-12, 0) || floats.Max(f) > 0 || floats.Max(g) > 0 {
		t.Fatalf("%s moves %v of %v, with potentials up to %v and %v", result.Method, result.Moved, moved, floats.Max(f), floats.Max(g))
	}
	for i := range a {
		for j := range b {
			if cost := pairCost(p, i, j); !(f[i]+g[j]+mass <= cost+1e-11*(math.Abs(cost)+math.Abs(mass))+1e-14*math.Abs(result.Cost)+arcRounding(p)) {
				t.Fatalf("%s: %v + %v + %v exceed the cost %v of pair %d, %d", result.Method, f[i], g[j], mass, cost, i, j)
			}
		}
	}
	value, size := floats.Dot(a, f)+floats.Dot(b, g), math.Abs(mass)*(floats.Sum(a)+floats.Sum(b))
	if !near(value+moved*mass, result.TotalBound, 1e-10, 1e-13*(size-value)) {
		t.Fatalf("%s: the potentials are worth %v, but the bound is %v", result.Method, value+moved*mass, result.TotalBound)
	}
	shipments, _ := result.Plan.Shipments(1_000_000)
	total, gross, shipped, a, b := 0.0, 0.0, 0.0, slices.Clone(a), slices.Clone(b)
	for _, s := range shipments {
		amount, cost := result.Plan.Amount(s.Mass), pairCost(p, s.Source, s.Target)
		a[s.Source], b[s.Target], shipped, total, gross = a[s.Source]-amount, b[s.Target]-amount, shipped+amount, total+amount*cost, gross+amount*math.Abs(cost)
	}
	if over := -min(floats.Min(a), floats.Min(b)); over > 1e-9*moved || !near(shipped, moved, 1e-10, 0) || !near(total, result.Total, 0, 1e-9*gross+moved*arcRounding(p)) {
		t.Fatalf("%s ships %v for %v, and %v over a ceiling; it says %v for %v", result.Method, shipped, total, over, moved, result.Total)
	}
}

func anyPartialProblem(t *rapid.T, mostPoints int) solve.Problem {
	p := anyProblem(t, mostPoints)
	p.Ceilings = rapid.Bool().Draw(t, "ceilings")
	p.Move = rapid.SampledFrom([]float64{0, 0, 0.9, 0.5, 0.01}).Draw(t, "move")
	floats.Scale(rapid.SampledFrom([]float64{1, 3, 0.25}).Draw(t, "demand"), p.Target.Weights)
	if !p.Partial() {
		p.Move = 0.7
	}
	return p
}

func TestExactMethodsProvePartialProblems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		problem := anyPartialProblem(t, 120)
		for _, method := range exactMethods {
			result := mustSolve(t, problem, solve.Options{Method: method})
			if checkPartialProof(t, problem, result); result.Status != solve.Optimal {
				t.Fatalf("%s ends %s, between %v and %v", method, result.Status, result.LowerBound, result.Cost)
			}
		}
	})
}

func TestEveryMethodTakesAPartialProblemOrSaysWhatToDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		problem, steps := anyPartialProblem(t, 20), rapid.IntRange(1, 80).Draw(t, "iterations")
		for _, method := range balancedMethods() {
			result, err := solve.Solve(t.Context(), problem, solve.Options{Method: method.Name, MaxIterations: steps})
			if refusal, refused := errors.AsType[*solve.InputError](err); refused && strings.Contains(refusal.Message, "use the method auto") && method.Family != "exact" {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			checkPartialProof(t, problem, result)
		}
	})
}

// These have several levels and stages, and two dummies or one on either side.
func TestLargerPartialProblems(t *testing.T) {
	for _, problem := range []solve.Problem{{Source: blob(50, 47, 0.3, 0.4), Target: blob(40, 44, 0.6, 0.7)}, randomProblem(3, 1500, 2300, 2)} {
		for _, problem.Move = range []float64{0, 0.6} {
			problem.Ceilings = true
			result := mustSolve(t, problem, solve.Options{})
			if checkPartialProof(t, problem, result); result.Status != solve.Optimal {
				t.Errorf("%s between %v and %v", result.Status, result.LowerBound, result.Cost)
			}
			data, _ := result.Plan.MarshalBinary()
			stored, err := solve.UnmarshalPlan(problem, data)
			want, _ := result.Plan.Marginals()
			if got, _ := stored.Marginals(); err != nil || !slices.Equal(got, want) || stored.Amount(1) != result.Plan.Amount(1) {
				t.Errorf("the stored plan differs: %v", err)
			}
		}
	}
}

// anyTableau has whole weights and costs, many ties, and forbidden pairs.
func anyTableau(t *rapid.T) solve.Problem {
	whole := func(name string, count, low, high int) (values []float64) {
		for _, x := range rapid.SliceOfN(rapid.IntRange(low, high), count, count).Draw(t, name) {
			values = append(values, float64(x))
		}
		return values
	}
	m, n := rapid.IntRange(1, 7).Draw(t, "rows"), rapid.IntRange(1, 7).Draw(t, "columns")
	p := solve.Problem{Source: solve.Measure{Weights: whole("supply", m, 0, 9)}, Target: solve.Measure{Weights: whole("demand", n, 0, 9)}, Ceilings: true}
	p.Source.Weights[0]++
	p.Target.Weights[n-1]++
	for range m {
		row := whole("costs", n, -3, 16)
		for j, cost := range row {
			if cost > 12 {
				row[j] = inf
			}
		}
		p.Cost.Matrix = append(p.Cost.Matrix, row)
	}
	return p
}

// leastBill is the oracle's for an amount. It also returns how much of that can be moved.
func leastBill(p solve.Problem, amount float64) (bill, moved float64) {
	e := exactProblem{}
	for i, weight := range p.Source.Weights {
		e.a, e.costs = append(e.a, rational(weight)), append(e.costs, nil)
		for j := range p.Target.Weights {
			e.costs[i] = append(e.costs[i], rational(p.Cost.Matrix[i][j]))
		}
	}
	for _, weight := range p.Target.Weights {
		e.b = append(e.b, rational(weight))
	}
	total, shipped := e.ship(rational(amount))
	return nearest(total), nearest(shipped)
}

func asRoutes(p solve.Problem) solve.Problem {
	rows := p.Cost.Matrix
	p.Cost.Matrix, p.Cost.Routes = nil, []solve.Route{}
	for i, row := range slices.Backward(rows) {
		for j, cost := range row {
			if cost != inf {
				p.Cost.Routes = append(p.Cost.Routes, solve.Route{Source: i, Target: j, Cost: cost})
			}
		}
	}
	solve.SortRoutes(p.Cost.Routes)
	return p
}

func asGains(p solve.Problem) solve.Problem {
	rows := p.Cost.Matrix
	p.Cost = solve.Cost{Maximize: true}
	for _, row := range rows {
		p.Cost.Matrix = append(p.Cost.Matrix, floats.ScaleTo(make([]float64, len(row)), -1, row))
	}
	return p
}

func TestATableauGetsItsWholeBillInEveryForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		problem := anyTableau(t)
		_, _, wanted := ceilings(problem)
		bill, moved := leastBill(problem, wanted)
		if moved < wanted {
			_, err := solve.Check(problem, solve.Options{})
			refusal, refused := errors.AsType[*solve.InputError](err)
			if !refused || !near(refusal.Move*wanted, moved, 1e-14, 0) {
				t.Fatalf("only %v of %v can be moved, but the answer is %#v", moved, wanted, err)
			}
			if problem.Move = refusal.Move; moved == 0 {
				return
			}
		}
		for k, form := range []solve.Problem{problem, asRoutes(problem), asGains(problem), asRoutes(asGains(problem))} {
			want := []float64{bill, -bill}[k/2]
			for _, method := range exactMethods {
				result := mustSolve(t, form, solve.Options{Method: method})
				if result.Status != solve.Optimal || result.Total != want || result.Moved != moved || !near(result.TotalBound, want, 0, 1e-7) || (result.TotalBound-want)*(1.5-float64(k)) > 0 {
					t.Fatalf("form %d, %s: %s, %v for %v with the bound %v; want %v for %v", k, method, result.Status, result.Moved, result.Total, result.TotalBound, moved, want)
				}
				shipments, _ := result.Plan.Shipments(100)
				for _, s := range shipments {
					if amount := result.Plan.Amount(s.Mass); amount != math.Round(amount) || amount < 1 || form.PairCost(s.Source, s.Target) != problem.Cost.Matrix[s.Source][s.Target] {
						t.Fatalf("form %d, %s ships %v", k, method, amount)
					}
				}
			}
			checkSavings(t, problem, solve.Savings(form, mustSolve(t, form, solve.Options{})), bill, moved)
		}
	})
}

func checkSavings(t failer, problem solve.Problem, savings []float64, bill, moved float64) {
	t.Helper()
	for i := range problem.Source.Weights {
		richer := problem
		richer.Source.Weights = slices.Clone(problem.Source.Weights)
		richer.Source.Weights[i]++
		if cheaper, _ := leastBill(richer, moved); !near(savings[i], bill-cheaper, 0, 1e-7) {
			t.Fatalf("one more unit at source %d saves %v, not %v", i, bill-cheaper, savings[i])
		}
	}
}

// Nothing in the plan gives the gap an allowance, so the bound has to be exact.
func TestAnOptimumOfZeroAmongGainsIsProved(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		problem := matrix([]float64{0, -1.7, 9}, []float64{3.3, 0, inf}, []float64{inf, 4.1, 0})
		weights := randomValues(seeded(rapid.Uint64().Draw(t, "seed")), 3)
		problem.Source.Weights, problem.Target.Weights = weights, weights
		if rapid.Bool().Draw(t, "surplus") {
			problem.Source.Weights, problem.Ceilings = []float64{weights[0], weights[1], weights[2] + 1}, true
		}
		for _, method := range exactMethods {
			if result := mustSolve(t, problem, solve.Options{Method: method}); result.Status != solve.Optimal || result.Cost != 0 {
				t.Fatalf("%s ends %s between %v and %v", method, result.Status, result.LowerBound, result.Cost)
			}
		}
	})
}

func TestTheOracleShipsAnAmount(t *testing.T) {
	e := exactly(solve.Problem{Source: weighted(line(0, 1, 10, 20), 1, 1, 1, 1), Target: weighted(line(1, 3, 40, 50), 1, 1, 1, 1)})
	if bill, moved := e.ship(big.NewRat(1, 2)); nearest(bill) != 1.25 || nearest(moved) != 0.5 {
		t.Errorf("%v for %v, want 1/2 for 5/4", moved, bill)
	}
}

func TestAnInfeasibleProblemNamesItsPlaces(t *testing.T) {
	problem := matrix([]float64{1, inf, inf}, []float64{inf, 2, 3})
	problem.Source, problem.Target = solve.Measure{Weights: []float64{90, 30}, Labels: []string{"North", "South"}}, solve.Measure{Weights: []float64{20, 25, 35}, Labels: []string{"A", "B", "C"}}
	problem.Ceilings = true
	for _, form := range []solve.Problem{problem, asRoutes(problem)} {
		_, err := solve.Check(form, solve.Options{})
		if want := `columns "B" and "C" must get 60, but may get it only from row "South", with 30. At most 50 can be moved`; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestShippingRefusals(t *testing.T) {
	two := solve.Measure{Weights: []float64{1, 1}}
	routes := func(routes ...solve.Route) solve.Problem {
		return solve.Problem{Source: two, Target: two, Cost: solve.Cost{Routes: routes}}
	}
	for says, problem := range map[string]solve.Problem{
		"listed twice":   routes(solve.Route{Target: 1}, solve.Route{Target: 1, Cost: 2}),
		"out of order":   routes(solve.Route{Source: 1}, solve.Route{Target: 1}),
		"2 sources":      routes(solve.Route{Source: 2}),
		"is NaN":         routes(solve.Route{Cost: math.NaN()}),
		"move is 1.5":    {Source: line(0), Target: line(1), Move: 1.5},
		"table of gains": {Source: line(0), Target: line(1), Cost: solve.Cost{Maximize: true}},
		"same unit":      {Source: weighted(line(0), 1e20), Target: line(1), Ceilings: true},
	} {
		if _, err := solve.Check(problem, solve.Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("want a refusal that says %q; got %v", says, err)
		}
	}
}
