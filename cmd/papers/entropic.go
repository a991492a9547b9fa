package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"earthmover/cmd/internal/harness"
)

func (e *experiments) brauer() error {
	harness.Header("Brauer, Clason, Lorenz and Wirth, 3.1, to a marginal error of 1e-11.", "method", "cost", "steps", "CG steps", "seconds")
	run, err := e.race([]string{"newton-primal", "newton-dual", "sinkhorn", "sinkhorn-accelerated"}, "example=brauer-3.1", "tolerance=1e-11")
	if err != nil {
		return err
	}
	for _, result := range run.Results {
		harness.Row("`%s`|%.10f|%d|%d|%.3f", result.Method, result.Cost, result.Iterations, result.InnerIterations, result.Seconds)
	}
	harness.Header("The same, 3.3: `newton-primal` to 1e-10.", "points", "their steps", "steps", "CG steps", "cost", "seconds")
	for k, theirs := range []int{21, 22, 23, 23} {
		run, err := e.race([]string{"newton-primal"}, "example=brauer-3.3", "tolerance=1e-10", fmt.Sprint("size=", 1000<<k))
		if err != nil {
			return err
		}
		result := run.Results[0]
		harness.Row("%d|%d|%d|%d|%.10f|%.2f", 1000<<k, theirs, result.Iterations, result.InnerIterations, result.Cost, result.Seconds)
	}
	return nil
}

func (e *experiments) an() error {
	harness.Header("An, Lei, Xu and Gu, Table 2: 500 points in 5-D, epsilon = the range of the costs / 500.",
		"p", "optimum", "Sinkhorn's cost, above it", "FISTA's lower bound, below it", "ratio", "their ratio", "Sinkhorn's steps", "FISTA's steps")
	for _, row := range []struct{ p, theirRatio float64 }{{1.5, 0.18 / 0.06}, {2, 0.8 / 0.1}, {3, 7.3 / 2.3}, {4, 87.1 / 19.4}} {
		fields := []string{"example=gaussian-uniform", "size=500", "cost=power", fmt.Sprint("p=", row.p)}
		exact, err := e.server.Solve(fields...)
		if err != nil {
			return err
		}
		nearest, farthest, err := e.distanceRange(exact)
		if err != nil {
			return err
		}
		run, err := e.race([]string{"sinkhorn", "fista"}, append(fields, fmt.Sprint("epsilon=", (math.Pow(farthest, row.p)-math.Pow(nearest, row.p))/500))...)
		if err != nil {
			return err
		}
		optimum, sinkhorn, fista := exact.Results[0].Cost, run.Results[0], run.Results[1]
		above, below := sinkhorn.Cost-optimum, optimum-fista.LowerBound
		harness.Row("%g|%.6g|%.3g|%.3g|%.1f|%.1f|%d|%d", row.p, optimum, above, below, above/below, row.theirRatio, sinkhorn.Iterations, fista.Iterations)
	}
	return nil
}

// distanceRange returns the least and the largest distance from a source to a target.
func (e *experiments) distanceRange(run harness.Run) (nearest, farthest float64, err error) {
	const firstCoordinate = 5
	table, err := e.server.Get(run, "points.csv")
	if err != nil {
		return 0, 0, err
	}
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err != nil {
		return 0, 0, err
	}
	sides := map[string][][]float64{}
	for _, row := range rows[1:] {
		point := make([]float64, len(row)-firstCoordinate)
		for axis := range point {
			if point[axis], err = strconv.ParseFloat(row[firstCoordinate+axis], 64); err != nil {
				return 0, 0, err
			}
		}
		sides[row[0]] = append(sides[row[0]], point)
	}
	nearest = math.Inf(1)
	for _, x := range sides["source"] {
		for _, y := range sides["target"] {
			nearest, farthest = min(nearest, floats.Distance(x, y, 2)), max(farthest, floats.Distance(x, y, 2))
		}
	}
	return nearest, farthest, nil
}

func (e *experiments) blockGerber() error {
	const points = 500
	harness.Header("Block and Gerber, Figure 4.6: 500 Gaussian points in 3-D, epsilon 0.05. A sweep rescales 1,000 lines.",
		"lines rescaled", "Sinkhorn's error", "seconds", "Greenkhorn's error", "seconds")
	for _, sweeps := range []int{1, 10, 100, 1000} {
		var results []harness.Result
		for _, method := range []struct {
			name  string
			steps int
		}{{"sinkhorn", sweeps}, {"greenkhorn", sweeps * 2 * points}} {
			run, err := e.race([]string{method.name}, "example=gaussians-3d", fmt.Sprint("size=", points), "epsilon=0.05", "tolerance=1e-14", fmt.Sprint("max_iterations=", method.steps))
			if err != nil {
				return err
			}
			results = append(results, run.Results[0])
		}
		harness.Row("%d|%.1e|%.3f|%.1e|%.3f", sweeps*2*points, results[0].MarginalError, results[0].Seconds, results[1].MarginalError, results[1].Seconds)
	}
	return nil
}
