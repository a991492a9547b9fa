package main

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"earthmover/cmd/internal/harness"
	"earthmover/solve"
)

// onFreshServer returns the time from upload to answer, and the peak memory of a server that did nothing else.
func (b *bench) onFreshServer(in input, solver contender, environment ...string) (t timing, megabytes float64, err error) {
	err = b.start(func(app *instance) (err error) {
		t, err = typical(solver, app, in)
		megabytes = app.PeakMegabytes()
		return err
	}, environment...)
	return t, megabytes, err
}

func first(inputs []input, err error) (input, error) {
	if err != nil {
		return input{}, err
	}
	return inputs[0], nil
}

func (b *bench) growth() error {
	harness.Header("Exact, from upload to answer.", "input", "points a side", "time", "pivots", "server's peak")
	cloudSizes := []int{1000, 4000, 16_000, 64_000, 250_000}
	for _, series := range []struct {
		name  string
		sizes []int
		input func(size int) (input, error)
	}{
		{"pictures", []int{32, 64, 128, 256, 512}, func(side int) (input, error) { return first(b.pictures(side, 1)) }},
		{"2-D clouds", cloudSizes, func(points int) (input, error) { return b.save(clouds("weighted", points, 2, "")) }},
		{"3-D clouds", cloudSizes, func(points int) (input, error) { return b.save(clouds("weighted", points, 3, "")) }},
	} {
		var logPoints, logSeconds []float64
		for _, size := range series.sizes {
			in, err := series.input(size)
			if err != nil {
				return err
			}
			t, megabytes, err := b.onFreshServer(in, uploaded("optimal", []string{"time_limit=600"}))
			if err != nil {
				return err
			}
			harness.Row("%s|%d|%s|%d|%.0f MB", series.name, in.problem.Source.Len(), duration(t.Seconds), t.Steps, megabytes)
			logPoints, logSeconds = append(logPoints, math.Log(float64(in.problem.Source.Len()))), append(logSeconds, math.Log(t.Seconds))
		}
		_, exponent := stat.LinearRegression(logPoints[1:], logSeconds[1:], nil, false)
		harness.Row("%s|growth exponent, without the first row|**%.2f**||", series.name, exponent)
	}
	return nil
}

func (b *bench) cores() error {
	harness.Header("From upload to answer, over five rounds.", "work", "1 core", "2 cores", "gain")
	exact := uploaded("optimal", nil)
	picture := func() (input, error) { return first(b.pictures(256, 1)) }
	cloud := func(dimensions int) func() (input, error) {
		return func() (input, error) { return b.save(clouds("weighted", 4096, dimensions, "")) }
	}
	for _, row := range []struct {
		work   string
		input  func() (input, error)
		solver contender
	}{
		{"exact, one pair of 256 x 256 pictures", picture, exact},
		{"exact, weighted 3-D clouds of 4,096", cloud(3), exact},
		{"`sinkhorn`, 4,096 points, 300 sweeps", cloud(2), uploaded("limit", []string{"method=sinkhorn", "epsilon=1e-3", "max_iterations=300"})},
		{"`auto`, epsilon 1e-3, weighted clouds of 4,096", cloud(2), uploaded("converged", []string{"epsilon=1e-3"})},
		{"`auto`, epsilon 1e-4, one pair of 256 x 256 pictures", picture, uploaded("converged", []string{"epsilon=1e-4"})},
	} {
		in, err := row.input()
		if err != nil {
			return err
		}
		const rounds = 5 // the gain can be as small as the noise, so the two take turns
		var seconds [2][]float64
		for turn := range 2 * rounds {
			t, _, err := b.onFreshServer(in, row.solver, fmt.Sprint("GOMAXPROCS=", turn%2+1))
			if err != nil {
				return err
			}
			seconds[turn%2] = append(seconds[turn%2], t.Seconds)
		}
		one, two := stat.GeometricMean(seconds[0], nil), stat.GeometricMean(seconds[1], nil)
		harness.Row("%s|%s|%s|%.2f", row.work, duration(one), duration(two), one/two)
	}
	return nil
}

func (b *bench) slowest() error {
	harness.Header("Exact, 16,384 weighted points a side, the solver alone.", "input", "time", "against the first")
	var plain float64
	for _, row := range []struct {
		name, shape string
		dimensions  int
		cost        solve.Cost
	}{
		{"2-D", "weighted", 2, solve.Cost{}},
		{"2-D, equal weights", "uniform", 2, solve.Cost{}},
		{"2-D, clusters to uniform, equal weights", "clusters to uniform", 2, solve.Cost{}},
		{"2-D, Euclidean", "weighted", 2, solve.Cost{Kind: solve.Euclidean}},
		{"2-D, Manhattan", "weighted", 2, solve.Cost{Kind: solve.Manhattan}},
		{"2-D, power 0.5", "weighted", 2, solve.Cost{Kind: solve.Power, Exponent: 0.5}},
		{"2-D, great circle", "weighted", 2, solve.Cost{Kind: solve.GreatCircle}},
		{"2-D, Euclidean, clusters to uniform", "clusters to uniform", 2, solve.Cost{Kind: solve.Euclidean}},
		{"1-D, Euclidean", "weighted", 1, solve.Cost{Kind: solve.Euclidean}},
		{"5-D", "weighted", 5, solve.Cost{}},
		{"20-D", "weighted", 20, solve.Cost{}},
	} {
		in := clouds(row.shape, 16_384, row.dimensions, "")
		in.problem.Cost = row.cost
		t, _, err := b.onFreshServer(in, alone(solve.Options{}))
		if err != nil {
			return err
		}
		plain = cmp.Or(plain, t.Seconds)
		harness.Row("%s|%s|%.1f", row.name, duration(t.Seconds), t.Seconds/plain)
	}
	return nil
}
