package solve_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"earthmover/solve"
)

func Example() {
	bakeries := solve.Cloud([][]float64{{0, 0}, {4, 0}}, []float64{30, 10})
	cafes := solve.Cloud([][]float64{{0, 1}, {4, 3}}, []float64{20, 20})

	result, err := solve.Solve(context.Background(), solve.Problem{Source: bakeries, Target: cafes}, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: between %.2f and %.2f\n", result.Status, result.LowerBound, result.Cost)
	shipments, _ := result.Plan.Shipments(100)
	for _, s := range shipments {
		fmt.Printf("bakery %d sends %.0f to cafe %d\n", s.Source, 40*s.Mass, s.Target)
	}
	// Output:
	// optimal: between 9.00 and 9.00
	// bakery 0 sends 20 to cafe 0
	// bakery 0 sends 10 to cafe 1
	// bakery 1 sends 10 to cafe 1
}

// An approximate method shows how far from the optimum it may be.
func ExampleSolve_sinkhorn() {
	problem := solve.Problem{
		Source: solve.Grid(3, 2, []float64{4, 1, 0, 1, 0, 0}),
		Target: solve.Grid(3, 2, []float64{0, 0, 1, 0, 1, 4}),
	}
	result, err := solve.Solve(context.Background(), problem, solve.Options{Method: "sinkhorn", Epsilon: 0.2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: the optimum is between %.3f and %.3f\n", result.Status, result.LowerBound, result.Cost)
	// Output: converged: the optimum is between 0.407 and 0.412
}

func ExampleCost_matrix() {
	forbidden := math.Inf(1)
	problem := solve.Problem{Cost: solve.Cost{Matrix: [][]float64{{3, 1}, {2, forbidden}}}}
	result, err := solve.Solve(context.Background(), problem, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost)
	// Output: optimal 1.5
}

func ExampleCheck() {
	picture := solve.Grid(512, 512, nil)
	_, err := solve.Check(solve.Problem{Source: picture, Target: picture}, solve.Options{Method: "admm-primal"})
	fmt.Println(err)
	// Output: Primal ADMM needs 262,144 x 262,144 matrices here (2560.0 GB; the limit is 1 GB). Lower the resolution to 71, or use the method auto.
}
